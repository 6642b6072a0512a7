/* How a host follows a run of jobs, and stops it. */
#pragma once

#include "plug-ins/batch/jobs.h"

#include <gio/gio.h>

typedef enum
{
  ANNEAL_RESTORED,
  ANNEAL_FAILED,
  ANNEAL_SKIPPED,
  ANNEAL_STATUSES
} AnnealStatus;

typedef struct
{
  void (*progress) (const AnnealJob *job, double fraction, gpointer data);

  /* Once for each job, in any order.  TEXT is the resolved recipe, or the
     reason; or NULL for an output that was there already.  NOTES are texts,
     and may be NULL. */
  void (*ended) (const AnnealJob *job, AnnealStatus status, const char *text,
                 const GPtrArray *notes, gpointer data);
  gpointer data;
  GCancellable *stop; /* May be NULL. */
} AnnealBatchWatcher;
