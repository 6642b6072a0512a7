/* The steered kernels that sample between pixels. */
#include "core/kernels/vector/stencil.h"

typedef struct
{
  Ints corners[4];
  Floats right, down;
} Spot;

INLINE Ints
clamp_index (Floats index, int length)
{
  return to_ints (clamp (index, splat (0), splat ((float)(length - 1))));
}

/* Offsets stay relative to their pixel, so that rounding is the same wherever
   the tile starts. */
INLINE Spot
locate (const AnnealImage *image, int x, int y, Floats dx, Floats dy)
{
  const Floats left = to_floats (to_ints (dx + 1024) - 1024),
               top = to_floats (to_ints (dy + 1024) - 1024);
  const Floats column = left + to_floats (lane_numbers () + x),
               row = top + (float)y;
  const Ints x0 = clamp_index (column, image->width),
             x1 = clamp_index (column + 1, image->width);
  const Ints y0 = clamp_index (row, image->height) * (int)image->stride,
             y1 = clamp_index (row + 1, image->height) * (int)image->stride;
  return (Spot){ { y0 + x0, y0 + x1, y1 + x0, y1 + x1 }, dx - left, dy - top };
}

INLINE Floats
bilinear (const AnnealImage *image, int c, const Spot *spot)
{
  const float *plane = anneal_image_row (image, c, 0);
  const Floats nw = gather (plane, spot->corners[0]),
               sw = gather (plane, spot->corners[2]);
  const Floats upper
      = muladd (gather (plane, spot->corners[1]) - nw, spot->right, nw);
  const Floats lower
      = muladd (gather (plane, spot->corners[3]) - sw, spot->right, sw);
  return muladd (lower - upper, spot->down, upper);
}

/* FROM and ROOT are planes of one tile, and so have one stride. */
void
KERNEL (follow) (const AnnealCurves *curves, const AnnealImage *from,
                 const AnnealImage *root, const AnnealImage *to,
                 AnnealRect part)
{
  float *weights = anneal_thread_rows (curves->count),
        ways[2 * ANNEAL_DIRECTIONS][2], total = 0.5f;
  for (int i = 0; i < curves->count; i++)
    total += weights[i] = expf (-powf ((float)(i + 1) * curves->stride, 2)
                                / (2 * curves->variance));
  for (int way = 0; way < 2 * ANNEAL_DIRECTIONS; way++)
    {
      ways[way][0]
          = (float)(curves->stride * cos (G_PI * way / ANNEAL_DIRECTIONS));
      ways[way][1]
          = (float)(curves->stride * sin (G_PI * way / ANNEAL_DIRECTIONS));
    }
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int x = part.x; x < anneal_rect_right (part); x += LANES)
      {
        Floats sums[ANNEAL_MAX_COLOURS] = { 0 };
        for (int way = 0; way < 2 * ANNEAL_DIRECTIONS; way++)
          {
            const Floats ax = splat (ways[way][0]), ay = splat (ways[way][1]);
            Floats dx = splat (0), dy = dx,
                   t[3] = { GET (root, 0), GET (root, 1), GET (root, 2) };
            for (int i = 0; i < curves->count; i++)
              {
                /* The limits only keep what is in the padding harmless. */
                dx = clamp (muladd (t[0], ax, muladd (t[1], ay, dx)),
                            splat (-1000), splat (1000));
                dy = clamp (muladd (t[1], ax, muladd (t[2], ay, dy)),
                            splat (-1000), splat (1000));
                const Spot spot = locate (from, x, y, dx, dy);
                for (int c = 0; c < from->channels; c++)
                  sums[c] = muladd (bilinear (from, c, &spot) - GET (from, c),
                                    splat (weights[i]), sums[c]);
                for (int c = 0; c < 3 && i + 1 < curves->count; c++)
                  t[c] = bilinear (root, c, &spot);
              }
          }
        for (int c = 0; c < from->channels; c++)
          PUT (to, c,
               GET (from, c) + sums[c] / (2 * ANNEAL_DIRECTIONS * total));
      }
}

/* Keys's weights for the five pixels around an offset of at most 1.  With
   them, sampling needs no gathers. */
typedef struct
{
  Floats at[5];
} Weights;

INLINE Weights
cubic_weights (Floats offset)
{
  const Floats t = absolute (offset), rest = 1 - t;
  const Floats behind = -0.5f * t * rest * rest, beyond = -0.5f * t * t * rest;
  const Floats centre
      = muladd (muladd (t, splat (1.5f), splat (-2.5f)), t * t, splat (1));
  const Floats ahead = 1 - centre - behind - beyond;
  const Ints forwards = offset >= 0;
  return (Weights){
    { only_if (~forwards, beyond), choose (forwards, behind, ahead), centre,
      choose (forwards, ahead, behind), only_if (forwards, beyond) }
  };
}

/* u(x + e) - u(x) for e = (ex, ey), (-ex, -ey), (-ey, ex) and (ey, -ex). */
INLINE void
sample_four_ways (const AnnealImage *image, int c, int x, int y,
                  const Weights *wx, const Weights *wy, Floats *differences)
{
  const Floats centre = GET (image, c);
  for (int way = 0; way < 4; way++)
    differences[way] = splat (0);
  UNROLLED
  for (int j = 0; j < 5; j++)
    {
      const float *row
          = anneal_image_nearest_row (image, c, y + j - 2) + x - 2;
      Floats sums[4] = { 0 };
      UNROLLED
      for (int i = 0; i < 5; i++)
        {
          const Floats d = load (row + i) - centre;
          sums[0] = muladd (d, wx->at[i], sums[0]);
          sums[1] = muladd (d, wx->at[4 - i], sums[1]);
          sums[2] = muladd (d, wy->at[4 - i], sums[2]);
          sums[3] = muladd (d, wy->at[i], sums[3]);
        }
      differences[0] = muladd (sums[0], wy->at[j], differences[0]);
      differences[1] = muladd (sums[1], wy->at[4 - j], differences[1]);
      differences[2] = muladd (sums[2], wx->at[j], differences[2]);
      differences[3] = muladd (sums[3], wx->at[4 - j], differences[3]);
    }
}

void
KERNEL (directional) (const AnnealDirectional *step, const AnnealImage *from,
                      const AnnealImage *to, AnnealRect part)
{
  EACH_VECTOR (from, part)
    {
      const Weights wx = cubic_weights (GET (step->orientation, 0)),
                    wy = cubic_weights (GET (step->orientation, 1));
      Floats d[4], g[4] = { 0 };
      for (int c = 0; c < from->channels; c++)
        {
          sample_four_ways (step->smooth, c, x, y, &wx, &wy, d);
          for (int way = 0; way < 4; way++)
            g[way] = muladd (d[way], d[way], g[way]);
        }
      for (int way = 0; way < 4; way++)
        g[way]
            = step->step
              / muladd (g[way], splat (way < 2 ? step->along : step->across),
                        splat (1));
      for (int c = 0; c < from->channels; c++)
        {
          sample_four_ways (from, c, x, y, &wx, &wy, d);
          PUT (to, c,
               GET (from, c)
                   + (muladd (g[0], d[0], g[1] * d[1])
                      + muladd (g[2], d[2], g[3] * d[3])));
        }
    }
}
