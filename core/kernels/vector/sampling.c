/* Directional diffusion, which samples between pixels. */
#include "core/kernels/vector/stencil.h"

/* Keys's weights for the five pixels around an offset of at most 1.  With
   them, sampling needs no gathers. */
typedef struct
{
  Floats even[3],
      odd[3]; /* By distance: the parts that a mirror keeps, and turns over. */
} Weights;

INLINE Weights
cubic_weights (Floats offset)
{
  const Floats t = absolute (offset), rest = 1 - t;
  const Floats behind = -0.5f * t * rest * rest, beyond = -0.5f * t * t * rest;
  const Floats centre
      = muladd (muladd (t, splat (1.5f), splat (-2.5f)), t * t, splat (1));
  const Floats ahead = 1 - centre - behind - beyond,
               half = choose (offset >= 0, splat (0.5f), splat (-0.5f));
  return (Weights){ { centre, (ahead + behind) * 0.5f, beyond * 0.5f },
                    { splat (0), (ahead - behind) * half, beyond * half } };
}

/* The 5×5 window less its centre, folded about both axes: [odd along y][odd
 * along x]. */
typedef struct
{
  Floats parts[2][2][3][3];
} Folded;

INLINE Folded
fold_window (const float *const *rows, Floats centre)
{
  Folded folded;
  UNROLLED
  for (int j = 0; j < 3; j++)
    {
      Floats lines[2][5];
      UNROLLED
      for (int i = 0; i < 5; i++)
        {
          const Floats below = load (rows[2 + j] + i - 2),
                       above = load (rows[2 - j] + i - 2);
          lines[0][i]
              = j == 0 ? below - centre : (below + above) - (centre + centre);
          lines[1][i] = below - above;
        }
      UNROLLED
      for (int k = 0; k < 6; k++)
        {
          const int odd = k / 3, i = k % 3;
          folded.parts[odd][0][j][i]
              = i == 0 ? lines[odd][2] : lines[odd][2 + i] + lines[odd][2 - i];
          folded.parts[odd][1][j][i] = lines[odd][2 + i] - lines[odd][2 - i];
        }
    }
  return folded;
}

INLINE Floats
weigh (const Folded *window, const Weights *across, const Weights *down,
       int odd_x, int odd_y)
{
  const Floats *wx = odd_x ? across->odd : across->even,
               *wy = odd_y ? down->odd : down->even;
  Floats sum = splat (0);
  UNROLLED
  for (int j = odd_y; j < 3; j++)
    {
      const Floats *parts = window->parts[odd_y][odd_x][j];
      Floats line = muladd (parts[1], wx[1], parts[2] * wx[2]);
      if (!odd_x && j > 0)
        line = muladd (parts[0], wx[0], line);
      sum = j == odd_y ? line * wy[j] : muladd (line, wy[j], sum);
    }
  return sum;
}

/* u(x + e) - u(x) for e = (ex, ey), (-ex, -ey), (-ey, ex) and (ey, -ex). */
INLINE void
sample_four_ways (const float *plane, const gssize *offsets, const Weights *wx,
                  const Weights *wy, Floats *differences)
{
  const float *const rows[]
      = { plane + offsets[0], plane + offsets[1], plane + offsets[2],
          plane + offsets[3], plane + offsets[4] };
  const Folded w = fold_window (rows, load (rows[2]));
  const Floats along = weigh (&w, wx, wy, 0, 0) + weigh (&w, wx, wy, 1, 1),
               forwards = weigh (&w, wx, wy, 1, 0) + weigh (&w, wx, wy, 0, 1);
  const Floats across = weigh (&w, wy, wx, 0, 0) - weigh (&w, wy, wx, 1, 1),
               left = weigh (&w, wy, wx, 0, 1) - weigh (&w, wy, wx, 1, 0);
  differences[0] = along + forwards;
  differences[1] = along - forwards;
  differences[2] = across + left;
  differences[3] = across - left;
}

INLINE Floats
weight_at (const Weights *weights, int offset)
{
  return offset == 0  ? weights->even[0]
         : offset > 0 ? weights->even[offset] + weights->odd[offset]
                      : weights->even[-offset] - weights->odd[-offset];
}

/* Adds Σ G[way] (u(x + e) - u(x)) to RATES.  The four ways make one stencil,
   which all the colours share. */
INLINE void
add_flows (const float *plane, gssize plane_stride, int colours,
           const gssize *offsets, const Weights *wx, const Weights *wy,
           const Floats *g, Floats *rates)
{
  const Floats outflow = -((g[0] + g[1]) + (g[2] + g[3]));
  UNROLLED
  for (int j = -2; j <= 2; j++)
    {
      const Floats down[4]
          = { g[0] * weight_at (wy, j), g[1] * weight_at (wy, -j),
              g[2] * weight_at (wx, j), g[3] * weight_at (wx, -j) };
      UNROLLED
      for (int i = -2; i <= 2; i++)
        {
          Floats weight
              = muladd (down[0], weight_at (wx, i),
                        muladd (down[1], weight_at (wx, -i),
                                muladd (down[2], weight_at (wy, -i),
                                        down[3] * weight_at (wy, i))));
          if (i == 0 && j == 0)
            weight += outflow;
          UNROLLED
          for (int c = 0; c < colours; c++)
            rates[c] = muladd (
                weight, load (plane + c * plane_stride + offsets[j + 2] + i),
                rates[c]);
        }
    }
}

/* The images are planes of one tile, and so have one stride. */
void
KERNEL (directional) (const AnnealDirectional *step, const AnnealImage *from,
                      const AnnealImage *to, AnnealRect part)
{
  const AnnealDirectional k = *step;
  const AnnealImage u = *from, smooth = *k.smooth,
                    orientation = *k.orientation, result = *to;
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      gssize offsets[5];
      for (int j = 0; j < 5; j++)
        offsets[j] = anneal_image_nearest_row (&u, 0, y + j - 2) - u.data;
      for (int x = 0; x < u.width; x += LANES)
        {
          const Weights wx = cubic_weights (GET (&orientation, 0)),
                        wy = cubic_weights (GET (&orientation, 1));
          Floats d[4], g[4] = { 0 };
          for (int c = 0; c < u.channels; c++)
            {
              sample_four_ways (anneal_image_row (&smooth, c, 0) + x, offsets,
                                &wx, &wy, d);
              UNROLLED
              for (int way = 0; way < 4; way++)
                g[way] = muladd (d[way], d[way], g[way]);
            }
          UNROLLED
          for (int way = 0; way < 4; way++)
            g[way] = k.step
                     / muladd (g[way], splat (way < 2 ? k.along : k.across),
                               splat (1));
          Floats rates[ANNEAL_MAX_COLOURS] = { 0 };
          if (u.channels == 1)
            add_flows (u.data + x, u.plane_stride, 1, offsets, &wx, &wy, g,
                       rates);
          else
            add_flows (u.data + x, u.plane_stride, 3, offsets, &wx, &wy, g,
                       rates);
          for (int c = 0; c < u.channels; c++)
            PUT (&result, c, GET (&u, c) + rates[c]);
        }
    }
}
