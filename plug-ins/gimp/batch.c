#include "plug-ins/gimp/batch.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/drafts.h"
#include "plug-ins/batch/gather.h"
#include "plug-ins/batch/protocol.h"
#include "plug-ins/gimp/restore-file.h"

typedef struct
{
  const AnnealBatchWatcher *watcher;
  const AnnealJob *job;
} Position;

static gboolean
tell_position (const AnnealProgress *progress, gpointer data)
{
  const Position *position = data;
  position->watcher->progress (position->job, progress->fraction,
                               position->watcher->data);
  return !g_cancellable_is_cancelled (position->watcher->stop);
}

static void
run_job (const AnnealJob *job, const AnnealRecipe *recipe,
         const AnnealBatchOptions *options, const AnnealBatchWatcher *watcher)
{
  if (job->left_out || anneal_job_is_done (job, options))
    {
      watcher->ended (job, ANNEAL_SKIPPED, job->left_out, NULL, watcher->data);
      return;
    }
  g_autoptr (GError) problem = NULL;
  g_auto (AnnealOutcome) outcome = { 0 };
  const AnnealBatch batch
      = { recipe, *options, tell_position, &(Position){ watcher, job } };
  watcher->progress (job, 0, watcher->data);
  if (anneal_restore_file (job, &batch, &outcome, &problem))
    watcher->ended (job, ANNEAL_RESTORED, outcome.recipe, outcome.notes,
                    watcher->data);
  else if (!g_error_matches (problem, ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED))
    watcher->ended (job, ANNEAL_FAILED, problem->message, NULL, watcher->data);
}

gboolean
anneal_batch_run (const GPtrArray *jobs, const AnnealRecipe *recipe,
                  const AnnealBatchOptions *options,
                  const AnnealBatchWatcher *watcher, GError **error)
{
  anneal_drafts_sweep (jobs);
  for (guint i = 0;
       i < jobs->len && !g_cancellable_is_cancelled (watcher->stop); i++)
    run_job (jobs->pdata[i], recipe, options, watcher);
  return !g_cancellable_is_cancelled (watcher->stop)
         || anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
}

static void
show_position (const AnnealJob *job, double fraction, gpointer data)
{
  const AnnealTally *tally = data;
  const guint done = tally->counts[ANNEAL_RESTORED]
                     + tally->counts[ANNEAL_FAILED]
                     + tally->counts[ANNEAL_SKIPPED];
  g_autofree char *name = g_filename_display_name (job->input);
  if (fraction == 0)
    gimp_progress_init_printf (_ ("Restoring %s"), name);
  gimp_progress_update ((done + fraction) / tally->total);
}

static void
count_job (const AnnealJob *job, AnnealStatus status, const char *text,
           const GPtrArray *notes, gpointer data)
{
  AnnealTally *tally = data;
  g_autofree char *name = g_filename_display_name (job->input);
  tally->counts[status]++;
  if (text && status != ANNEAL_RESTORED)
    g_string_append_printf (status == ANNEAL_FAILED ? tally->problems
                                                    : tally->notes,
                            "\n%s: %s", name, text);
  for (guint i = 0; notes && i < notes->len; i++)
    g_string_append_printf (tally->notes, "\n%s: %s", name,
                            (char *)notes->pdata[i]);
}

gboolean
anneal_batch_tally (const GPtrArray *jobs, const AnnealRecipe *recipe,
                    const AnnealBatchOptions *options, AnnealTally *tally,
                    GError **error)
{
  *tally = (AnnealTally){ jobs->len, .problems = g_string_new (NULL),
                          .notes = g_string_new (NULL) };
  return anneal_batch_run (
      jobs, recipe, options,
      &(AnnealBatchWatcher){ show_position, count_job, tally, NULL }, error);
}

void
anneal_tally_clear (AnnealTally *tally)
{
  if (!tally->problems)
    return;
  g_string_free (tally->problems, TRUE);
  g_string_free (tally->notes, TRUE);
}

gboolean
anneal_batch_glob (const char *pattern, const char *folder,
                   const AnnealRecipe *recipe, GError **error)
{
  if (!pattern || !*pattern || !folder || !*folder)
    return anneal_fail (
        error, ANNEAL_ERROR_ARGUMENT,
        _ ("both the input pattern and the output folder must be given"));
  const AnnealBatchOptions options = { 0 };
  g_autoptr (GPtrArray) inputs = anneal_glob (pattern),
                        jobs = anneal_jobs_new ();
  if (g_file_test (pattern, G_FILE_TEST_IS_DIR))
    anneal_gather_folder (jobs, pattern, folder, &options);
  for (guint i = 0; i < inputs->len; i++)
    anneal_jobs_add_into (jobs, inputs->pdata[i], folder, &options);
  if (jobs->len == 0)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT, _ ("no file matches %s"),
                        pattern);
  if (!anneal_jobs_check (jobs, error))
    return FALSE;

  g_auto (AnnealTally) tally = { 0 };
  if (!anneal_batch_tally (jobs, recipe, &options, &tally, error))
    return FALSE;
  if (tally.notes->len > 0)
    gimp_message (tally.notes->str + 1);
  return tally.counts[ANNEAL_FAILED] == 0
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("%u of %u files were not restored:%s"),
                         tally.counts[ANNEAL_FAILED], jobs->len,
                         tally.problems->str);
}

static gboolean
send_percentage (const AnnealProgress *progress, gpointer unused G_GNUC_UNUSED)
{
  g_autofree char *percentage
      = g_strdup_printf ("%d", (int)(100 * progress->fraction));
  return anneal_news_send (ANNEAL_NEWS_PROGRESS, percentage);
}

gboolean
anneal_batch_order (GError **error)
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

  const AnnealBatch batch = { recipe, order.options, send_percentage, NULL };
  for (guint i = 0;
       i < order.jobs->len && anneal_news_send (ANNEAL_NEWS_STARTED, ""); i++)
    {
      g_autoptr (GError) problem = NULL;
      g_auto (AnnealOutcome) outcome = { 0 };
      const gboolean done = anneal_restore_file (order.jobs->pdata[i], &batch,
                                                 &outcome, &problem);
      for (guint n = 0; done && n < outcome.notes->len; n++)
        anneal_news_send (ANNEAL_NEWS_NOTE, outcome.notes->pdata[n]);
      anneal_news_send (done ? ANNEAL_NEWS_DONE : ANNEAL_NEWS_FAILED,
                        done ? outcome.recipe : problem->message);
    }
  return TRUE;
}
