#include "ui/model/views.h"

#include "core/recipe/parameter.h"

#include <math.h>

#define COLOUR_REACH 2

AnnealFrame *
anneal_view_removed (const AnnealFrame *before, const AnnealFrame *after)
{
  if (!anneal_frames_match (before, after))
    return NULL;
  AnnealFrame *removed = anneal_frame_copy (after, NULL);
  for (int c = 0; removed && c < after->format.colours; c++)
    for (int y = 0; y < after->image.height; y++)
      {
        const float *original = anneal_image_row (
            &before->image, MIN (c, before->format.colours - 1), y);
        float *row = anneal_image_row (&removed->image, c, y);
        for (int x = 0; x < after->image.width; x++)
          row[x] = 128 / (float)ANNEAL_LEVELS
                   + ANNEAL_REMOVED_GAIN * (original[x] - row[x]);
      }
  return removed;
}

gboolean
anneal_mask_covers (const AnnealFrame *mask, int x, int y)
{
  return anneal_image_row (&mask->image, 0, y)[x] > 0;
}

/* Beyond the frame the mask carries on, but beyond the picture it ends. */
static gboolean
covers_around (const AnnealFrame *mask, AnnealRect bounds, int x, int y)
{
  const AnnealRect pixel = { mask->rect.x + x * mask->factor,
                             mask->rect.y + y * mask->factor, 1, 1 };
  return anneal_rect_contains (bounds, pixel)
         && anneal_mask_covers (mask, CLAMP (x, 0, mask->image.width - 1),
                                CLAMP (y, 0, mask->image.height - 1));
}

static void
add_borders (GArray *outline, const AnnealFrame *mask, AnnealRect bounds,
             gboolean upright)
{
  const int factor = mask->factor, width = mask->image.width,
            height = mask->image.height;
  const int lines = upright ? width : height,
            length = upright ? height : width;
  for (int line = 0; line <= lines; line++)
    for (int i = 0, run = 0; i <= length; i++)
      {
        const int x = upright ? line : i, y = upright ? i : line;
        if (i < length
            && covers_around (mask, bounds, x, y)
                   != covers_around (mask, bounds, x - upright, y - !upright))
          run++;
        else if (run > 0)
          {
            const int across = upright ? 0 : run, down = upright ? run : 0;
            const AnnealRect piece = { mask->rect.x + (x - across) * factor,
                                       mask->rect.y + (y - down) * factor,
                                       across * factor, down * factor };
            g_array_append_val (outline, piece);
            run = 0;
          }
      }
}

GArray *
anneal_mask_outline (const AnnealFrame *mask, AnnealRect bounds)
{
  GArray *outline = g_array_new (FALSE, FALSE, sizeof (AnnealRect));
  add_borders (outline, mask, bounds, FALSE);
  add_borders (outline, mask, bounds, TRUE);
  return outline;
}

int
anneal_frame_colour_at (const AnnealFrame *frame, double x, double y)
{
  const AnnealRect all = anneal_image_bounds (&frame->image);
  const AnnealRect pixel
      = { (int)floor ((x - frame->rect.x) / frame->factor),
          (int)floor ((y - frame->rect.y) / frame->factor), 1, 1 };
  if (!anneal_rect_contains (all, pixel))
    return 0;
  const AnnealRect patch
      = anneal_rect_grow (pixel, COLOUR_REACH / frame->factor, all);
  double mean[3] = { 0 };
  for (int c = 0; c < 3; c++)
    for (int row = patch.y; row < anneal_rect_bottom (patch); row++)
      for (int i = patch.x; i < anneal_rect_right (patch); i++)
        mean[c]
            += anneal_image_row (&frame->image,
                                 MIN (c, frame->format.colours - 1), row)[i]
               / anneal_rect_area (patch);
  const int colour = anneal_colour_pack (mean[0], mean[1], mean[2]);
  return colour ? colour : 0x010101;
}
