#include "plug-ins/batch/worker.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/drafts.h"
#include "plug-ins/batch/protocol.h"
#include "plug-ins/files/io/texts.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <signal.h>

#define MICROSECONDS_BETWEEN_NEWS 100000

static gboolean
send_progress (double fraction)
{
  static gint64 last;
  const gint64 now = g_get_monotonic_time ();
  if (fraction < 1 && now - last < MICROSECONDS_BETWEEN_NEWS)
    return TRUE;
  last = now;
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return anneal_news_send (ANNEAL_NEWS_PROGRESS,
                           g_ascii_dtostr (text, sizeof text, fraction));
}

static gboolean
do_job (const AnnealJob *job, const AnnealBatchOptions *options,
        AnnealRestoreFunc restore, const AnnealRestoring *restoring,
        AnnealOutcome *outcome, GError **error)
{
  g_auto (AnnealDraft) draft = { 0 };
  return anneal_job_check (job, options, error)
         && anneal_draft_open (&draft, job->output, error)
         && restore (job->input,
                     (AnnealTarget){ NULL, draft.path, draft.folder,
                                     anneal_output_format (job->output, NULL),
                                     options->quality, options->threads },
                     restoring, outcome, error)
         && (!options->keep_date
             || anneal_draft_copy_date (&draft, job->input, error))
         && anneal_draft_publish (&draft, job->output, options->force, error);
}

gboolean
anneal_work (AnnealRestoreFunc restore, GError **error)
{
  const char *path = g_getenv (ANNEAL_ORDER_VARIABLE);
  if (!path)
    return anneal_fail (
        error, ANNEAL_ERROR_ARGUMENT,
        _ ("only the gimp-anneal command calls this procedure"));
  g_auto (AnnealOrder) order = { 0 };
  g_autoptr (AnnealRecipe) recipe
      = anneal_order_read (&order, path, error)
            ? anneal_recipe_parse (order.recipe, error)
            : NULL;
  if (!recipe)
    return FALSE;
  /* The supervisor may be killed before it can do so. */
  g_unlink (path);
#ifdef SIGXFSZ
  /* A limit on the size of files is then an error like a full disk. */
  (void)signal (SIGXFSZ, SIG_IGN);
#endif

  const AnnealRestoring restoring = { recipe, send_progress };
  for (guint i = 0;
       i < order.jobs->len && anneal_news_send (ANNEAL_NEWS_STARTED, ""); i++)
    {
      g_autoptr (GError) problem = NULL;
      g_auto (AnnealOutcome) outcome = { .notes = anneal_texts_new () };
      const gboolean done = do_job (order.jobs->pdata[i], &order.options,
                                    restore, &restoring, &outcome, &problem);
      for (guint n = 0; done && n < outcome.notes->len; n++)
        anneal_news_send (ANNEAL_NEWS_NOTE, outcome.notes->pdata[n]);
      anneal_news_send (done ? ANNEAL_NEWS_DONE : ANNEAL_NEWS_FAILED,
                        done ? outcome.recipe : problem->message);
    }
  return TRUE;
}

static gboolean
restore_natively (const char *input, AnnealTarget target,
                  const AnnealRestoring *restoring, AnnealOutcome *outcome,
                  GError **error)
{
  g_autoptr (AnnealDocument) document = target.document
      = anneal_document_open (input, error);
  return document
         && anneal_restore_document (&target, &anneal_native_route, restoring,
                                     outcome, error);
}

gboolean
anneal_is_native_worker (int argc, char **argv)
{
  return argc == 2 && g_str_equal (argv[1], ANNEAL_WORKER_OPTION);
}

int
anneal_run_native_worker (void)
{
  setlocale (LC_ALL, "");
  anneal_bind_translations ();
  g_autoptr (GError) error = NULL;
  if (!anneal_work (restore_natively, &error))
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
