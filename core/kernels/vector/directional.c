/* Directional diffusion, which samples between pixels.

   The four ways from a pixel are quarter turns of each other.  So the one that
   points right and down is found first, and its 4×4 bicubic weights serve all
   four, on windows that are the same in every lane: no gathers are needed. */
#include "core/kernels/vector/stencil.h"

#define WAYS 4

/* Keys's weights for the pixels at -1, 0, 1 and 2, for T from 0 to 1. */
INLINE void
cubic_weights (Floats t, Floats *weights)
{
  const Floats rest = 1 - t, both = -0.5f * t * rest;
  weights[0] = both * rest;
  weights[3] = both * t;
  weights[1] = muladd (weights[0], splat (-2), rest + weights[3]);
  weights[2] = muladd (weights[3], splat (-2), t + weights[0]);
}

typedef struct
{
  Floats x[4], y[4];
  Ints is_along; /* The structure; if not, the first way is across it. */
} FirstWay;

INLINE FirstWay
find_first_way (Floats ex, Floats ey)
{
  FirstWay way = { .is_along = ((Ints)ex ^ (Ints)ey) >= 0 };
  cubic_weights (absolute (choose (way.is_along, ex, ey)), way.x);
  cubic_weights (absolute (choose (way.is_along, ey, ex)), way.y);
  return way;
}

/* Where the pixel at I, J is among the weights of a way that is TURNS quarter
   turns from the first.  FALSE if it is outside them. */
INLINE gboolean
turn_back (int turns, int i, int j, int *column, int *row)
{
  *column = 1 + (int[]){ i, j, -i, -j }[turns];
  *row = 1 + (int[]){ j, -i, -j, i }[turns];
  return *column >= 0 && *row >= 0;
}

#define EACH_NEIGHBOUR(i, j)        \
  UNROLLED                          \
  for (int j = -2; (j) <= 2; (j)++) \
    UNROLLED                        \
  for (int i = -2; (i) <= 2; (i)++)

/* Adds (u(x + e) - u(x))² to SQUARES, for each way e. */
INLINE void
add_squares (const float *plane, const gssize *offsets, const Floats *weights,
             Floats *squares)
{
  const Floats centre = load (plane + offsets[2]);
  Floats sums[WAYS] = { 0 };
  EACH_NEIGHBOUR (i, j)
    if (i != 0 || j != 0)
      {
        const Floats difference = load (plane + offsets[j + 2] + i) - centre;
        int column, row;
        UNROLLED
        for (int way = 0; way < WAYS; way++)
          if (turn_back (way, i, j, &column, &row))
            sums[way]
                = muladd (difference, weights[4 * row + column], sums[way]);
      }
  UNROLLED
  for (int way = 0; way < WAYS; way++)
    squares[way] = muladd (sums[way], sums[way], squares[way]);
}

/* The share of the pixel at I, J in Σ G[way] (u(x + e) - u(x)). */
INLINE Floats
stencil_weight (const Floats *weights, const Floats *g, int i, int j)
{
  if (i == 0 && j == 0)
    return (weights[4 + 1] - 1) * ((g[0] + g[1]) + (g[2] + g[3]));
  Floats sum = splat (0);
  int column, row;
  UNROLLED
  for (int way = 0; way < WAYS; way++)
    if (turn_back (way, i, j, &column, &row))
      sum = muladd (g[way], weights[4 * row + column], sum);
  return sum;
}

/* The four ways make one stencil, which all the colours share. */
INLINE void
add_flows (const float *plane, gssize plane_stride, int colours,
           const gssize *offsets, const Floats *weights, const Floats *g,
           Floats *rates)
{
  EACH_NEIGHBOUR (i, j)
    {
      const Floats weight = stencil_weight (weights, g, i, j);
      UNROLLED
      for (int c = 0; c < colours; c++)
        rates[c] = muladd (
            weight, load (plane + c * plane_stride + offsets[j + 2] + i),
            rates[c]);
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
          const FirstWay first
              = find_first_way (GET (&orientation, 0), GET (&orientation, 1));
          Floats weights[16], g[WAYS] = { 0 };
          UNROLLED
          for (int i = 0; i < 16; i++)
            weights[i] = first.x[i % 4] * first.y[i / 4];
          for (int c = 0; c < u.channels; c++)
            add_squares (anneal_image_row (&smooth, c, 0) + x, offsets,
                         weights, g);
          UNROLLED
          for (int way = 0; way < WAYS; way++)
            g[way]
                = k.step
                  / muladd (g[way],
                            choose (way % 2 ? ~first.is_along : first.is_along,
                                    splat (k.along), splat (k.across)),
                            splat (1));
          Floats rates[ANNEAL_MAX_COLOURS] = { 0 };
          if (u.channels == 1)
            add_flows (u.data + x, u.plane_stride, 1, offsets, weights, g,
                       rates);
          else
            add_flows (u.data + x, u.plane_stride, 3, offsets, weights, g,
                       rates);
          for (int c = 0; c < u.channels; c++)
            PUT (&result, c, GET (&u, c) + rates[c]);
        }
    }
}
