#include "plug-ins/gimp/common/drawable.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/common/babl-formats.h"

#define TILE_CACHE_BYTES ((guint64)8 << 20)

void
anneal_gegl_prepare (void)
{
  /* Loading babl's cache of conversions takes longer than most filters, and
     the core converts the usual formats itself. */
  g_setenv ("BABL_INHIBIT_CACHE", "1", FALSE);
  /* Only buffers are used, so no folder of operations need be loaded. */
  g_setenv ("GEGL_PATH", "", TRUE);
}

void
anneal_gegl_init (void)
{
  anneal_gegl_prepare ();
  gegl_init (NULL, NULL);
  /* Each tile is read only once, so a large cache would just waste memory.
     With more threads, GEGL would call libgimp from them, which is fatal. */
  g_object_set (gegl_config (), "tile-cache-size", TILE_CACHE_BYTES, "threads",
                1, NULL);
}

static gboolean
refuse (AnnealItemId id, const char *problem, GError **error)
{
  g_autofree char *name = gimp_item_get_name (id);
  return anneal_fail (error, ANNEAL_ERROR_ARGUMENT, "\"%s\" %s", name,
                      problem);
}

gboolean
anneal_drawable_check_readable (AnnealItemId id, GError **error)
{
  if (!gimp_item_is_valid (id) || !gimp_item_is_drawable (id))
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("there is no drawable with the ID %d"),
                        gimp_item_get_id (id));
  if (gimp_drawable_is_indexed (id))
    return refuse (
        id, _ ("is indexed: convert the image to RGB or greyscale first"),
        error);
  return TRUE;
}

static gboolean
is_locked (AnnealItemId id)
{
  if (gimp_item_get_lock_content (id))
    return TRUE;
  const AnnealItemId holder = gimp_item_is_layer_mask (id)
                                  ? (AnnealItemId)gimp_layer_from_mask (id)
                                  : (AnnealItemId)gimp_item_get_parent (id);
  return holder != ANNEAL_NO_ID && is_locked (holder);
}

gboolean
anneal_drawable_check_writable (AnnealItemId id, GError **error)
{
  if (!anneal_drawable_check_readable (id, error))
    return FALSE;
  if (gimp_item_is_group (id))
    return refuse (id, _ ("is a layer group: choose one of its layers"),
                   error);
  if (is_locked (id))
    return refuse (id, _ ("has its pixels locked"), error);
  return TRUE;
}

gboolean
anneal_drawable_check_present (AnnealItemId id, GError **error)
{
  /* A deleted layer stays valid for as long as undo can bring it back, but
     this call fails for it. */
  int ignored;
  gimp_drawable_mask_bounds (id, &ignored, &ignored, &ignored, &ignored);
  return anneal_pdb_status () == GIMP_PDB_SUCCESS
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("the picture has been closed or removed"));
}

gboolean
anneal_drawable_check_unchanged (const AnnealDrawable *drawable,
                                 GError **error)
{
  const AnnealItemId id = drawable->id;
  if (!anneal_drawable_check_present (id, error))
    return FALSE;
  if (gimp_drawable_get_width (id) != drawable->source.bounds.width
      || gimp_drawable_get_height (id) != drawable->source.bounds.height
      || gimp_drawable_get_format (id) != drawable->stored)
    return anneal_fail (
        error, ANNEAL_ERROR_PICTURE,
        _ ("the picture was resized or converted in the meantime"));
  return TRUE;
}

/* Fills a strip.  Rows that it shares with the current one are copied from
   there, and only the rest is asked of GIMP. */
static void
read_strip (gpointer data)
{
  AnnealInputStrip *strip = data;
  const AnnealDrawable *drawable = strip->drawable;
  const AnnealPixels *held = &drawable->strips[drawable->current].pixels;
  AnnealRect rest = strip->pixels.rect;
  const AnnealRect shared = anneal_rect_intersect (held->rect, rest);
  if (shared.y == rest.y && shared.width == rest.width && shared.height > 0)
    {
      anneal_pixels_copy (held, &strip->pixels, shared);
      rest.y += shared.height;
      rest.height -= shared.height;
    }
  /* GIMP kills a plug-in that asks for a tile that is gone. */
  if (rest.height > 0
      && anneal_drawable_check_unchanged (drawable, &strip->error))
    gegl_buffer_get (drawable->buffer,
                     GEGL_RECTANGLE (rest.x, rest.y, rest.width, rest.height),
                     1, drawable->transfer,
                     anneal_pixels_at (&strip->pixels, rest.x, rest.y),
                     (int)strip->pixels.stride, GEGL_ABYSS_NONE);
}

static gboolean
holds (AnnealInputStrip *strip, AnnealRect rect)
{
  anneal_main_call_wait (&strip->call);
  return !strip->error && anneal_rect_contains (strip->pixels.rect, rect);
}

static void
prefetch (AnnealSource *source, AnnealRect rect)
{
  AnnealDrawable *drawable = (AnnealDrawable *)source;
  AnnealInputStrip *strip = &drawable->strips[!drawable->current];
  if (holds (&drawable->strips[drawable->current], rect)
      || holds (strip, rect))
    return;
  /* GIMP sends whole tiles.  Reading down to their lower edge saves having the
     same ones sent again for the next strip. */
  rect.height = MIN (anneal_round_up (anneal_rect_bottom (rect),
                                      (int)gimp_tile_height ()),
                     source->bounds.height)
                - rect.y;
  g_clear_error (&strip->error);
  if (anneal_pixels_reserve (&strip->pixels, &strip->memory, rect,
                             source->format, &strip->error))
    anneal_main_call_send (&strip->call, read_strip, strip);
}

static const AnnealPixels *
fetch (AnnealSource *source, AnnealRect rect, GError **error)
{
  AnnealDrawable *drawable = (AnnealDrawable *)source;
  prefetch (source, rect);
  if (!holds (&drawable->strips[drawable->current], rect))
    {
      AnnealInputStrip *strip = &drawable->strips[!drawable->current];
      if (!holds (strip, rect))
        {
          g_propagate_error (error, g_error_copy (strip->error));
          return NULL;
        }
      drawable->current = !drawable->current;
    }
  return &drawable->strips[drawable->current].pixels;
}

AnnealDrawable *
anneal_drawable_open (AnnealItemId id)
{
  AnnealDrawable *drawable = g_new0 (AnnealDrawable, 1);
  drawable->id = id;
  drawable->stored = gimp_drawable_get_format (id);
  drawable->buffer = gimp_drawable_get_buffer (id);
  drawable->strips[0].drawable = drawable->strips[1].drawable = drawable;

  drawable->transfer = anneal_babl_working_format (drawable->stored);
  AnnealFormat format = anneal_babl_describe (drawable->transfer);
  /* babl calls a mask or a channel linear, but its values say how much is
     covered, not how bright it is: no sRGB curve must be applied to them. */
  format.linear = format.linear && gimp_item_is_layer (id);
  drawable->source
      = (AnnealSource){ .bounds = { 0, 0, gimp_drawable_get_width (id),
                                    gimp_drawable_get_height (id) },
                        .format = format,
                        .fetch = fetch,
                        .prefetch = prefetch };
  return drawable;
}

gboolean
anneal_selected_part (AnnealItemId drawable, AnnealRect *part, GError **error)
{
  if (gimp_drawable_mask_intersect (drawable, &part->x, &part->y, &part->width,
                                    &part->height))
    return TRUE;
  *part = (AnnealRect){ 0 };
  return anneal_pdb_status () == GIMP_PDB_SUCCESS
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT, "%s",
                         anneal_pdb_error ());
}

AnnealDrawable *
anneal_drawable_open_selected (AnnealItemId id, GError **error)
{
  AnnealRect selected;
  if (!anneal_selected_part (id, &selected, error))
    return NULL;
  const AnnealImageId image = gimp_item_get_image (id);
  AnnealDrawable *drawable = anneal_drawable_open (id);
  AnnealSource *source = &drawable->source;
  double vertical = 0;
  gimp_image_get_resolution (image, &source->resolution, &vertical);
  gimp_drawable_get_offsets (id, &source->offset_x, &source->offset_y);
  source->selected = selected;
  /* When the drawable is the selection's own channel, all of it may change. */
  if (!gimp_selection_is_empty (image) && !gimp_item_is_selection (id))
    {
      drawable->selection
          = anneal_drawable_open (gimp_image_get_selection (image));
      source->selection = &drawable->selection->source;
    }
  return drawable;
}

void
anneal_drawable_close (AnnealDrawable *drawable)
{
  if (!drawable)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (drawable->strips); i++)
    {
      while (drawable->strips[i].call.pending)
        g_main_context_iteration (NULL, TRUE);
      anneal_buffer_clear (&drawable->strips[i].memory);
      g_clear_error (&drawable->strips[i].error);
    }
  anneal_drawable_close (drawable->selection);
  anneal_source_forget (&drawable->source);
  g_object_unref (drawable->buffer);
  g_free (drawable);
}

GimpColorProfile *
anneal_perceptual_profile (GimpColorProfile *profile, AnnealFormat format)
{
  if (!profile || !format.linear)
    return profile;
  /* The core hands back linear values with the sRGB curve applied. */
  GimpColorProfile *curved
      = gimp_color_profile_is_gray (profile)
            ? gimp_color_profile_new_d65_gray_srgb_trc ()
            : gimp_color_profile_new_srgb_trc_from_color_profile (profile);
  g_object_unref (profile);
  return curved;
}

GimpColorProfile *
anneal_drawable_profile (const AnnealDrawable *drawable)
{
  if (!gimp_item_is_layer (drawable->id))
    return NULL;
  return anneal_perceptual_profile (gimp_image_get_effective_color_profile (
                                        gimp_item_get_image (drawable->id)),
                                    drawable->source.format);
}

/* Takes ITEMS, and frees them. */
static void
add_layers (GArray *layers, GArray *items, gboolean visible_only)
{
  for (guint i = 0; i < items->len; i++)
    {
      AnnealItemId item = g_array_index (items, AnnealItemId, i);
      if (visible_only && !gimp_item_get_visible (item))
        continue;
      if (gimp_item_is_group (item))
        add_layers (layers, anneal_group_members (item), visible_only);
      else
        g_array_append_val (layers, item);
    }
  g_array_unref (items);
}

GArray *
anneal_image_layers (AnnealImageId image, gboolean visible_only)
{
  GArray *layers = g_array_new (FALSE, FALSE, sizeof (AnnealItemId));
  add_layers (layers, anneal_top_layers (image), visible_only);
  return layers;
}
