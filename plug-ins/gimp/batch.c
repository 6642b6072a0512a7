#include "plug-ins/gimp/batch.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/drafts.h"
#include "plug-ins/batch/gather.h"
#include "plug-ins/batch/protocol.h"
#include "plug-ins/gimp/interactive.h"
#include "plug-ins/gimp/restore-file.h"
#include "ui/folder-dialog.h"

typedef struct
{
  guint done, count, failed, skipped;
  GString *problems, *notes; /* A line for each. */
} Tally;

static void
clear_tally (Tally *tally)
{
  g_string_free (tally->problems, TRUE);
  g_string_free (tally->notes, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Tally, clear_tally)

static gboolean
show_position (const AnnealProgress *progress, gpointer data)
{
  const Tally *tally = data;
  gimp_progress_update ((tally->done + progress->fraction) / tally->count);
  return TRUE;
}

static void
run_job (const AnnealJob *job, const AnnealBatch *batch, Tally *tally)
{
  g_autofree char *name = g_filename_display_name (job->input);
  g_autoptr (GError) problem = NULL;
  g_auto (AnnealOutcome) outcome = { 0 };
  if (job->left_out)
    g_string_append_printf (tally->notes, "\n%s: %s", name, job->left_out);
  if (job->left_out || anneal_job_is_done (job, &batch->options))
    {
      tally->skipped++;
      return;
    }
  gimp_progress_init_printf (_ ("Restoring %s"), name);
  if (!anneal_restore_file (job, batch, &outcome, &problem))
    {
      g_string_append_printf (tally->problems, "\n%s: %s", name,
                              problem->message);
      tally->failed++;
    }
  for (guint i = 0; !problem && i < outcome.notes->len; i++)
    g_string_append_printf (tally->notes, "\n%s: %s", name,
                            (char *)outcome.notes->pdata[i]);
}

static Tally
run_jobs (const GPtrArray *jobs, const AnnealRecipe *recipe,
          const AnnealBatchOptions *options)
{
  Tally tally = { .count = jobs->len,
                  .problems = g_string_new (NULL),
                  .notes = g_string_new (NULL) };
  const AnnealBatch batch = { recipe, *options, show_position, &tally };
  anneal_drafts_sweep (jobs);
  for (; tally.done < jobs->len; tally.done++)
    run_job (jobs->pdata[tally.done], &batch, &tally);
  return tally;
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

  g_auto (Tally) tally = run_jobs (jobs, recipe, &options);
  if (tally.notes->len > 0)
    gimp_message (tally.notes->str + 1);
  return tally.failed == 0
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("%u of %u files were not restored:%s"),
                         tally.failed, jobs->len, tally.problems->str);
}

static GPtrArray *
plan_folder (const AnnealFolderChoices *choices, GError **error)
{
  g_autoptr (GPtrArray) jobs = anneal_jobs_new ();
  anneal_gather_folder (
      jobs, choices->input, choices->output,
      &(AnnealBatchOptions){ .recursive = choices->recursive });
  return anneal_jobs_check (jobs, error) ? g_steal_pointer (&jobs) : NULL;
}

static gboolean
check_folder (const AnnealFolderChoices *choices, GError **error)
{
  g_autoptr (GPtrArray) jobs = plan_folder (choices, error);
  return jobs != NULL;
}

gboolean
anneal_run_folder_dialog (GError **error)
{
  g_auto (AnnealFolderChoices) choices = { 0 };
  g_autofree char *icon = anneal_icon_path ("batch");
  gimp_ui_init ("anneal", FALSE);
  g_autoptr (GPtrArray) jobs
      = anneal_folder_dialog_run (icon, check_folder, &choices, error)
            ? plan_folder (&choices, error)
            : NULL;
  if (!jobs)
    return FALSE;
  g_auto (Tally) tally = run_jobs (
      jobs, choices.recipe, &(AnnealBatchOptions){ .skip_existing = TRUE });
  gimp_progress_end ();
  g_autofree char *summary = anneal_summarise (
      tally.count - tally.failed - tally.skipped, tally.failed, tally.skipped);
  g_autofree char *details
      = g_strconcat (tally.problems->str, tally.notes->str, NULL);
  anneal_folder_dialog_report (summary, g_strchug (details));
  return TRUE;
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
