#include "core/filters/unfade/deband.h"

#include "core/kernels/kernels.h"

#include <math.h>

#define SIGMA 4.5
#define LEVEL ((float)(1 / ANNEAL_LEVELS))

/* From −½ to ½, by the place in the picture alone: the fractional part of a
   plane whose slopes are irrational, which has no low frequencies. */
static inline float
dither (guint32 x, guint32 y)
{
  return (float)((x * 0xc13fa9a9U + y * 0x91e10da5U) >> 8) / (1 << 24) - 0.5f;
}

void
anneal_deband (AnnealTile *tile)
{
  const AnnealTaps taps = anneal_gaussian_within (SIGMA, ANNEAL_DEBAND_MARGIN);
  const AnnealImage smooth = anneal_tile_take (tile, 1);
  const AnnealRect part = tile->wanted;
  for (int c = 0; c < tile->image.channels; c++)
    {
      const AnnealImage plane = anneal_image_channels (&tile->image, c, 1);
      anneal_kernels ()->blur (&plane, &smooth, &taps, part);
      for (int y = part.y; y < anneal_rect_bottom (part); y++)
        {
          float *row = anneal_image_row (&plane, 0, y);
          const float *means = anneal_image_row (&smooth, 0, y);
          for (int x = part.x; x < anneal_rect_right (part); x++)
            {
              /* A mean within half a level could be the true value.  One that
                 is further off shows detail, and is followed less and less. */
              const float gap = means[x] - row[x], size = fabsf (gap),
                          pull = MIN (size, 0.75f * LEVEL - size / 2),
                          inside = (float)((row[x] > 0) & (row[x] < 1));
              row[x]
                  += inside
                     * (copysignf ((pull + fabsf (pull)) / 2, gap)
                        + LEVEL
                              * dither (tile->place.x + x, tile->place.y + y));
            }
        }
    }
}
