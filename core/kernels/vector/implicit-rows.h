/* Rows are turned into lanes, a piece at a time, and solved there. */
#pragma once

#include "core/kernels/vector/thomas.h"

/* Each round moves one bit of a sample's row number into its lane number. */
INLINE void
transpose (Floats *m)
{
#if LANES == 8
  Floats a[LANES];
  UNROLLED
  for (int i = 0; i < LANES; i += 4)
    {
      const Floats low = _mm256_unpacklo_ps (m[i], m[i + 1]),
                   high = _mm256_unpackhi_ps (m[i], m[i + 1]),
                   next_low = _mm256_unpacklo_ps (m[i + 2], m[i + 3]),
                   next_high = _mm256_unpackhi_ps (m[i + 2], m[i + 3]);
      a[i] = _mm256_shuffle_ps (low, next_low, 0x44);
      a[i + 1] = _mm256_shuffle_ps (low, next_low, 0xee);
      a[i + 2] = _mm256_shuffle_ps (high, next_high, 0x44);
      a[i + 3] = _mm256_shuffle_ps (high, next_high, 0xee);
    }
  UNROLLED
  for (int i = 0; i < 4; i++)
    {
      m[i] = _mm256_permute2f128_ps (a[i], a[i + 4], 0x20);
      m[i + 4] = _mm256_permute2f128_ps (a[i], a[i + 4], 0x31);
    }
#else
  UNROLLED
  for (int round = 1; round < LANES; round *= 2)
    {
      Floats old[LANES];
      memcpy (old, m, sizeof old);
      UNROLLED
      for (int i = 0; i < LANES; i++)
        m[i] = interleave (old[i / 2], old[i / 2 + LANES / 2], i % 2);
    }
#endif
}

/* Rows are solved so many vectors at a time, which take turns at the divider.
   A piece of so many columns stays in the nearest cache once it is turned. */
#define ROW_GROUPS 2
#define ROWS (ROW_GROUPS * LANES)
#define PIECE 64

typedef struct
{
  const float *from[ROWS];
  float *to[ROWS]; /* NULL beyond the last row. */
  gssize from_planes, to_planes;
  int width;
  Lines piece, work;
} Rows;

/* The columns from LEFT on become the samples of the piece. */
INLINE void
turn_piece (const Rows *rows, int colours, int left)
{
  for (int c = 0; c < colours; c++)
    for (int group = 0; group < ROW_GROUPS; group++)
      for (int x = left; x < MIN (left + PIECE, rows->width); x += LANES)
        {
          Floats m[LANES];
          EACH_OF (LANES, i)
            {
              const float *from
                  = rows->from[group * LANES + i] + c * rows->from_planes + x;
              m[i] = load (from);
              __builtin_prefetch (from + 2 * PIECE);
            }
          transpose (m);
          EACH_OF (LANES, i)
            store (at (rows->piece, c, x - left + i, group), m[i]);
        }
}

/* The piece holds the changes of the columns from LEFT on. */
INLINE void
return_piece (const Rows *rows, int colours, int left, float share)
{
  for (int c = 0; c < colours; c++)
    for (int group = 0; group < ROW_GROUPS; group++)
      for (int x = left; x < MIN (left + PIECE, rows->width); x += LANES)
        {
          Floats m[LANES];
          EACH_OF (LANES, i)
            m[i] = load (at (rows->piece, c, x - left + i, group));
          transpose (m);
          EACH_OF (LANES, i)
            {
              const int y = group * LANES + i;
              if (!rows->to[y])
                break;
              const float *from = rows->from[y] + c * rows->from_planes + x;
              float *to = rows->to[y] + c * rows->to_planes + x;
              store (to, (load (from) + m[i]) * share);
              __builtin_prefetch (from - 2 * PIECE);
              __builtin_prefetch (to - 2 * PIECE, 1);
            }
        }
}

INLINE void
eliminate_pieces (Law law, int colours, const Rows *rows)
{
  const Lines piece = rows->piece, work = rows->work;
  Pivot pivots[ROW_GROUPS];
  EACH_OF (ROW_GROUPS, group)
    pivots[group] = load_pivot (NULL, colours, 0);
  for (int left = 0; left < rows->width; left += PIECE)
    {
      const int count = MIN (PIECE, rows->width - left);
      turn_piece (rows, colours, left);
      for (int i = left ? -1 : 0; i + 1 < count; i++)
        EACH_OF (ROW_GROUPS, group)
          advance (law, colours, &pivots[group], at (piece, 0, i, group), ROWS,
                   at (piece, 0, i + 1, group), ROWS,
                   at (work, 0, left + i, group), ROWS);
      memcpy (at (piece, 0, -1, 0), at (piece, 0, count - 1, 0),
              colours * ROWS * sizeof (float));
    }
  EACH_OF (ROW_GROUPS, group)
    advance (law, colours, &pivots[group], NULL, 0, NULL, 0,
             at (work, 0, rows->width - 1, group), ROWS);
}

INLINE void
solve_rows (const AnnealImplicit *step, int colours, const AnnealImage *from,
            const AnnealImage *to, int first)
{
  float *memory = anneal_thread_rows ((gssize)(from->width + PIECE + 1) * ROWS
                                      * (colours + 1));
  const Lines piece = { memory + ROWS * colours, ROWS * colours, ROWS },
              work = { at (piece, 0, PIECE, 0), ROWS * (colours + 1), ROWS };
  Rows rows = { .from_planes = from->plane_stride,
                .to_planes = to->plane_stride,
                .width = from->width,
                .piece = piece,
                .work = work };
  for (int y = 0; y < ROWS; y++)
    {
      rows.from[y] = anneal_image_nearest_row (from, 0, first + y);
      rows.to[y] = first + y < to->height ? anneal_image_row (to, 0, first + y)
                                          : NULL;
    }
  eliminate_pieces (law_of (step), colours, &rows);

  Floats change[ROW_GROUPS][ANNEAL_MAX_COLOURS] = { 0 };
  for (int left = (rows.width - 1) / PIECE * PIECE; left >= 0; left -= PIECE)
    {
      for (int x = MIN (left + PIECE, rows.width) - 1; x >= left; x--)
        EACH_OF (ROW_GROUPS, group)
          EACH_OF (colours, c)
            {
              change[group][c]
                  = muladd (load (at (work, colours, x, group)),
                            change[group][c], load (at (work, c, x, group)));
              store (at (piece, c, x - left, group), change[group][c]);
            }
      return_piece (&rows, colours, left, step->share);
    }
}
