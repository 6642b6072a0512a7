#include "plug-ins/gimp/folder.h"

#include "plug-ins/batch/gather.h"
#include "plug-ins/gimp/batch.h"
#include "plug-ins/gimp/interactive.h"
#include "ui/folder-dialog.h"

#include <libgimp/gimpui.h>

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
  g_auto (AnnealTally) tally = { 0 };
  if (!anneal_batch_tally (jobs, choices.recipe,
                           &(AnnealBatchOptions){ .skip_existing = TRUE },
                           &tally, error))
    return FALSE;
  gimp_progress_end ();
  g_autofree char *summary = anneal_summarise (tally.counts[ANNEAL_RESTORED],
                                               tally.counts[ANNEAL_FAILED],
                                               tally.counts[ANNEAL_SKIPPED]);
  g_autofree char *details
      = g_strconcat (tally.problems->str, tally.notes->str, NULL);
  anneal_folder_dialog_report (summary, g_strchug (details));
  return TRUE;
}
