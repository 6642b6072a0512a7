#include "plug-ins/batch/supervisor.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/drafts.h"
#include "plug-ins/batch/launch.h"
#include "plug-ins/files/formats.h"

#include <glib/gstdio.h>

/* How much of what a worker prints is kept, to explain why it did not start.
 */
#define LONGEST_LOG 2000

/* In seconds.  On its first start, GIMP asks every plug-in what it can do. */
#define LEAST_START_TIMEOUT 300

typedef struct Supervisor Supervisor;

typedef struct
{
  Supervisor *supervisor;
  AnnealOrder order; /* Its share.  It owns only the array. */
  guint next;        /* The job under way, or the next one. */
  GPtrArray *notes;  /* On that job. */

  /* Of the present process. */
  GSubprocess *process;
  GDataInputStream *lines;
  char *order_path;
  GString *log;
  guint timer;
  gboolean heard, started, timed_out;
} Worker;

struct Supervisor
{
  const AnnealTeam *team;
  const AnnealBatchWatcher *watcher;
  gboolean uses_gimp;
  int running;
  Worker *workers;
  GError *error; /* It ends the run. */
};

static void start_process (Worker *worker);

static void
stop_all (Supervisor *self, GError *error)
{
  if (self->error)
    g_error_free (error);
  else
    self->error = error;
  for (int i = 0; i < self->team->workers; i++)
    if (self->workers[i].process)
      anneal_stop_worker (self->workers[i].process);
}

static gboolean
on_timeout (gpointer data)
{
  Worker *worker = data;
  worker->timer = 0;
  worker->timed_out = TRUE;
  anneal_stop_worker (worker->process);
  return G_SOURCE_REMOVE;
}

static void
wind_timer (Worker *worker)
{
  g_clear_handle_id (&worker->timer, g_source_remove);
  worker->timer
      = g_timeout_add_seconds (MAX (worker->supervisor->team->timeout,
                                    worker->heard ? 0 : LEAST_START_TIMEOUT),
                               on_timeout, worker);
}

static void
end_job (Worker *worker, AnnealStatus status, const char *text)
{
  const AnnealBatchWatcher *watcher = worker->supervisor->watcher;
  watcher->ended (worker->order.jobs->pdata[worker->next++], status, text,
                  worker->notes, watcher->data);
  g_ptr_array_set_size (worker->notes, 0);
  worker->started = FALSE;
}

static void
take_line (Worker *worker, const char *line)
{
  AnnealNews news;
  g_autofree char *text = anneal_news_parse (line, &news);
  if (!text || worker->next == worker->order.jobs->len)
    {
      g_autofree char *readable = g_utf8_make_valid (line, -1);
      if (*line && worker->log->len < LONGEST_LOG)
        g_string_append_printf (worker->log, "\n  %s", readable);
      return;
    }
  worker->heard = worker->started = TRUE;
  wind_timer (worker);
  if (news == ANNEAL_NEWS_NOTE)
    g_ptr_array_add (worker->notes, g_steal_pointer (&text));
  else if (news == ANNEAL_NEWS_DONE || news == ANNEAL_NEWS_FAILED)
    end_job (worker,
             news == ANNEAL_NEWS_DONE ? ANNEAL_RESTORED : ANNEAL_FAILED, text);
  else
    worker->supervisor->watcher->progress (
        worker->order.jobs->pdata[worker->next], g_ascii_strtod (text, NULL),
        worker->supervisor->watcher->data);
}

/* If it died or hung, that costs one job.  Its exit status says nothing. */
static void
after_process (Worker *worker)
{
  Supervisor *self = worker->supervisor;
  g_clear_handle_id (&worker->timer, g_source_remove);
  anneal_stop_worker (worker->process);
  g_clear_object (&worker->lines);
  g_clear_object (&worker->process);
  self->running--;
  if (self->error)
    return;
  g_autofree char *hung = g_strdup_printf (
      self->uses_gimp
          ? _ ("GIMP made no progress on it for %d s, and was stopped")
          : _ ("there was no progress on it for %d s, so it was given up"),
      self->team->timeout);
  if (worker->started)
    end_job (worker, ANNEAL_FAILED,
             worker->timed_out ? hung
             : self->uses_gimp
                 ? _ ("GIMP or the plug-in stopped while working on it")
                 : _ ("Anneal crashed or was killed while working on it"));
  if (worker->heard)
    start_process (worker);
  else
    stop_all (
        self,
        g_error_new (
            ANNEAL_ERROR, ANNEAL_ERROR_PICTURE,
            self->uses_gimp
                ? _ ("GIMP did not run the Anneal plug-in. Is it installed "
                     "(make install-user)? GIMP said:%s")
                : _ ("the process that restores the files did not start:%s"),
            worker->log->str));
}

static void
on_line (GObject *lines, GAsyncResult *result, gpointer worker)
{
  g_autofree char *line = g_data_input_stream_read_line_finish (
      G_DATA_INPUT_STREAM (lines), result, NULL, NULL);
  if (!line)
    {
      after_process (worker);
      return;
    }
  take_line (worker, line);
  g_data_input_stream_read_line_async (
      G_DATA_INPUT_STREAM (lines), G_PRIORITY_DEFAULT, NULL, on_line, worker);
}

static gboolean
write_order (Worker *worker, GError **error)
{
  if (!worker->order_path)
    {
      const int descriptor = g_file_open_tmp ("anneal-order-XXXXXX",
                                              &worker->order_path, error);
      if (descriptor < 0 || !g_close (descriptor, error))
        return FALSE;
    }
  return anneal_order_write (&worker->order, worker->next, worker->order_path,
                             error);
}

static void
start_process (Worker *worker)
{
  GError *error = NULL;
  if (worker->next == worker->order.jobs->len || worker->supervisor->error)
    return;
  const AnnealTeam *team = worker->supervisor->team;
  worker->process
      = !write_order (worker, &error) ? NULL
        : worker->supervisor->uses_gimp
            ? anneal_launch_gimp (team->gimp, worker->order_path, &error)
            : anneal_launch_self (team->program, worker->order_path, &error);
  if (!worker->process)
    {
      stop_all (worker->supervisor, error);
      return;
    }
  worker->supervisor->running++;
  worker->heard = worker->started = worker->timed_out = FALSE;
  g_string_truncate (worker->log, 0);
  wind_timer (worker);
  worker->lines = g_data_input_stream_new (
      g_subprocess_get_stdout_pipe (worker->process));
  g_data_input_stream_read_line_async (worker->lines, G_PRIORITY_DEFAULT, NULL,
                                       on_line, worker);
}

static gboolean
on_stop (GCancellable *stop G_GNUC_UNUSED, gpointer self)
{
  stop_all (self, g_error_new_literal (ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED,
                                       _ ("cancelled")));
  return G_SOURCE_REMOVE;
}

static void
clear_worker (Worker *worker)
{
  if (worker->order_path)
    g_unlink (worker->order_path);
  g_free (worker->order_path);
  g_ptr_array_unref (worker->order.jobs);
  g_ptr_array_unref (worker->notes);
  g_string_free (worker->log, TRUE);
}

/* Gives the workers the JOBS in turn, and waits for them. */
static gboolean
run_workers (Supervisor *self, const AnnealOrder *order, const GPtrArray *jobs,
             GError **error)
{
  const int count = self->team->workers;
  g_autofree Worker *workers = self->workers = g_new (Worker, count);
  for (int i = 0; i < count; i++)
    {
      workers[i]
          = (Worker){ self,
                      { order->recipe, order->options, g_ptr_array_new () },
                      .notes = g_ptr_array_new_with_free_func (g_free),
                      .log = g_string_new (NULL) };
      for (guint job = i; job < jobs->len; job += count)
        g_ptr_array_add (workers[i].order.jobs, jobs->pdata[job]);
    }
  g_autoptr (GSource) stop = g_cancellable_source_new (self->watcher->stop);
  g_source_set_callback (stop, G_SOURCE_FUNC (on_stop), self, NULL);
  g_source_attach (stop, NULL);
  for (int i = 0; i < count; i++)
    start_process (&workers[i]);
  while (self->running > 0)
    g_main_context_iteration (NULL, TRUE);
  g_source_destroy (stop);
  for (int i = 0; i < count; i++)
    clear_worker (&workers[i]);
  return anneal_first_error (&self->error, 1, error);
}

/* Ends the jobs that need no worker, and sorts the rest by whether they need
 * GIMP. */
static void
sort_jobs (const AnnealOrder *order, const AnnealBatchWatcher *watcher,
           GPtrArray *native, GPtrArray *others)
{
  for (guint i = 0;
       i < order->jobs->len && !g_cancellable_is_cancelled (watcher->stop);
       i++)
    {
      AnnealJob *job = order->jobs->pdata[i];
      g_autoptr (GError) problem = NULL;
      if (job->left_out || anneal_job_is_done (job, &order->options))
        watcher->ended (job, ANNEAL_SKIPPED, job->left_out, NULL,
                        watcher->data);
      else if (!anneal_job_check (job, &order->options, &problem))
        watcher->ended (job, ANNEAL_FAILED, problem->message, NULL,
                        watcher->data);
      else
        g_ptr_array_add (anneal_kind_is_native (
                             anneal_output_format (job->output, NULL)->kind)
                                 && anneal_file_is_native (job->input)
                             ? native
                             : others,
                         job);
    }
}

static gboolean
check_stop (const AnnealBatchWatcher *watcher, GError **error)
{
  return !g_cancellable_is_cancelled (watcher->stop)
         || anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
}

gboolean
anneal_supervise (const AnnealOrder *order, const AnnealTeam *team,
                  const AnnealBatchWatcher *watcher, GError **error)
{
  g_autoptr (GPtrArray) native = g_ptr_array_new (),
                        others = g_ptr_array_new ();
  anneal_drafts_sweep (order->jobs);
  sort_jobs (order, watcher, native, others);
  const gboolean ran
      = check_stop (watcher, error)
        && run_workers (&(Supervisor){ team, watcher, .uses_gimp = FALSE },
                        order, native, error)
        && run_workers (&(Supervisor){ team, watcher, .uses_gimp = TRUE },
                        order, others, error);
  anneal_drafts_sweep (order->jobs);
  return ran;
}
