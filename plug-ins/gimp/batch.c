#include "plug-ins/gimp/batch.h"

#include "core/error.h"
#include "core/i18n.h"
#include "plug-ins/batch/formats.h"
#include "plug-ins/batch/protocol.h"
#include "plug-ins/gimp/apply.h"
#include "plug-ins/gimp/drawable.h"
#include "plug-ins/gimp/export.h"

#include <string.h>

/* Failures beyond these are counted, not named, in the procedure's error. */
#define MOST_NAMED 100

static gboolean
filter_layers (gint32 image, const AnnealRecipe *recipe,
               const AnnealApplyOptions *options, GError **error)
{
  g_autoptr (GArray) layers = anneal_image_layers (image, FALSE);
  for (guint i = 0; i < layers->len; i++)
    {
      if (options->resolved)
        g_clear_pointer (options->resolved, anneal_recipe_free);
      if (!anneal_apply (recipe, g_array_index (layers, gint32, i), options,
                         error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
filter_image (gint32 image, const char *output, const AnnealRecipe *recipe,
              const AnnealApplyOptions *options, GError **error)
{
  g_autofree char *extension = anneal_path_extension (output);
  int count = 0;
  g_free (gimp_image_get_layers (image, &count));
  if (count > 1 && strcmp (extension, "xcf") != 0)
    return anneal_fail (
        error, ANNEAL_ERROR_PICTURE,
        _ ("it has %d pages or layers, which only an .xcf output would keep"),
        count);

  gimp_image_undo_disable (image);
  if (gimp_image_base_type (image) == GIMP_INDEXED)
    gimp_image_convert_rgb (image);
  /* An XCF may have been saved with a selection; the batch is for all of it.
   */
  const gint32 selection
      = gimp_selection_is_empty (image) ? -1 : gimp_selection_save (image);
  gimp_selection_none (image);
  const gboolean done = filter_layers (image, recipe, options, error);
  if (selection != -1)
    {
      gimp_image_select_item (image, GIMP_CHANNEL_OP_REPLACE, selection);
      gimp_image_remove_channel (image, selection);
    }
  return done;
}

static gboolean
restore_file (const AnnealJob *job, const AnnealRecipe *recipe,
              const AnnealBatchOptions *batch,
              const AnnealApplyOptions *options, GError **error)
{
  if (!anneal_job_check (job, batch, error)
      || !anneal_format_check_complete (job->input, error))
    return FALSE;
  const gint32 image
      = gimp_file_load (GIMP_RUN_NONINTERACTIVE, job->input, job->input);
  if (image == -1)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("GIMP cannot open it: %s"), gimp_get_pdb_error ());
  const gboolean done
      = filter_image (image, job->output, recipe, options, error)
        && anneal_export (image, job->output, batch, error);
  gimp_image_delete (image);
  return done;
}

typedef struct
{
  guint done, count;
} Position;

static gboolean
show_position (const AnnealProgress *progress, gpointer data)
{
  const Position *position = data;
  gimp_progress_update ((position->done + progress->fraction)
                        / position->count);
  return TRUE;
}

static GPtrArray *
find_jobs (const char *pattern, const char *folder, GError **error)
{
  if (!pattern || !*pattern || !folder || !*folder)
    {
      anneal_fail (
          error, ANNEAL_ERROR_ARGUMENT,
          _ ("both the input pattern and the output folder must be given"));
      return NULL;
    }
  g_autoptr (GPtrArray) inputs = anneal_glob (pattern);
  if (inputs->len == 0)
    {
      anneal_fail (error, ANNEAL_ERROR_ARGUMENT, _ ("no file matches %s"),
                   pattern);
      return NULL;
    }
  g_autoptr (GPtrArray) jobs = anneal_jobs_new ();
  for (guint i = 0; i < inputs->len; i++)
    anneal_jobs_add_into (jobs, inputs->pdata[i], folder);
  return anneal_jobs_check (jobs, error) ? g_steal_pointer (&jobs) : NULL;
}

gboolean
anneal_batch_glob (const char *pattern, const char *folder,
                   const AnnealRecipe *recipe, GError **error)
{
  g_autoptr (GPtrArray) jobs = find_jobs (pattern, folder, error);
  if (!jobs)
    return FALSE;
  g_autoptr (GString) problems = g_string_new (NULL);
  Position position = { 0, jobs->len };
  const AnnealBatchOptions batch = { 0 };
  const AnnealApplyOptions options
      = { .progress = show_position, .progress_data = &position };
  guint failures = 0;
  for (; position.done < jobs->len; position.done++)
    {
      const AnnealJob *job = jobs->pdata[position.done];
      g_autofree char *name = g_filename_display_name (job->input);
      g_autoptr (GError) problem = NULL;
      gimp_progress_init_printf (_ ("Restoring %s"), name);
      if (!restore_file (job, recipe, &batch, &options, &problem)
          && failures++ < MOST_NAMED)
        g_string_append_printf (problems, "\n%s: %s", name, problem->message);
    }
  return failures == 0
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("%u of %u files were not restored:%s"), failures,
                         jobs->len, problems->str);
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

  for (guint i = 0;
       i < order.jobs->len && anneal_news_send (ANNEAL_NEWS_STARTED, ""); i++)
    {
      g_autoptr (GError) problem = NULL;
      g_autoptr (AnnealRecipe) resolved = NULL;
      const AnnealApplyOptions options = { .progress = send_percentage,
                                           .quiet = TRUE,
                                           .resolved = &resolved };
      if (restore_file (order.jobs->pdata[i], recipe, &order.options, &options,
                        &problem))
        {
          g_autofree char *text = anneal_recipe_to_string (
              resolved ? resolved : recipe, ANNEAL_ALL_VALUES);
          g_autofree char *idle
              = resolved ? anneal_recipe_explain_idle (resolved) : NULL;
          if (idle)
            anneal_news_send (ANNEAL_NEWS_NOTE, idle);
          anneal_news_send (ANNEAL_NEWS_DONE, text);
        }
      else
        anneal_news_send (ANNEAL_NEWS_FAILED, problem->message);
    }
  return TRUE;
}
