/* Each lane solves one line.  The unknown is the change x - u, which is small
   where the weights are sensitive, so that rounding is small there too. */
#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

#define LINES ANNEAL_IMPLICIT_LINES
#define GROUPS (LINES / LANES)

/* Sample I of every line is a row of LINES floats, in each channel. */
typedef struct
{
  float *data;
  gssize stride, plane_stride;
} Lines;

INLINE float *
at (Lines lines, int c, int i, int group)
{
  return lines.data + c * lines.plane_stride + i * lines.stride
         + group * LANES;
}

/* A column's samples are a row apart, further than a processor looks ahead. */
#define LOOK_AHEAD 12

INLINE void
prefetch (Lines lines, int colours, int i)
{
  for (int c = 0; c < colours; c++)
    for (int lane = 0; lane < LINES; lane += 16)
      __builtin_prefetch (at (lines, c, i, 0) + lane);
}

/* Above this, z changes nothing that a float can show. */
#define LARGEST_LOG2_Z 60

/* z = 1 / w = BASEᵖ / (m k).  The usual whole p needs no logarithm. */
INLINE Floats
resistance (Floats base, float p, float log2_time, float rate)
{
  const int whole = (int)p;
  if ((float)whole != p || whole > 3)
    return power_of_two (
        minimum (muladd (log_two (base), splat (p), splat (-log2_time)),
                 splat (LARGEST_LOG2_Z)));
  const Floats square = base * base;
  Floats z = whole & 1 ? base * rate : splat (rate);
  if (whole & 2)
    z *= square;
  return minimum (z, splat ((float)(1ULL << LARGEST_LOG2_Z)));
}

/* What elimination carries down a line.  LAG is the sum of u - uᵢ over the
   samples that have been folded in. */
typedef struct
{
  Floats lag[ANNEAL_MAX_COLOURS], excess;
} Pivot;

typedef struct
{
  float p, log2_time, rate;
} Law;

INLINE Law
law_of (const AnnealImplicit *step)
{
  return (Law){ step->p, step->log2_time, exp2f (-step->log2_time) };
}

/* With z = 1 / w: r = 1 / (1 + e z) and e' = 1 + r e, as in the plain twin.
   A change is then WORK's colour plus r, which follows, times the next. */
INLINE void
advance (Law law, int colours, Pivot *pivot, const float *here, gssize planes,
         const float *next, gssize next_planes, float *work)
{
  Floats d[ANNEAL_MAX_COLOURS], squares = splat (0);
  UNROLLED
  for (int c = 0; c < colours; c++)
    {
      d[c] = next ? load (next + c * next_planes) - load (here + c * planes)
                  : splat (0);
      squares = muladd (d[c], d[c], squares);
    }
  const Floats norm
      = colours == 1 ? absolute (d[0]) : square_root (squares * (1 / 3.0f));
  const Floats z = next ? resistance (norm + ANNEAL_IMPLICIT_EPSILON, law.p,
                                      law.log2_time, law.rate)
                        : splat (1e18f);
  const Floats ratio = 1 / muladd (pivot->excess, z, splat (1));
  if (work)
    store (work + (gssize)colours * LINES, ratio);
  UNROLLED
  for (int c = 0; c < colours; c++)
    {
      if (work)
        store (work + (gssize)c * LINES,
               ratio * muladd (pivot->lag[c], z, d[c]));
      pivot->lag[c] = ratio * muladd (-pivot->excess, d[c], pivot->lag[c]);
    }
  pivot->excess = muladd (ratio, pivot->excess, splat (1));
}

INLINE Pivot
load_pivot (const AnnealImage *row, int colours, int x)
{
  Pivot pivot = { .excess = splat (1) };
  if (!row)
    return pivot;
  UNROLLED
  for (int c = 0; c < colours; c++)
    pivot.lag[c] = load (anneal_image_row (row, c, 0) + x);
  pivot.excess = load (anneal_image_row (row, colours, 0) + x);
  return pivot;
}

INLINE void
store_pivot (const AnnealImage *row, int colours, int x, Pivot pivot)
{
  UNROLLED
  for (int c = 0; c < colours; c++)
    store (anneal_image_row (row, c, 0) + x, pivot.lag[c]);
  store (anneal_image_row (row, colours, 0) + x, pivot.excess);
}

/* Row by row, as memory likes it. */
INLINE void
eliminate_rows (const AnnealImplicit *step, int colours, AnnealImage from,
                AnnealImage next)
{
  const Law law = law_of (step);
  for (int x = 0; x < from.width; x += LANES)
    store_pivot (&next, colours, x, load_pivot (step->above, colours, x));
  for (int y = 0; y + 1 < from.height; y++)
    for (int x = 0; x < from.width; x += LANES)
      {
        const float *here = anneal_image_row (&from, 0, y) + x;
        Pivot pivot = load_pivot (&next, colours, x);
        advance (law, colours, &pivot, here, from.plane_stride,
                 here + from.stride, from.plane_stride, NULL);
        store_pivot (&next, colours, x, pivot);
      }
}

void
KERNEL (eliminate) (const AnnealImplicit *step, const AnnealImage *from,
                    const AnnealImage *next)
{
  if (from->channels == 1)
    eliminate_rows (step, 1, *from, *next);
  else
    eliminate_rows (step, 3, *from, *next);
}

/* The lines of one call.  Those of ADDEND, BELOW and SEAM may have no data. */
typedef struct
{
  Lines from, to, addend, below, seam, work;
  int first, length, groups;
} System;

INLINE void
eliminate_lines (const AnnealImplicit *step, int colours, System s)
{
  const Law law = law_of (step);
  Pivot pivots[GROUPS];
  for (int group = 0; group < s.groups; group++)
    pivots[group] = load_pivot (step->above, colours, s.first + group * LANES);
  for (int i = 0; i + 1 < s.length; i++)
    {
      prefetch (s.from, colours, MIN (i + LOOK_AHEAD, s.length - 1));
      for (int group = 0; group < s.groups; group++)
        advance (law, colours, &pivots[group], at (s.from, 0, i, group),
                 s.from.plane_stride, at (s.from, 0, i + 1, group),
                 s.from.plane_stride, at (s.work, 0, i, group));
    }
  for (int group = 0; group < s.groups; group++)
    advance (law, colours, &pivots[group], at (s.from, 0, s.length - 1, group),
             s.from.plane_stride,
             s.below.data ? at (s.below, 0, 0, group) : NULL,
             s.below.plane_stride, at (s.work, 0, s.length - 1, group));
}

/* A seam holds the old values of a band's first row, and their changes. */
INLINE void
solve (const AnnealImplicit *step, int colours, System s)
{
  const Floats share = splat (step->share);
  Floats change[GROUPS][ANNEAL_MAX_COLOURS] = { 0 };
  eliminate_lines (step, colours, s);
  for (int group = 0; group < s.groups; group++)
    for (int c = 0; c < colours; c++)
      {
        if (s.below.data)
          change[group][c] = load (at (s.below, c, 1, group));
        if (s.seam.data)
          store (at (s.seam, c, 0, group), load (at (s.from, c, 0, group)));
      }
  for (int i = s.length - 1; i >= 0; i--)
    {
      prefetch (s.addend.data ? s.addend : s.to, colours,
                MAX (i - LOOK_AHEAD, 0));
      for (int group = 0; group < s.groups; group++)
        {
          const Floats ratio = load (at (s.work, colours, i, group));
          UNROLLED
          for (int c = 0; c < colours; c++)
            {
              change[group][c] = muladd (ratio, change[group][c],
                                         load (at (s.work, c, i, group)));
              store (
                  at (s.to, c, i, group),
                  muladd (load (at (s.from, c, i, group)) + change[group][c],
                          share,
                          s.addend.data ? load (at (s.addend, c, i, group))
                                        : splat (0)));
            }
        }
    }
  for (int group = 0; s.seam.data && group < s.groups; group++)
    for (int c = 0; c < colours; c++)
      store (at (s.seam, c, 1, group), change[group][c]);
}

static void
solve_colours (const AnnealImplicit *step, int colours, const System *system)
{
  if (colours == 1)
    solve (step, 1, *system);
  else
    solve (step, 3, *system);
}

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

/* Columns; as lines, so many stay in the nearest cache. */
#define TURNED_AT_ONCE 64

/* Turns the rows from FIRST on into LINES, or back again if RETURNING. */
INLINE void
turn (const AnnealImage *image, int first, Lines lines, gboolean returning)
{
  const int count = MIN (LINES, image->height - first);
  for (int c = 0; c < image->channels; c++)
    {
      float *rows[LINES];
      for (int y = 0; y < LINES; y++)
        rows[y] = anneal_image_nearest_row (image, c, first + y);
      for (int left = 0, width = image->width; left < width;
           left += TURNED_AT_ONCE)
        for (int y = 0; y < LINES; y += LANES)
          for (int x = left; x < MIN (left + TURNED_AT_ONCE, width);
               x += LANES)
            {
              Floats m[LANES];
              UNROLLED
              for (int i = 0; i < LANES; i++)
                m[i] = load (returning ? at (lines, c, x + i, 0) + y
                                       : rows[y + i] + x);
              transpose (m);
              UNROLLED
              for (int i = 0; i < LANES; i++)
                if (!returning)
                  store (at (lines, c, x + i, 0) + y, m[i]);
                else if (y + i < count)
                  store (rows[y + i] + x, m[i]);
            }
    }
}

static Lines
columns_of (const AnnealImage *image, int first)
{
  return image ? (Lines){ image->data + first, image->stride,
                          image->plane_stride }
               : (Lines){ 0 };
}

void
KERNEL (implicit) (const AnnealImplicit *step, const AnnealImage *from,
                   const AnnealImage *to, int first)
{
  const int colours = from->channels,
            length = step->along_x ? from->width : from->height;
  const gssize room = anneal_round_up (length, LANES);
  float *memory = anneal_thread_rows (room * LINES * (2 * colours + 1));
  const Lines work = { memory, LINES * (colours + 1), LINES };
  if (step->along_x)
    {
      const Lines turned
          = { memory + room * work.stride, LINES * colours, LINES };
      turn (from, first, turned, FALSE);
      solve_colours (step, colours,
                     &(System){ turned, turned, .work = work, .length = length,
                                .groups = GROUPS });
      turn (to, first, turned, TRUE);
    }
  else
    solve_colours (
        step, colours,
        &(System){
            columns_of (from, first), columns_of (to, first),
            columns_of (step->addend, first), columns_of (step->below, first),
            columns_of (step->seam, first), work, first, length,
            MIN (anneal_divide_up (from->width - first, LANES), GROUPS) });
}
