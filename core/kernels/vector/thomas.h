/* Thomas's algorithm, with one line in each lane.  The unknown is the change x
   - u, which is small where the weights are sensitive, so that rounding is
   small there too. */
#pragma once

#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

/* Sample I of every line is a row of floats, in each channel. */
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

/* Above this, z changes nothing that a float can show. */
#define LARGEST_LOG2_Z 60

typedef struct
{
  float p, log2_time, rate;
  int whole; /* P, if that is 0, 1, 2 or 3; or else -1. */
} Law;

#define USUAL_P 3

INLINE Law
law_of (const AnnealImplicit *step)
{
  const int whole = (int)step->p;
  return (Law){ step->p, step->log2_time, exp2f (-step->log2_time),
                (float)whole == step->p && whole <= 3 ? whole : -1 };
}

/* z = 1 / w = BASEᵖ / (m k).  A whole p needs no logarithm. */
INLINE Floats
resistance (Floats base, Law law)
{
  const Floats largest = splat ((float)(1ULL << LARGEST_LOG2_Z));
  if (G_LIKELY (law.whole == USUAL_P))
    return minimum (base * law.rate * (base * base), largest);
  if (law.whole < 0)
    return power_of_two (minimum (
        muladd (log_two (base), splat (law.p), splat (-law.log2_time)),
        splat (LARGEST_LOG2_Z)));
  return minimum (law.whole == 0
                      ? splat (law.rate)
                      : law.rate * (law.whole == 1 ? base : base * base),
                  largest);
}

/* What elimination carries down a line.  LAG is the sum of u - uᵢ over the
   samples that have been folded in. */
typedef struct
{
  Floats lag[ANNEAL_MAX_COLOURS], excess;
} Pivot;

/* With z = 1 / w: r = 1 / (1 + e z) and e' = 1 + r e, as in the plain twin.
   A change is then WORK's colour plus r, which follows, times the next. */
INLINE void
advance (Law law, int colours, Pivot *pivot, const float *here, gssize planes,
         const float *next, gssize next_planes, float *work,
         gssize work_planes)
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
  const Floats z = next ? resistance (norm + ANNEAL_IMPLICIT_EPSILON, law)
                        : splat (1e18f);
  const Floats ratio = 1 / muladd (pivot->excess, z, splat (1));
  if (work)
    store (work + colours * work_planes, ratio);
  UNROLLED
  for (int c = 0; c < colours; c++)
    {
      if (work)
        store (work + c * work_planes,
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
