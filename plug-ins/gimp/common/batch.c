#include "plug-ins/gimp/common/batch.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/gather.h"
#include "plug-ins/batch/supervisor.h"
#include "plug-ins/batch/worker.h"
#include "plug-ins/gimp/common/render.h"
#include "plug-ins/gimp/common/restore-file.h"

#include <unistd.h>

/* The one that runs this plug-in, where the system tells. */
static char *
find_gimp (void)
{
#ifdef __linux__
  g_autofree char *link = g_strdup_printf ("/proc/%ld/exe", (long)getppid ()),
                  *path = g_file_read_link (link, NULL),
                  *name = path ? g_path_get_basename (path) : NULL;
  if (name && g_str_has_prefix (name, "gimp")
      && g_file_test (path, G_FILE_TEST_IS_EXECUTABLE))
    return g_steal_pointer (&path);
#endif
  return g_strdup ("gimp");
}

/* The user's own GIMP loads nothing: it cancels by killing the plug-in, which
 * would leave that image in it, hidden. */
gboolean
anneal_batch_run (const GPtrArray *jobs, const AnnealRecipe *recipe,
                  const AnnealBatchOptions *options,
                  const AnnealBatchWatcher *watcher, GError **error)
{
  g_autofree char *text = anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES),
                  *gimp = find_gimp ();
  AnnealOrder order = { text, *options, (GPtrArray *)jobs };
  order.options.threads = anneal_gimp_threads ();
  return anneal_supervise (
      &order,
      &(AnnealTeam){ gimp_get_progname (), gimp, 1, ANNEAL_USUAL_TIMEOUT },
      watcher, error);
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

gboolean
anneal_batch_order (GError **error)
{
  return anneal_work (anneal_restore_with_gimp, error);
}
