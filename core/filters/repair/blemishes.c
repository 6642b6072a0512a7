#include "core/filters/repair/blemishes.h"

#include "core/transform/octave.h"

#include <math.h>

/* A blemish spreads from a certain pixel to neighbours whose logit is above
 * this.
 */
#define RIM_LOGIT (-1)

/* In pixels of its own scale.  A narrower blemish is better judged at a finer
 * one. */
#define COARSE_WIDTH 5

/* A false find wider than this could be a pupil, so it must be this much more
 * certain. */
#define LARGE_WIDTH 8
#define LARGE_CAUTION 2

/* Marks a pixel as visited. */
#define TAKEN (-INFINITY)

static float *
verdict_at (const AnnealImage *verdicts, int which, AnnealPoint point)
{
  return anneal_image_row (verdicts, which, point.y) + point.x;
}

/* Collects the blemish around SEED in PIXELS. */
static AnnealBlemish
trace (const AnnealImage *verdicts, AnnealPoint seed, float rim,
       GArray *pixels)
{
  AnnealBlemish blemish
      = { .certainty = *verdict_at (verdicts, ANNEAL_DAMAGED, seed) };
  AnnealRect extent = { 0 };
  float dark = 0, scratch = 0;
  *verdict_at (verdicts, ANNEAL_DAMAGED, seed) = TAKEN;
  g_array_set_size (pixels, 0);
  g_array_append_val (pixels, seed);
  for (guint i = 0; i < pixels->len; i++)
    {
      const AnnealPoint centre = g_array_index (pixels, AnnealPoint, i);
      const AnnealRect pixel
          = { centre.x, centre.y, 1, 1 },
          around = anneal_rect_grow (pixel, 1, anneal_image_bounds (verdicts));
      extent = anneal_rect_join (extent, pixel);
      dark += *verdict_at (verdicts, ANNEAL_DARK, centre);
      scratch += *verdict_at (verdicts, ANNEAL_LONG, centre);
      for (AnnealPoint next = { .y = around.y };
           next.y < anneal_rect_bottom (around); next.y++)
        for (next.x = around.x; next.x < anneal_rect_right (around); next.x++)
          {
            float *logit = verdict_at (verdicts, ANNEAL_DAMAGED, next);
            if (*logit > rim)
              {
                blemish.certainty = MAX (blemish.certainty, *logit);
                *logit = TAKEN;
                g_array_append_val (pixels, next);
              }
          }
    }
  blemish.pixels = (const AnnealPoint *)pixels->data;
  blemish.count = pixels->len;
  blemish.dark = dark > 0;
  blemish.scratch = scratch > 0;
  /* The short axis of an ellipse of this area and length. */
  blemish.width
      = (float)(4 / G_PI * blemish.count / MAX (extent.width, extent.height));
  return blemish;
}

static gboolean
search_scale (const AnnealBlemishSearch *search, const AnnealImage *image,
              AnnealRect part, int scale, GError **error)
{
  /* The crop starts on the grid of the network's coarsest level, so that its
     verdicts do not depend on PART. */
  const AnnealRect bounds = anneal_image_bounds (image);
  const AnnealRect seen = anneal_rect_intersect (
      anneal_rect_snap (anneal_rect_grow (part, ANNEAL_NET_CONTEXT, bounds),
                        8),
      bounds);
  const AnnealImage window = anneal_image_crop (image, seen);
  const int used = search->arena->used;
  AnnealImage verdicts;
  if (!anneal_dust_net_run (&window, &verdicts, search->arena, search->task,
                            error))
    return FALSE;

  g_autoptr (GArray) pixels = g_array_new (FALSE, FALSE, sizeof (AnnealPoint));
  const float rim = MIN (RIM_LOGIT, search->least_certainty);
  for (int y = 0; y < seen.height && !anneal_task_is_cancelled (search->task);
       y++)
    {
      const float *logits = anneal_image_row (&verdicts, ANNEAL_DAMAGED, y);
      for (int x = 0; x < seen.width; x++)
        if (logits[x] > search->least_certainty)
          {
            AnnealBlemish blemish
                = trace (&verdicts, (AnnealPoint){ x, y }, rim, pixels);
            if ((scale > 0 && blemish.width < COARSE_WIDTH)
                || (blemish.width * (float)(1 << scale) > LARGE_WIDTH
                    && blemish.certainty
                           < search->least_certainty + LARGE_CAUTION))
              continue;
            for (AnnealPoint *each = (AnnealPoint *)pixels->data;
                 each < blemish.pixels + blemish.count; each++)
              *each = (AnnealPoint){ each->x + seen.x, each->y + seen.y };
            blemish.scale = scale;
            blemish.width *= (float)(1 << scale);
            search->found (&blemish, search->data);
          }
    }
  search->arena->used = used;
  return TRUE;
}

gboolean
anneal_blemishes_find (const AnnealBlemishSearch *search,
                       const AnnealImage *image, AnnealRect part,
                       GError **error)
{
  const int used = search->arena->used;
  AnnealImage fine = *image;
  for (int scale = 0; search_scale (search, &fine, part, scale, error);
       scale++)
    {
      const AnnealRect place = anneal_image_bounds (&fine),
                       half = anneal_octave_place (place);
      AnnealImage coarse;
      if (scale + 1 == search->scales)
        {
          search->arena->used = used;
          return TRUE;
        }
      if (!anneal_arena_take_image (search->arena, &coarse, half.width,
                                    half.height, fine.channels, error))
        break;
      anneal_octave_halve (&fine, place, &coarse, half);
      fine = coarse;
      part = anneal_octave_place (part);
    }
  return FALSE;
}
