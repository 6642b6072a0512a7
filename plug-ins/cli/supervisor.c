#include "plug-ins/cli/supervisor.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/drafts.h"
#include "plug-ins/cli/launch.h"

#include <glib/gstdio.h>

#ifdef G_OS_UNIX
#include <glib-unix.h>
#endif

/* How much of what GIMP prints is kept, to explain why it did not start. */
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

  /* Of the present GIMP. */
  GSubprocess *process;
  GDataInputStream *lines;
  char *order_path;
  GString *log;
  guint timer;
  gboolean heard, started, timed_out;
} Worker;

struct Supervisor
{
  AnnealJournal *journal;
  int timeout, count, running;
  Worker *workers;
  GError *error; /* It ends the run. */
};

static void start_gimp (Worker *worker);

static void
stop_all (Supervisor *self, GError *error)
{
  if (self->error)
    g_error_free (error);
  else
    self->error = error;
  for (int i = 0; i < self->count; i++)
    if (self->workers[i].process)
      anneal_stop_gimp (self->workers[i].process);
}

static gboolean
on_timeout (gpointer data)
{
  Worker *worker = data;
  worker->timer = 0;
  worker->timed_out = TRUE;
  anneal_stop_gimp (worker->process);
  return G_SOURCE_REMOVE;
}

static void
wind_timer (Worker *worker)
{
  g_clear_handle_id (&worker->timer, g_source_remove);
  worker->timer
      = g_timeout_add_seconds (MAX (worker->supervisor->timeout,
                                    worker->heard ? 0 : LEAST_START_TIMEOUT),
                               on_timeout, worker);
}

static void
end_job (Worker *worker, AnnealStatus status, const char *text)
{
  anneal_journal_record (worker->supervisor->journal,
                         worker->order.jobs->pdata[worker->next++], status,
                         text, worker->notes);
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
    anneal_journal_progress (worker->supervisor->journal,
                             worker->order.jobs->pdata[worker->next],
                             *text ? text : "0");
}

/* If GIMP died or hung, that costs one job.  Its exit status says nothing. */
static void
after_gimp (Worker *worker)
{
  Supervisor *self = worker->supervisor;
  g_clear_handle_id (&worker->timer, g_source_remove);
  anneal_stop_gimp (worker->process);
  g_clear_object (&worker->lines);
  g_clear_object (&worker->process);
  self->running--;
  if (self->error)
    return;
  g_autofree char *hung = g_strdup_printf (
      _ ("GIMP made no progress on it for %d s, and was stopped"),
      self->timeout);
  if (worker->started)
    end_job (worker, ANNEAL_FAILED,
             worker->timed_out
                 ? hung
                 : _ ("GIMP or the plug-in stopped while working on it"));
  if (worker->heard)
    start_gimp (worker);
  else
    stop_all (self,
              g_error_new (ANNEAL_ERROR, ANNEAL_ERROR_PICTURE,
                           _ ("GIMP did not run the Anneal plug-in. Is it "
                              "installed (make install-user)? GIMP said:%s"),
                           worker->log->str));
}

static void
on_line (GObject *lines, GAsyncResult *result, gpointer worker)
{
  g_autofree char *line = g_data_input_stream_read_line_finish (
      G_DATA_INPUT_STREAM (lines), result, NULL, NULL);
  if (!line)
    {
      after_gimp (worker);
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
start_gimp (Worker *worker)
{
  GError *error = NULL;
  if (worker->next == worker->order.jobs->len || worker->supervisor->error)
    return;
  worker->process = write_order (worker, &error)
                        ? anneal_launch_gimp (worker->order_path, &error)
                        : NULL;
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

/* Deals with what needs no GIMP, and gives the workers the rest in turn. */
static void
deal (Supervisor *self, const AnnealOrder *order)
{
  for (guint i = 0, turn = 0; i < order->jobs->len; i++)
    {
      AnnealJob *job = order->jobs->pdata[i];
      g_autoptr (GError) problem = NULL;
      if (job->left_out || anneal_job_is_done (job, &order->options))
        anneal_journal_record (self->journal, job, ANNEAL_SKIPPED,
                               job->left_out, NULL);
      else if (anneal_job_check (job, &order->options, &problem))
        g_ptr_array_add (self->workers[turn++ % self->count].order.jobs, job);
      else
        anneal_journal_record (self->journal, job, ANNEAL_FAILED,
                               problem->message, NULL);
    }
}

#ifdef G_OS_UNIX
static gboolean
on_signal (gpointer self)
{
  stop_all (self, g_error_new_literal (ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED,
                                       _ ("cancelled")));
  return G_SOURCE_CONTINUE;
}
#endif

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

gboolean
anneal_supervise (const AnnealOrder *order, int workers, int timeout,
                  AnnealJournal *journal, GError **error)
{
  g_autofree Worker *team = g_new (Worker, workers);
  Supervisor self = { journal, timeout, workers, .workers = team };
  for (int i = 0; i < workers; i++)
    team[i] = (Worker){ &self,
                        { order->recipe, order->options, g_ptr_array_new () },
                        .notes = g_ptr_array_new_with_free_func (g_free),
                        .log = g_string_new (NULL) };
#ifdef G_OS_UNIX
  g_unix_signal_add (SIGINT, on_signal, &self);
  g_unix_signal_add (SIGTERM, on_signal, &self);
#endif
  anneal_drafts_sweep (order->jobs);
  deal (&self, order);
  for (int i = 0; i < workers; i++)
    start_gimp (&team[i]);
  while (self.running > 0)
    g_main_context_iteration (NULL, TRUE);
  while (g_source_remove_by_user_data (&self))
    continue;
  anneal_drafts_sweep (order->jobs);
  for (int i = 0; i < workers; i++)
    clear_worker (&team[i]);
  return anneal_first_error (&self.error, 1, error);
}
