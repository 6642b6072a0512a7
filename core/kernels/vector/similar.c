/* Two pixels weigh each other alike, so each weight is found once, for the
   offsets that point right or down.  A narrow column keeps the last rows of
   them in the nearest cache. */
#include "core/kernels/vector/stencil.h"

#define COLUMN 96
#define SEARCH ANNEAL_SEARCH_RADIUS
#define PATCH (2 * ANNEAL_PATCH_RADIUS + 1)
#define SIDE (2 * SEARCH + 1)
#define OFFSETS (SIDE * SIDE / 2)

/* Rows of weights start SEARCH before the column, and rows of differences a
   patch's radius before that. */
typedef float Line[COLUMN + 2 * ANNEAL_PAD];
typedef Line Weights[OFFSETS];

INLINE AnnealPoint
nth_offset (int n)
{
  return (AnnealPoint){ (n + SEARCH + 1) % SIDE - SEARCH,
                        (n + SEARCH + 1) / SIDE };
}

/* The squared differences of luminance, summed down a patch. */
INLINE void
sum_down (const AnnealImage *from, int left, int y, int width, Line *sums)
{
  const float *rows[PATCH + SEARCH];
  EACH_OF (PATCH + SEARCH, j)
    rows[j] = anneal_image_nearest_row (from, 0, y + j - ANNEAL_PATCH_RADIUS)
              + left;
  for (int x = 0; x < width; x += LANES)
    {
      Floats own[PATCH];
      EACH_OF (PATCH, j)
        own[j] = load (rows[j] + x);
      EACH_OF (OFFSETS, n)
        {
          const AnnealPoint to = nth_offset (n);
          const float *const *others = rows + to.y;
          Floats sum = splat (0);
          EACH_OF (PATCH, j)
            {
              const Floats d = load (afresh (others[j]) + x + to.x) - own[j];
              sum = j ? muladd (d, d, sum) : d * d;
            }
          store (sums[n] + x, sum);
        }
    }
}

INLINE void
weigh_row (const AnnealImage *from, int colours, const float *scales, int left,
           int y, int width, Line *weights)
{
  _Alignas(64) Weights sums;
  sum_down (from, left - ANNEAL_PATCH_RADIUS, y, width + PATCH - 1, sums);
  const float *rows[SEARCH + 1];
  EACH_OF (SEARCH + 1, j)
    rows[j] = anneal_image_nearest_row (from, 0, y + j) + left;
  for (int x = 0; x < width; x += LANES)
    EACH_OF (OFFSETS, n)
      {
        const AnnealPoint to = nth_offset (n);
        Floats patch = load (sums[n] + x);
        EACH_OF (PATCH - 1, i)
          patch += load (sums[n] + x + i + 1);
        Floats likeness = muladd (patch, splat (-scales[0]), splat (1));
        EACH_OF (colours - 1, c)
          {
            const gssize at = (c + 1) * from->plane_stride + x;
            const Floats d
                = load (rows[to.y] + at + to.x) - load (rows[0] + at);
            likeness = muladd (d * -scales[c + 1], d, likeness);
          }
        likeness = maximum (likeness, splat (0));
        store (weights[n] + x, (likeness * likeness) * (likeness * likeness));
      }
}

/* WEIGHTS are those of row Y, and of the rows above it. */
INLINE void
average_row (const AnnealImage *from, int colours, Line *const *weights,
             const AnnealImage *to, int left, int y, int width)
{
  const float *rows[SIDE];
  EACH_OF (SIDE, j)
    rows[j] = anneal_image_nearest_row (from, 0, y + j - SEARCH) + left;
  for (int x = 0; x < width; x += LANES)
    {
      Floats own[ANNEAL_MAX_COLOURS], sums[2][ANNEAL_MAX_COLOURS] = { 0 },
                                      totals[2] = { splat (1), splat (0) };
      EACH_OF (colours, c)
        own[c] = load (rows[SEARCH] + c * from->plane_stride + x);
      EACH_OF (OFFSETS, n)
        EACH_OF (2, back)
          {
            const AnnealPoint ahead = nth_offset (n);
            const int way = back ? -1 : 1;
            const Floats weight = load (weights[back * ahead.y][n] + SEARCH + x
                                        - back * ahead.x);
            const float *other
                = afresh (rows[SEARCH + way * ahead.y] + x) + way * ahead.x;
            EACH_OF (colours, c)
              sums[back][c] = muladd (
                  weight, load (other + c * from->plane_stride) - own[c],
                  sums[back][c]);
            totals[back] += weight;
          }
      const Floats inverse = 1 / (totals[0] + totals[1]);
      EACH_OF (colours, c)
        store (anneal_image_row (to, c, y) + left + x,
               muladd (sums[0][c] + sums[1][c], inverse, own[c]));
    }
}

INLINE void
average (AnnealImage from, int colours, const float *shared_scales,
         AnnealImage to, AnnealRect part)
{
  const float scales[] = { shared_scales[0], shared_scales[colours / 2],
                           shared_scales[colours - 1] };
  _Alignas(64) Weights ring[SEARCH + 1];
  for (int left = part.x; left < anneal_rect_right (part); left += COLUMN)
    {
      const int width = anneal_round_up (
          MIN (COLUMN, anneal_rect_right (part) - left), LANES);
      for (int y = part.y - SEARCH; y < anneal_rect_bottom (part); y++)
        {
          Line *weights[SEARCH + 1];
          EACH_OF (SEARCH + 1, j)
            weights[j] = ring[(y + 2 * SEARCH - j) % (SEARCH + 1)];
          weigh_row (&from, colours, scales, left - SEARCH, y,
                     width + 2 * SEARCH, weights[0]);
          if (y >= part.y)
            average_row (&from, colours, weights, &to, left, y, width);
        }
    }
}

void
KERNEL (similar) (const AnnealImage *from, const float *scales,
                  const AnnealImage *to, AnnealRect part)
{
  if (from->channels == 1)
    average (*from, 1, scales, *to, part);
  else
    average (*from, 3, scales, *to, part);
}
