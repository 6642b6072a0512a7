/* Works on a few rows of one column of lanes at a time, copied to the stack,
   so that every offset finds them in the nearest cache. */
#include "core/kernels/vector/stencil.h"

#define ROWS 32
#define PATCH (2 * ANNEAL_PATCH_RADIUS + 1)
#define REACH (ANNEAL_SEARCH_RADIUS + ANNEAL_PATCH_RADIUS)
#define WIDTH (LANES + 2 * 8)

typedef struct
{
  _Alignas(64) float samples[ANNEAL_MAX_COLOURS][ROWS + 2 * REACH][WIDTH];
  Floats sums[ROWS][ANNEAL_MAX_COLOURS + 1];
} Column;

INLINE Floats
at (const Column *column, int c, int x, int y)
{
  return load (&column->samples[c][y + REACH][x + REACH]);
}

INLINE void
add_offset (Column *column, int colours, const float *scales, int rows, int dx,
            int dy)
{
  Floats lines[ROWS + PATCH];
  for (int y = -ANNEAL_PATCH_RADIUS; y < rows + ANNEAL_PATCH_RADIUS; y++)
    {
      Floats sum = splat (0);
      UNROLLED
      for (int i = -ANNEAL_PATCH_RADIUS; i <= ANNEAL_PATCH_RADIUS; i++)
        {
          const Floats d
              = at (column, 0, i + dx, y + dy) - at (column, 0, i, y);
          sum = muladd (d, d, sum);
        }
      lines[y + ANNEAL_PATCH_RADIUS] = sum;
    }
  for (int y = 0; y < rows; y++)
    {
      Floats patch = lines[y], d[ANNEAL_MAX_COLOURS];
      UNROLLED
      for (int j = 1; j < PATCH; j++)
        patch += lines[y + j];
      Floats likeness = muladd (patch, splat (-scales[0]), splat (1));
      for (int c = 0; c < colours; c++)
        d[c] = at (column, c, dx, y + dy) - at (column, c, 0, y);
      for (int c = 1; c < colours; c++)
        likeness = muladd (d[c] * -scales[c], d[c], likeness);
      likeness = maximum (likeness, splat (0));
      const Floats weight = (likeness * likeness) * (likeness * likeness);
      for (int c = 0; c < colours; c++)
        column->sums[y][c] = muladd (weight, d[c], column->sums[y][c]);
      column->sums[y][colours] += weight;
    }
}

INLINE void
average (const AnnealImage *from, int colours, const float *shared_scales,
         const AnnealImage *to, AnnealRect part)
{
  const float scales[] = { shared_scales[0], shared_scales[colours / 2],
                           shared_scales[colours - 1] };
  Column column;
  for (int top = part.y; top < anneal_rect_bottom (part); top += ROWS)
    for (int x = part.x; x < anneal_rect_right (part); x += LANES)
      {
        const int rows = MIN (ROWS, anneal_rect_bottom (part) - top);
        for (int c = 0; c < colours; c++)
          for (int y = 0; y < rows + 2 * REACH; y++)
            memcpy (column.samples[c][y],
                    anneal_image_nearest_row (from, c, top + y - REACH) + x
                        - REACH,
                    sizeof (float) * (LANES + 2 * REACH));
        memset (column.sums, 0, sizeof column.sums);
        for (int dy = -ANNEAL_SEARCH_RADIUS; dy <= ANNEAL_SEARCH_RADIUS; dy++)
          for (int dx = -ANNEAL_SEARCH_RADIUS; dx <= ANNEAL_SEARCH_RADIUS;
               dx++)
            add_offset (&column, colours, scales, rows, dx, dy);
        for (int c = 0; c < colours; c++)
          for (int y = top; y < top + rows; y++)
            PUT (to, c,
                 at (&column, c, 0, y - top)
                     + column.sums[y - top][c]
                           / column.sums[y - top][colours]);
      }
}

void
KERNEL (similar) (const AnnealImage *from, const float *scales,
                  const AnnealImage *to, AnnealRect part)
{
  if (from->channels == 1)
    average (from, 1, scales, to, part);
  else
    average (from, 3, scales, to, part);
}
