#include "plug-ins/cli/supervisor.h"

#include "core/error.h"
#include "core/i18n.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <unistd.h>

#ifdef __linux__
#include <signal.h>
#include <sys/prctl.h>
#endif

/* How much of what GIMP prints is kept, to explain why it did not start. */
#define LONGEST_LOG 2000

typedef struct
{
  const AnnealOrder *order;
  gboolean live; /* Progress is shown, on a line that is written over. */
  guint next;    /* The job under way, or the next one. */
  gboolean started, heard;
  guint failures;
  GString *log;
} Supervisor;

static void
erase_progress (const Supervisor *self)
{
  if (self->live)
    g_printerr ("\r\033[K");
}

static void
show_progress (const Supervisor *self, const char *percentage)
{
  const AnnealJob *job = self->order->jobs->pdata[self->next];
  g_autofree char *name = g_filename_display_basename (job->input);
  g_autofree char *start
      = g_utf8_substring (name, 0, MIN (g_utf8_strlen (name, -1), 50));
  erase_progress (self);
  if (self->live)
    g_printerr ("[%u/%u] %3s %%  %s", self->next + 1, self->order->jobs->len,
                percentage, start);
}

static void
tell (const Supervisor *self, const AnnealJob *job, const char *reason)
{
  g_autofree char *name = g_filename_display_name (job->input);
  erase_progress (self);
  g_printerr ("%s: %s: %s\n", PACKAGE, name, reason);
}

static void
fail_job (Supervisor *self, const AnnealJob *job, const char *reason)
{
  tell (self, job, reason);
  self->failures++;
}

static void
read_line (Supervisor *self, const char *line)
{
  AnnealNews news;
  g_autofree char *text = anneal_news_parse (line, &news);
  if (!text || self->next == self->order->jobs->len)
    {
      g_autofree char *readable = g_utf8_make_valid (line, -1);
      if (*line && self->log->len < LONGEST_LOG)
        g_string_append_printf (self->log, "\n  %s", readable);
      return;
    }
  self->heard = TRUE;
  if (news == ANNEAL_NEWS_NOTE)
    {
      tell (self, self->order->jobs->pdata[self->next], text);
      return;
    }
  self->started = news == ANNEAL_NEWS_STARTED || news == ANNEAL_NEWS_PROGRESS;
  if (news == ANNEAL_NEWS_FAILED)
    fail_job (self, self->order->jobs->pdata[self->next], text);
  if (self->started)
    show_progress (self, *text ? text : "0");
  else
    self->next++;
}

static void
end_with_parent (gpointer unused G_GNUC_UNUSED)
{
#ifdef __linux__
  prctl (PR_SET_PDEATHSIG, SIGKILL);
#endif
}

static gboolean
follow_gimp (Supervisor *self, const char *order_path, GError **error)
{
  const char *gimp
      = g_getenv ("ANNEAL_GIMP") ? g_getenv ("ANNEAL_GIMP") : "gimp";
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  g_subprocess_launcher_setenv (launcher, ANNEAL_ORDER_VARIABLE, order_path,
                                TRUE);
  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL,
                                         NULL);
  /* The quit has a -b of its own: after an error, GIMP would never reach it.
   */
  g_autoptr (GSubprocess) process = g_subprocess_launcher_spawn (
      launcher, error, gimp, "-i", "--no-data", "--no-fonts",
      "--stack-trace-mode=never", "--batch-interpreter=plug-in-script-fu-eval",
      "-b", "(" ANNEAL_WORKER_PROCEDURE " RUN-NONINTERACTIVE)", "-b",
      "(gimp-quit 1)", NULL);
  if (!process)
    {
      g_prefix_error (error, "%s", _ ("cannot start GIMP 2.10: "));
      return FALSE;
    }
  g_autoptr (GDataInputStream) lines
      = g_data_input_stream_new (g_subprocess_get_stdout_pipe (process));
  for (char *line;
       (line = g_data_input_stream_read_line (lines, NULL, NULL, NULL));
       g_free (line))
    read_line (self, line);
  /* GIMP's exit status says nothing about the batch. */
  return g_subprocess_wait (process, NULL, error);
}

/* Runs GIMP for the jobs that are left.  If it dies, that costs one job. */
static gboolean
run_gimp (Supervisor *self, GError **error)
{
  g_autofree char *order_path = NULL;
  const int descriptor
      = g_file_open_tmp ("anneal-order-XXXXXX", &order_path, error);
  if (descriptor < 0)
    return FALSE;
  g_close (descriptor, NULL);
  self->started = self->heard = FALSE;
  g_string_truncate (self->log, 0);
  const gboolean ran
      = anneal_order_write (self->order, self->next, order_path, error)
        && follow_gimp (self, order_path, error);
  g_unlink (order_path);
  if (!ran)
    return FALSE;
  if (!self->heard)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("GIMP did not run the Anneal plug-in. Is it "
                           "installed (make install-user)? GIMP said:%s"),
                        self->log->str);
  if (self->started)
    fail_job (self, self->order->jobs->pdata[self->next++],
              _ ("GIMP or the plug-in stopped while working on it"));
  return TRUE;
}

gboolean
anneal_supervise (const AnnealOrder *order, gboolean quiet, guint *failures,
                  GError **error)
{
  g_autoptr (GString) log = g_string_new (NULL);
  g_autoptr (GPtrArray) sound = g_ptr_array_new ();
  const AnnealOrder remaining = { order->recipe, order->options, sound };
  Supervisor self = { .order = &remaining,
                      .live = !quiet && isatty (STDERR_FILENO),
                      .log = log };
  for (guint i = 0; i < order->jobs->len; i++)
    {
      g_autoptr (GError) problem = NULL;
      if (anneal_job_check (order->jobs->pdata[i], &order->options, &problem))
        g_ptr_array_add (sound, order->jobs->pdata[i]);
      else
        fail_job (&self, order->jobs->pdata[i], problem->message);
    }

  while (self.next < sound->len)
    if (!run_gimp (&self, error))
      return FALSE;
  erase_progress (&self);
  if (!quiet)
    g_print (_ ("%u restored, %u failed\n"), order->jobs->len - self.failures,
             self.failures);
  *failures = self.failures;
  return TRUE;
}
