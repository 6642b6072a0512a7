#include "plug-ins/gimp/common/select.h"

#include "core/base/i18n.h"
#include "core/engine/missing-pixels.h"
#include "core/transform/packing.h"
#include "plug-ins/gimp/common/shadow.h"

typedef struct
{
  AnnealSink sink;
  const AnnealSource *picture;
  AnnealSink *shadow;
  AnnealBuffer memory;
  AnnealImage planes; /* The result's channels, and the old selection. */
  AnnealPixels pixels;
} MaskSink;

static const AnnealPixels *
open_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  MaskSink *self = (MaskSink *)sink;
  const AnnealFormat format = self->picture->format;
  if (!anneal_image_reserve (&self->planes, &self->memory, strip.width,
                             strip.height, anneal_format_channels (format) + 1,
                             error))
    return NULL;
  self->pixels = anneal_pixels_of_image (&self->planes, strip, format);
  return &self->pixels;
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  const MaskSink *self = (MaskSink *)sink;
  const AnnealSource *picture = self->picture;
  const AnnealRect there
      = { strip.x + picture->offset_x, strip.y + picture->offset_y,
          strip.width, strip.height };
  const AnnealImage mask
      = anneal_image_channels (&self->planes, self->planes.channels - 1, 1);
  anneal_image_fill (&mask, 1);
  if (picture->selection)
    {
      const AnnealPixels *old
          = picture->selection->fetch (picture->selection, there, error);
      if (!old)
        return FALSE;
      anneal_pixels_unpack (old, there.x, there.y, &mask);
    }
  for (int y = 0; y < strip.height; y++)
    for (int x = 0; x < strip.width; x++)
      if (anneal_image_row (&self->planes, 0, y)[x] == 0
          || anneal_pixel_is_missing (&self->planes, picture->format, x, y))
        anneal_image_row (&mask, 0, y)[x] = 0;

  const AnnealPixels *room = self->shadow->open (self->shadow, there, error);
  if (room)
    anneal_pixels_pack (room, there.x, there.y, &mask);
  return room && self->shadow->commit (self->shadow, there, error);
}

gboolean
anneal_select (AnnealPipeline *pipeline, AnnealDrawable *drawable,
               const AnnealApplyOptions *options, GError **error)
{
  const AnnealImageId image = gimp_item_get_image (drawable->id);
  g_autoptr (AnnealDrawable) selection
      = anneal_drawable_open (gimp_image_get_selection (image));
  const AnnealSource *picture = &drawable->source;
  const AnnealRect canvas = selection->source.bounds;
  const AnnealRect part = anneal_rect_intersect (
      picture->selected, (AnnealRect){ -picture->offset_x, -picture->offset_y,
                                       canvas.width, canvas.height });
  AnnealShadow *shadow = anneal_shadow_open (selection, selection->id);
  MaskSink sink = { .sink = { .open = open_strip, .commit = commit_strip },
                    .picture = picture,
                    .shadow = anneal_shadow_sink (shadow) };
  gboolean done
      = anneal_rect_is_empty (part)
        || anneal_render (pipeline, part, &sink.sink, options, error);
  done = anneal_shadow_close (shadow, done ? error : NULL) && done
         && anneal_shadow_merge (selection->id, canvas, TRUE, error);
  gimp_drawable_free_shadow (selection->id);
  anneal_buffer_clear (&sink.memory);
  /* Without this warning, the user's next step would change the whole picture:
     that is what an empty selection means to GIMP. */
  if (done && gimp_selection_is_empty (image))
    gimp_message (_ ("Nothing was found, so nothing is selected."));
  return done;
}
