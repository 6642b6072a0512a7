#include "plug-ins/gimp/restore-file.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/drafts.h"
#include "plug-ins/batch/formats.h"
#include "plug-ins/gimp/drawable.h"
#include "plug-ins/gimp/export.h"
#include "plug-ins/gimp/metadata.h"

/* Up to this, a stated resolution may be a program's default. */
#define USUAL_RESOLUTION 73

typedef struct
{
  const AnnealJob *job;
  const AnnealBatch *batch;
  AnnealOutcome *outcome;
  const AnnealFileFormat *format; /* Of the output. */
  AnnealFileFacts facts;          /* Of the input. */
  gint32 image;
} File;

static void
note (const File *file, gboolean applies, const char *text)
{
  if (applies
      && !g_ptr_array_find_with_equal_func (file->outcome->notes, text,
                                            g_str_equal, NULL))
    g_ptr_array_add (file->outcome->notes, g_strdup (text));
}

/* Each layer measures its own values, so those of one would not repeat
 * another. */
static gboolean
filter_layers (const File *file, GError **error)
{
  g_autoptr (GArray) layers = anneal_image_layers (file->image, FALSE);
  for (guint i = 0; i < layers->len; i++)
    {
      g_autoptr (AnnealRecipe) resolved = NULL;
      const AnnealApplyOptions options
          = { file->batch->progress, file->batch->progress_data, .quiet = TRUE,
              .resolved = &resolved };
      if (!anneal_apply (file->batch->recipe,
                         g_array_index (layers, gint32, i), &options, error))
        return FALSE;
      g_autofree char *idle = anneal_recipe_explain_idle (resolved);
      note (file, idle != NULL, idle);
      if (i == 0)
        file->outcome->recipe = anneal_recipe_to_string (
            layers->len == 1 ? resolved : file->batch->recipe,
            ANNEAL_ALL_VALUES);
    }
  return layers->len > 0
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("it has no layer with pixels"));
}

/* An XCF may have been saved with a selection; the batch is for all of it. */
static gboolean
filter_image (const File *file, GError **error)
{
  const gint32 image = file->image,
               selection = gimp_selection_is_empty (image)
                               ? -1
                               : gimp_selection_save (image);
  gimp_selection_none (image);
  const gboolean done = filter_layers (file, error);
  if (selection != -1)
    {
      gimp_image_select_item (image, GIMP_CHANNEL_OP_REPLACE, selection);
      gimp_image_remove_channel (image, selection);
    }
  return done;
}

static void
leave_palette (gint32 image)
{
  int count = 0;
  g_autofree guint8 *palette = gimp_image_get_colormap (image, &count);
  gboolean is_grey = TRUE;
  for (int i = 0; i < 3 * count; i += 3)
    is_grey &= palette[i] == palette[i + 1] && palette[i] == palette[i + 2];
  /* Going to grey would drop an RGB profile. */
  g_autoptr (GObject) profile
      = (GObject *)gimp_image_get_color_profile (image);
  if (is_grey && !profile)
    gimp_image_convert_grayscale (image);
  else
    gimp_image_convert_rgb (image);
}

/* GIMP loads a scanner's thumbnail as one more page. */
static void
drop_thumbnails (const File *file)
{
  g_autoptr (GArray) layers = anneal_image_layers (file->image, FALSE);
  const gint32 *ids = (const gint32 *)layers->data;
  if (layers->len != (guint)file->facts.thumbnails + 1)
    return;
  guint widest = 0;
  for (guint i = 1; i < layers->len; i++)
    if (gimp_drawable_width (ids[i]) > gimp_drawable_width (ids[widest]))
      widest = i;
  for (guint i = 0; i < layers->len; i++)
    if (i != widest)
      gimp_image_remove_layer (file->image, ids[i]);
}

static gboolean
check_savable (const File *file, GError **error)
{
  if (file->format->kind == ANNEAL_XCF_FILE)
    return TRUE;
  int count = 0;
  g_free (gimp_image_get_layers (file->image, &count));
  if (count > 1)
    return anneal_fail (
        error, ANNEAL_ERROR_PICTURE,
        _ ("it has %d pages or layers, which only an .xcf output would keep"),
        count);
  g_autoptr (GObject) profile
      = (GObject *)gimp_image_get_color_profile (file->image);
  return !profile || !file->format->metadata || gimp_export_color_profile ()
         || anneal_fail (
             error, ANNEAL_ERROR_PICTURE,
             _ ("its colour profile would be lost: turn on its export in "
                "GIMP's preferences, under Image Import & Export"));
}

/* Makes the image one plain layer that the format can hold, and notes the
 * losses. */
static void
fit_format (const File *file)
{
  const AnnealFileFormat *format = file->format;
  if (format->kind == ANNEAL_XCF_FILE)
    return;
  g_autoptr (GArray) layers = anneal_image_layers (file->image, FALSE);
  gint32 layer = g_array_index (layers, gint32, 0);
  if (gimp_item_get_parent (layer) > 0 || gimp_layer_get_mask (layer) > 0
      || gimp_drawable_width (layer) != gimp_image_width (file->image)
      || gimp_drawable_height (layer) != gimp_image_height (file->image))
    layer = gimp_image_merge_visible_layers (file->image, GIMP_CLIP_TO_IMAGE);
  gimp_image_set_active_layer (file->image, layer);

  const Babl *pixels = gimp_drawable_get_format (layer);
  const int bits = 8 * babl_format_get_bytes_per_pixel (pixels)
                   / babl_format_get_n_components (pixels);
  g_autoptr (GObject) profile
      = (GObject *)gimp_image_get_color_profile (file->image);
  note (file, bits > format->bits,
        _ ("The output's format holds fewer bits, so the tones are rounded."));
  note (file, !format->colour && gimp_drawable_is_rgb (layer),
        _ ("The output's format holds no colour."));
  note (file,
        !format->metadata
            && (profile || anneal_metadata_exists (file->job->input)),
        _ ("The output's format holds no metadata and no colour profile."));
  if (!format->alpha && gimp_drawable_has_alpha (layer))
    {
      note (file, TRUE,
            _ ("The output's format holds no transparency, so that is now "
               "white."));
      gimp_context_push ();
      gimp_context_set_default_colors ();
      gimp_image_flatten (file->image);
      gimp_context_pop ();
    }
}

/* On a full disk, some of GIMP's savers report success. */
static gboolean
check_saved (const char *path, GError **error)
{
  AnnealFileFacts ignored;
  return anneal_inspect (path, &ignored, NULL)
         || anneal_fail (
             error, ANNEAL_ERROR_PICTURE,
             _ ("the result was not written whole; the disk may be full"));
}

static gboolean
restore_image (const File *file, const AnnealDraft *draft, GError **error)
{
  g_autofree char *policy = gimp_gimprc_query ("color-profile-policy");
  note (file, g_strcmp0 (policy, "convert") == 0,
        _ ("GIMP's preferences convert any colour profile to its own."));
  note (file, file->facts.is_cmyk,
        _ ("GIMP cannot keep CMYK, so the output is RGB."));
  gimp_image_undo_disable (file->image);
  drop_thumbnails (file);
  /* Unequal ones would have to follow a rotation, as GIMP's have. */
  if (file->facts.resolution[0] > USUAL_RESOLUTION
      && file->facts.resolution[0] == file->facts.resolution[1])
    gimp_image_set_resolution (file->image, file->facts.resolution[0],
                               file->facts.resolution[1]);
  if (gimp_image_base_type (file->image) == GIMP_INDEXED)
    leave_palette (file->image);
  if (!check_savable (file, error) || !filter_image (file, error))
    return FALSE;
  fit_format (file);
  return anneal_export (file->image, draft->path, &file->facts,
                        file->batch->options.quality, error)
         && (!file->format->metadata || file->format->kind == ANNEAL_XCF_FILE
             || anneal_metadata_copy (file->job->input, file->image,
                                      draft->path, error))
         && check_saved (draft->path, error);
}

gboolean
anneal_restore_file (const AnnealJob *job, const AnnealBatch *batch,
                     AnnealOutcome *outcome, GError **error)
{
  outcome->notes = g_ptr_array_new_with_free_func (g_free);
  File file = { job, batch, outcome,
                .format = anneal_output_format (job->output, NULL) };
  g_auto (AnnealDraft) draft = { 0 };
  if (!anneal_job_check (job, &batch->options, error)
      || !anneal_inspect (job->input, &file.facts, error)
      || !anneal_draft_open (&draft, job->output, error))
    return FALSE;
  file.image
      = gimp_file_load (GIMP_RUN_NONINTERACTIVE, job->input, job->input);
  if (file.image == -1)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("GIMP cannot open it: %s"), gimp_get_pdb_error ());
  const gboolean done = restore_image (&file, &draft, error);
  gimp_image_delete (file.image);
  return done
         && anneal_draft_publish (&draft, job->output, batch->options.force,
                                  error);
}

void
anneal_outcome_clear (AnnealOutcome *outcome)
{
  g_clear_pointer (&outcome->recipe, g_free);
  g_clear_pointer (&outcome->notes, g_ptr_array_unref);
}
