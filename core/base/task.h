/* One run of the core: its threads, its progress and its cancelling. */
#pragma once

#include <glib.h>

#define ANNEAL_MAX_THREADS 64

typedef struct
{
  int iteration;   /* How many of ITERATIONS are complete. */
  int iterations;  /* Of the whole recipe. */
  double fraction; /* Finer than the above, from 0 to 1. */
} AnnealProgress;

/* Called on the thread that called the core: once for each iteration, in
   order, and in between.  Iterations that are fused in tiles count as complete
   when their share of the work is done.  Returning FALSE cancels the run. */
typedef gboolean (*AnnealProgressFunc) (const AnnealProgress *progress,
                                        gpointer data);

/* Set the first three fields and zero the rest. */
typedef struct
{
  int threads; /* 0: one for each processor. */
  AnnealProgressFunc progress;
  gpointer progress_data;

  int cancelled;
  GThread *owner;
  GMutex lock;
  double done;
  AnnealProgress reported;
} AnnealTask;

/* Safe from any thread. */
void anneal_task_cancel (AnnealTask *task);
gboolean anneal_task_is_cancelled (AnnealTask *task);

/* Fails with ANNEAL_ERROR_CANCELLED once the task is cancelled. */
gboolean anneal_task_check (AnnealTask *task, GError **error);

int anneal_task_threads (const AnnealTask *task);

/* Starts counting, and makes this thread the one that reports. */
void anneal_task_begin (AnnealTask *task, int iterations);

/* Counts ITERATIONS, or a part of one, as done.  Safe from any thread.
   Returns FALSE once the task is cancelled. */
gboolean anneal_task_advance (AnnealTask *task, double iterations);

void anneal_task_finish (AnnealTask *task);

/* WORKER is below anneal_task_threads, and no two threads share one. */
typedef void (*AnnealWorkFunc) (int item, int worker, gpointer data);

/* Calls WORK for items 0 to COUNT - 1 on the task's threads, this one among
   them, with denormals flushed to zero.  Returns FALSE if it was cancelled. */
gboolean anneal_parallel_for (AnnealTask *task, int count, AnnealWorkFunc work,
                              gpointer data);
