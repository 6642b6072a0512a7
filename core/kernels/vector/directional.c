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

#define EACH_OFFSET(i) \
  UNROLLED             \
  for (int i = -2; (i) <= 2; (i)++)

#define COLOURS(c) EACH_OF (colours, c)

/* The compiler would keep each pixel's address on the stack, if it knew how
   these come about. */
INLINE void
point_at_colours (const float *row, gssize plane_stride, int colours,
                  const float **rows)
{
  COLOURS (c)
    {
      __asm__ volatile("" : "+r"(row) : : "memory");
      rows[c] = row;
      row += plane_stride;
    }
}

/* Σ over the colours of (u(x + e) - u(x))², for the way FIRST and the next:
   as many as there are registers for. */
INLINE void
find_squares (const float *const *window, gssize plane_stride, int colours,
              const Floats *weights, int first, Floats *squares)
{
  Floats sums[2][ANNEAL_MAX_COLOURS] = { 0 };
  EACH_OFFSET (j)
    {
      const float *rows[ANNEAL_MAX_COLOURS];
      point_at_colours (window[j + 2], plane_stride, colours, rows);
      EACH_OFFSET (i)
        {
          int column, row;
          UNROLLED
          for (int way = 0; way < 2; way++)
            if (turn_back (first + way, i, j, &column, &row))
              {
                COLOURS (c)
                  sums[way][c]
                      = muladd (load (rows[c] + i), weights[4 * row + column],
                                sums[way][c]);
              }
        }
    }
  UNROLLED
  for (int way = 0; way < 2; way++)
    {
      squares[first + way] = splat (0);
      COLOURS (c)
        squares[first + way]
            = muladd (sums[way][c], sums[way][c], squares[first + way]);
    }
}

/* The share of the pixel at I, J in Σ G[way] (u(x + e) - u(x)). */
INLINE Floats
stencil_weight (const Floats *weights, const Floats *g, int i, int j)
{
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
find_rates (const float *const *window, gssize plane_stride, int colours,
            const Floats *weights, const Floats *shared, Floats *rates)
{
  const Floats g[WAYS] = { shared[0], shared[1], shared[2], shared[3] };
  Floats sums[2][ANNEAL_MAX_COLOURS] = { 0 };
  EACH_OFFSET (j)
    {
      const float *rows[ANNEAL_MAX_COLOURS];
      point_at_colours (window[j + 2], plane_stride, colours, rows);
      EACH_OFFSET (i)
        {
          const Floats weight = stencil_weight (weights, g, i, j);
          COLOURS (c)
            sums[(i + j) & 1][c]
                = muladd (weight, load (rows[c] + i), sums[(i + j) & 1][c]);
        }
    }
  COLOURS (c)
    rates[c] = sums[0][c] + sums[1][c];
}

/* Each stage waits for the one before, so this many vectors take turns. */
#define AT_ONCE 8

typedef struct
{
  Floats weights[16]; /* The centre's is less 1, for u(x). */
  Floats g[WAYS];
} Ways;

INLINE void
point_at_window (const AnnealImage *image, int x, int y, const float **rows)
{
  UNROLLED
  for (int j = 0; j < 5; j++)
    rows[j] = anneal_image_nearest_row (image, 0, y + j - 2) + x;
}

INLINE void
step_colours (AnnealDirectional k, AnnealImage u, AnnealImage result,
              int colours, AnnealRect part)
{
  const AnnealImage smooth = *k.smooth, orientation = *k.orientation;
  Ways *const all
      = (Ways *)anneal_thread_rows (AT_ONCE * sizeof (Ways) / sizeof (float));
  const float *rows[5];
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int left = 0; left < u.width; left += AT_ONCE * LANES)
      {
        const int right = MIN (left + AT_ONCE * LANES, u.width);
        Ints is_along[AT_ONCE];
        for (int x = left, n = 0; x < right; x += LANES, n++)
          {
            const FirstWay first = find_first_way (GET (&orientation, 0),
                                                   GET (&orientation, 1));
            is_along[n] = first.is_along;
            UNROLLED
            for (int i = 0; i < 16; i++)
              all[n].weights[i]
                  = i == 4 + 1 ? muladd (first.x[1], first.y[1], splat (-1))
                               : first.x[i % 4] * first.y[i / 4];
          }
        for (int x = left, n = 0; x < right; x += LANES, n++)
          {
            Floats squares[WAYS];
            point_at_window (&smooth, x, y, rows);
            find_squares (rows, smooth.plane_stride, colours, all[n].weights,
                          0, squares);
            find_squares (rows, smooth.plane_stride, colours, all[n].weights,
                          2, squares);
            UNROLLED
            for (int way = 0; way < WAYS; way++)
              all[n].g[way]
                  = k.step
                    / muladd (squares[way],
                              choose (way % 2 ? ~is_along[n] : is_along[n],
                                      splat (k.along), splat (k.across)),
                              splat (1));
          }
        for (int x = left, n = 0; x < right; x += LANES, n++)
          {
            Floats rates[ANNEAL_MAX_COLOURS];
            point_at_window (&u, x, y, rows);
            find_rates (rows, u.plane_stride, colours, all[n].weights,
                        all[n].g, rates);
            UNROLLED
            for (int c = 0; c < colours; c++)
              PUT (&result, c, GET (&u, c) + rates[c]);
          }
      }
}

void
KERNEL (directional) (const AnnealDirectional *step, const AnnealImage *from,
                      const AnnealImage *to, AnnealRect part)
{
  if (from->channels == 1)
    step_colours (*step, *from, *to, 1, part);
  else
    step_colours (*step, *from, *to, 3, part);
}
