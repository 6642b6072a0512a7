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

/* With z = 1 / w: r = 1 / (1 + e z) and e' = 1 + r e, as in the plain twin.
   LAG is the sum of u - uᵢ over the samples that have been folded in. */
INLINE void
eliminate (const AnnealImplicit *step, int colours, Lines from, Lines work,
           int length, int groups)
{
  const Floats p = splat (step->p), time = splat (-step->log2_time);
  Floats excess[GROUPS], lag[GROUPS][ANNEAL_MAX_COLOURS] = { 0 };
  for (int group = 0; group < GROUPS; group++)
    excess[group] = splat (1);
  for (int i = 0; i < length; i++)
    for (int group = 0; group < groups; group++)
      {
        Floats d[ANNEAL_MAX_COLOURS], squares = splat (0);
        for (int c = 0; c < colours; c++)
          {
            d[c] = load (at (from, c, MIN (i + 1, length - 1), group))
                   - load (at (from, c, i, group));
            squares = muladd (d[c], d[c], squares);
          }
        const Floats norm = colours == 1 ? absolute (d[0])
                                         : square_root (squares * (1 / 3.0f));
        const Floats exponent
            = muladd (log_two (norm + ANNEAL_IMPLICIT_EPSILON), p, time);
        const Floats z = i + 1 < length
                             ? power_of_two (minimum (exponent, splat (60)))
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

/* Turns the rows from FIRST on into LINES, or back again if RETURNING. */
INLINE void
turn (const AnnealImage *image, int first, Lines lines, gboolean returning,
      gboolean adds)
{
  for (int c = 0; c < image->channels; c++)
    for (int x = 0; x < image->width; x += 4)
      for (int y = 0; y < LINES; y += 4)
        {
          Four m[4], *rows[4];
          UNROLLED
          for (int i = 0; i < 4; i++)
            {
              rows[i]
                  = (Four *)(anneal_image_nearest_row (image, c, first + y + i)
                             + x);
              m[i] = returning ? *(Four *)(at (lines, c, x + i, 0) + y)
                               : *rows[i];
            }
          transpose (m);
          UNROLLED
          for (int i = 0; i < 4; i++)
            if (!returning)
              *(Four *)(at (lines, c, x + i, 0) + y) = m[i];
            else if (first + y + i < image->height)
              *rows[i] = adds ? *rows[i] + m[i] : m[i];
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
