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

/* With z = 1 / w: r = 1 / (1 + e z) and e' = 1 + r e, as in the plain twin.
   LAG is the sum of u - uᵢ over the samples that have been folded in. */
INLINE void
eliminate (const AnnealImplicit *step, int colours, Lines from, Lines work,
           int length, int groups)
{
  const float p = step->p, log2_time = step->log2_time,
              rate = exp2f (-log2_time);
  Floats excess[GROUPS], lag[GROUPS][ANNEAL_MAX_COLOURS] = { 0 };
  for (int group = 0; group < GROUPS; group++)
    excess[group] = splat (1);
  for (int i = 0; i < length; i++)
    for (int group = 0; group < groups; group++)
      {
        if (group == 0)
          prefetch (from, colours, MIN (i + LOOK_AHEAD, length - 1));
        Floats d[ANNEAL_MAX_COLOURS], squares = splat (0);
        for (int c = 0; c < colours; c++)
          {
            d[c] = load (at (from, c, MIN (i + 1, length - 1), group))
                   - load (at (from, c, i, group));
            squares = muladd (d[c], d[c], squares);
          }
        const Floats norm = colours == 1 ? absolute (d[0])
                                         : square_root (squares * (1 / 3.0f));
        const Floats z = i + 1 < length
                             ? resistance (norm + ANNEAL_IMPLICIT_EPSILON, p,
                                           log2_time, rate)
                             : splat (1e18f);
        const Floats ratio = 1 / muladd (excess[group], z, splat (1));
        store (at (work, colours, i, group), ratio);
        for (int c = 0; c < colours; c++)
          {
            store (at (work, c, i, group),
                   ratio * muladd (lag[group][c], z, d[c]));
            lag[group][c]
                = ratio * muladd (-excess[group], d[c], lag[group][c]);
          }
        excess[group] = muladd (ratio, excess[group], splat (1));
      }
}

INLINE void
solve (const AnnealImplicit *step, int colours, Lines from, Lines to,
       gboolean adds, Lines work, int length, int groups)
{
  const Floats share = splat (step->share);
  Floats change[GROUPS][ANNEAL_MAX_COLOURS] = { 0 };
  eliminate (step, colours, from, work, length, groups);
  for (int i = length - 1; i >= 0; i--)
    for (int group = 0; group < groups; group++)
      for (int c = 0; c < colours; c++)
        {
          if (group == 0 && c == 0)
            {
              prefetch (from, colours, MAX (i - LOOK_AHEAD, 0));
              prefetch (to, colours, MAX (i - LOOK_AHEAD, 0));
            }
          change[group][c]
              = muladd (load (at (work, colours, i, group)), change[group][c],
                        load (at (work, c, i, group)));
          const Floats x = load (at (from, c, i, group)) + change[group][c];
          store (at (to, c, i, group),
                 muladd (x, share,
                         adds ? load (at (to, c, i, group)) : splat (0)));
        }
}

static void
solve_colours (const AnnealImplicit *step, int colours, Lines from, Lines to,
               gboolean adds, Lines work, int length, int groups)
{
  if (colours == 1)
    solve (step, 1, from, to, adds, work, length, groups);
  else
    solve (step, 3, from, to, adds, work, length, groups);
}

typedef float Four __attribute__ ((vector_size (16), aligned (4)));

INLINE void
transpose (Four *m)
{
  const Four a = { m[0][0], m[1][0], m[0][1], m[1][1] },
             b = { m[0][2], m[1][2], m[0][3], m[1][3] };
  const Four c = { m[2][0], m[3][0], m[2][1], m[3][1] },
             d = { m[2][2], m[3][2], m[2][3], m[3][3] };
  m[0] = (Four){ a[0], a[1], c[0], c[1] };
  m[1] = (Four){ a[2], a[3], c[2], c[3] };
  m[2] = (Four){ b[0], b[1], d[0], d[1] };
  m[3] = (Four){ b[2], b[3], d[2], d[3] };
}

/* Columns; as lines, so many stay in the nearest cache. */
#define TURNED_AT_ONCE 64

/* Turns the rows from FIRST on into LINES, or back again if RETURNING. */
INLINE void
turn (const AnnealImage *image, int first, Lines lines, gboolean returning,
      gboolean adds)
{
  const int count = MIN (LINES, image->height - first);
  for (int c = 0; c < image->channels; c++)
    {
      float *rows[LINES];
      for (int y = 0; y < LINES; y++)
        rows[y] = anneal_image_nearest_row (image, c, first + y);
      for (int left = 0, width = image->width; left < width;
           left += TURNED_AT_ONCE)
        for (int y = 0; y < LINES; y += 4)
          for (int x = left; x < MIN (left + TURNED_AT_ONCE, width); x += 4)
            {
              Four m[4];
              UNROLLED
              for (int i = 0; i < 4; i++)
                m[i] = *(Four *)(returning ? at (lines, c, x + i, 0) + y
                                           : rows[y + i] + x);
              transpose (m);
              UNROLLED
              for (int i = 0; i < 4; i++)
                {
                  Four *row = (Four *)(rows[y + i] + x);
                  if (!returning)
                    *(Four *)(at (lines, c, x + i, 0) + y) = m[i];
                  else if (y + i < count)
                    *row = adds ? *row + m[i] : m[i];
                }
            }
    }
}

void
KERNEL (implicit) (const AnnealImplicit *step, const AnnealImage *from,
                   const AnnealImage *to, int first)
{
  const int colours = from->channels,
            length = step->along_x ? from->width : from->height;
  const gssize room = anneal_round_up (length, 4);
  float *memory = anneal_thread_rows (room * LINES * (2 * colours + 1));
  const Lines work = { memory, LINES * (colours + 1), LINES };
  if (step->along_x)
    {
      const Lines turned
          = { memory + room * work.stride, LINES * colours, LINES };
      turn (from, first, turned, FALSE, FALSE);
      solve_colours (step, colours, turned, turned, FALSE, work, length,
                     GROUPS);
      turn (to, first, turned, TRUE, step->adds);
    }
  else
    solve_colours (
        step, colours,
        (Lines){ from->data + first, from->stride, from->plane_stride },
        (Lines){ to->data + first, to->stride, to->plane_stride }, step->adds,
        work, length,
        MIN (anneal_divide_up (from->width - first, LANES), GROUPS));
}
