#include "plug-ins/gimp/common/apply.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/gimp/common/select.h"
#include "plug-ins/gimp/common/shadow.h"

static gboolean
render_to_shadow (AnnealPipeline *pipeline, AnnealDrawable *drawable,
                  AnnealItemId target, const AnnealApplyOptions *options,
                  GError **error)
{
  AnnealShadow *shadow = anneal_shadow_open (drawable, target);
  const gboolean rendered
      = anneal_render (pipeline, drawable->source.selected,
                       anneal_shadow_sink (shadow), options, error);
  return anneal_shadow_close (shadow, rendered ? error : NULL) && rendered;
}

/* If the selection has grown since, merging would erase its new part, for
   which the shadow holds nothing. */
static gboolean
check_selection_within (AnnealItemId drawable, AnnealRect rendered,
                        GError **error)
{
  AnnealRect part;
  return anneal_selected_part (drawable, &part, error)
         && (anneal_rect_contains (rendered, part)
             || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                             _ ("the selection changed in the meantime")));
}

/* Outside a group, the undo history would call this "Add Layer"; a group takes
   the name of the menu entry.  It is opened only after the long part, because
   cancelling kills the plug-in and would leave it open. */
static gboolean
merge_above (AnnealItemId layer, AnnealItemId below, AnnealRect part,
             const AnnealRecipe *recipe, GError **error)
{
  const AnnealImageId image = gimp_item_get_image (below);
  g_autofree char *name
      = anneal_recipe_to_string (recipe, ANNEAL_CHANGED_VALUES);
  gimp_item_set_name (layer, name);
  gimp_image_undo_group_start (image);
  const gboolean done
      = (gimp_image_insert_layer (image, layer,
                                  (AnnealItemId)gimp_item_get_parent (below),
                                  gimp_image_get_item_position (image, below))
         || anneal_fail (error, ANNEAL_ERROR_PICTURE, "%s",
                         anneal_pdb_error ()))
        && anneal_shadow_merge (layer, part, FALSE, error);
  gimp_image_undo_group_end (image);
  return done;
}

static gboolean
filter (AnnealPipeline *pipeline, const AnnealRecipe *recipe,
        AnnealDrawable *original, const AnnealApplyOptions *options,
        GError **error)
{
  const AnnealItemId drawable = original->id;
  const AnnealRect part = original->source.selected;
  const AnnealItemId target
      = options->new_layer ? gimp_layer_copy (drawable) : drawable;
  const gboolean done
      = render_to_shadow (pipeline, original, target, options, error)
        && anneal_drawable_check_unchanged (original, error)
        && check_selection_within (drawable, part, error)
        && (target == drawable
                ? anneal_shadow_merge (target, part, TRUE, error)
                : merge_above (target, drawable, part, recipe, error));
  if (!done && target != drawable)
    gimp_item_delete (target);
  gimp_drawable_free_shadow (target);
  return done;
}

gboolean
anneal_apply (const AnnealRecipe *recipe, AnnealItemId drawable,
              const AnnealApplyOptions *options, GError **error)
{
  g_autoptr (AnnealDrawable) original
      = anneal_drawable_check_writable (drawable, error)
            ? anneal_drawable_open_selected (drawable, error)
            : NULL;
  if (!original
      || !anneal_recipe_check_selection (recipe, &original->source, error))
    return FALSE;
  if (anneal_rect_is_empty (original->source.selected))
    return TRUE;

  g_autofree char *title = anneal_plain_title (
      recipe->length == 1 ? recipe->steps[0]->filter->title
                          : N_ ("Restoring"));
  if (!options->progress)
    gimp_progress_init (title);
  g_autoptr (AnnealPipeline) pipeline
      = anneal_pipeline_new (recipe, &original->source,
                             &(AnnealOptions){ .strokes = options->strokes });
  if (anneal_recipe_selects (recipe)
          ? !anneal_select (pipeline, original, options, error)
          : !filter (pipeline, recipe, original, options, error))
    return FALSE;
  g_autofree char *idle
      = anneal_recipe_explain_idle (anneal_pipeline_recipe (pipeline));
  if (idle && !options->quiet)
    gimp_message (idle);
  if (options->resolved)
    *options->resolved
        = anneal_recipe_copy (anneal_pipeline_recipe (pipeline));
  return TRUE;
}
