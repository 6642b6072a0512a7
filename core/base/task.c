#include "core/base/task.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

/* Finer reports than this would not move a progress bar. */
#define SMALLEST_REPORT (1.0 / 200)

/* Tiles' shares may add up to this much less than their iteration. */
#define ROUNDING 1e-6

void
anneal_task_cancel (AnnealTask *task)
{
  g_atomic_int_set (&task->cancelled, TRUE);
}

gboolean
anneal_task_is_cancelled (AnnealTask *task)
{
  return g_atomic_int_get (&task->cancelled);
}

gboolean
anneal_task_check (AnnealTask *task, GError **error)
{
  return !anneal_task_is_cancelled (task)
         || anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
}

int
anneal_task_threads (const AnnealTask *task)
{
  const int threads
      = task->threads > 0 ? task->threads : (int)g_get_num_processors ();
  return MIN (threads, ANNEAL_MAX_THREADS);
}

void
anneal_task_begin (AnnealTask *task, int iterations)
{
  task->owner = g_thread_self ();
  task->done = 0;
  task->reported = (AnnealProgress){ 0, MAX (iterations, 1), 0 };
}

static void
report (AnnealTask *task, int iteration, double fraction)
{
  task->reported.iteration = iteration;
  task->reported.fraction = fraction;
  if (!task->progress (&task->reported, task->progress_data))
    anneal_task_cancel (task);
}

static void
report_up_to (AnnealTask *task, double done)
{
  const AnnealProgress *last = &task->reported;
  while (last->iteration + 1 <= done + ROUNDING
         && !anneal_task_is_cancelled (task))
    report (task, last->iteration + 1,
            (last->iteration + 1.0) / last->iterations);
  const double fraction = done / last->iterations;
  if (fraction >= last->fraction + SMALLEST_REPORT
      && !anneal_task_is_cancelled (task))
    report (task, last->iteration, fraction);
}

gboolean
anneal_task_advance (AnnealTask *task, double iterations)
{
  if (task->progress)
    {
      g_mutex_lock (&task->lock);
      const double done = task->done += iterations;
      g_mutex_unlock (&task->lock);
      /* The last iteration is reported when the result really is complete. */
      if (g_thread_self () == task->owner)
        report_up_to (task, MIN (done, task->reported.iterations - 1e-3));
    }
  return !anneal_task_is_cancelled (task);
}

void
anneal_task_finish (AnnealTask *task)
{
  if (task->progress)
    report_up_to (task, task->reported.iterations);
}
