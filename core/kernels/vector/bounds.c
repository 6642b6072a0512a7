#include "core/kernels/vector/stencil.h"

void
KERNEL (peaks) (const AnnealImage *from, AnnealRidges ridges,
                const AnnealImage *low, const AnnealImage *high,
                AnnealRect part)
{
  const AnnealImage image = *from, lows = *low, highs = *high;
  for (int c = 0; c < image.channels; c++)
    EACH_VECTOR (&image, part)
      {
        const Stencil t = stencil (&image, c, x, y);
        const Floats bend = (t.xx + t.yy) * ridges.curve,
                     tilt = square_root (t.x * t.x + t.y * t.y) * ridges.slope
                            + ridges.noise;
        PUT (&lows, c,
             minimum (t.u, maximum (t.u - (bend - tilt), splat (0))));
        PUT (&highs, c,
             maximum (t.u,
                      minimum (t.u - (bend + tilt), splat (ridges.white))));
      }
}

void
KERNEL (confine) (const AnnealImage *low, const AnnealImage *high, int radius,
                  const AnnealImage *image, AnnealRect part)
{
  const AnnealImage lows = *low, highs = *high, result = *image;
  const int side = anneal_round_up (radius, ANNEAL_PAD),
            room = anneal_round_up (result.width, ANNEAL_PAD) + 2 * side;
  float *least = anneal_thread_rows (2 * (gsize)room) + side,
        *most = least + room;
  for (int c = 0; c < result.channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      {
        const int top = MAX (y - radius, 0),
                  bottom = MIN (y + radius, result.height - 1);
        for (int x = 0; x < result.width; x += LANES)
          {
            Floats below = splat (INFINITY), above = splat (-INFINITY);
            for (int j = top; j <= bottom; j++)
              {
                below = minimum (below,
                                 load (anneal_image_row (&lows, c, j) + x));
                above = maximum (above,
                                 load (anneal_image_row (&highs, c, j) + x));
              }
            store (least + x, below);
            store (most + x, above);
          }
        anneal_row_pad (least, result.width, radius);
        anneal_row_pad (most, result.width, radius);
        for (int x = 0; x < result.width; x += LANES)
          {
            Floats below = splat (INFINITY), above = splat (-INFINITY);
            for (int i = x - radius; i <= x + radius; i++)
              {
                below = minimum (below, load (least + i));
                above = maximum (above, load (most + i));
              }
            PUT (&result, c, clamp (GET (&result, c), below, above));
          }
      }
}

INLINE Floats
shift_at (const float *shifts, Floats distance, float deviation)
{
  const Ints near
      = (distance > 0) & (distance < ANNEAL_UNCLIP_REACH * deviation);
  if (!any (near))
    return splat (0);
  const Floats position
      = only_if (near, distance
                           * ((float)ANNEAL_UNCLIP_POINTS / ANNEAL_UNCLIP_REACH
                              / deviation));
  const Ints index = to_ints (position);
  const Floats below = gather (shifts, index);
  return only_if (near,
                  deviation
                      * muladd (position - to_floats (index),
                                gather (shifts + 1, index) - below, below));
}

void
KERNEL (unclip) (const float *shifts, float black, float white,
                 const AnnealImage *image, AnnealRect part)
{
  const AnnealImage u = *image;
  for (int c = 0; c < u.channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      for (int x = part.x; x < anneal_rect_right (part); x += LANES)
        PUT (&u, c,
             GET (&u, c)
                 + (shift_at (shifts, 1 - GET (&u, c), white)
                    - shift_at (shifts, GET (&u, c), black)));
}
