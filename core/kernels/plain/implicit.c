#include "core/kernels/kernels.h"

#include <math.h>

static float *
sample_of (const AnnealImplicit *step, const AnnealImage *image, int c,
           int line, int i)
{
  return step->along_x ? anneal_image_row (image, c, line) + i
                       : anneal_image_row (image, c, i) + line;
}

/* m k / (|d| + ε)ᵖ between the samples I and I + 1; 0 at the line's end. */
static double
weight (const AnnealImplicit *step, const AnnealImage *from, int line, int i)
{
  const gboolean is_last
      = i + 1 == (step->along_x ? from->width : from->height);
  if (is_last && !step->below)
    return 0;
  double squares = 0;
  for (int c = 0; c < from->channels; c++)
    squares
        += pow ((double)(is_last ? *sample_of (step, step->below, c, line, 0)
                                 : *sample_of (step, from, c, line, i + 1))
                    - *sample_of (step, from, c, line, i),
                2);
  return exp2 ((double)step->log2_time)
         / pow (sqrt (squares / from->channels) + ANNEAL_IMPLICIT_EPSILON,
                step->p);
}

/* Thomas's algorithm.  Each pivot is kept as its excess over the weight to the
   next sample; the textbook form finds that by subtracting huge weights. */
typedef struct
{
  double excess, carried;
  double ratio, partial; /* x = partial + ratio × the next x. */
} Pivot;

static Pivot
first_pivot (const AnnealImplicit *step, int c, int line)
{
  const AnnealImage *above = step->above;
  return above ? (Pivot){ .excess = *sample_of (step, above,
                                                above->channels - 1, line, 0),
                          .carried = *sample_of (step, above, c, line, 0) }
               : (Pivot){ .excess = 1 };
}

static Pivot
next_pivot (Pivot last, double w, double u)
{
  const double ratio = w / (last.excess + w), y = u + last.carried;
  return (Pivot){ 1 + ratio * last.excess, ratio * y, ratio,
                  y / (last.excess + w) };
}

void
KERNEL (eliminate) (const AnnealImplicit *step, const AnnealImage *from,
                    const AnnealImage *next)
{
  for (int line = 0; line < from->width; line++)
    for (int c = 0; c < from->channels; c++)
      {
        Pivot pivot = first_pivot (step, c, line);
        for (int i = 0; i + 1 < from->height; i++)
          pivot = next_pivot (pivot, weight (step, from, line, i),
                              *sample_of (step, from, c, line, i));
        *sample_of (step, next, c, line, 0) = (float)pivot.carried;
        *sample_of (step, next, from->channels, line, 0) = (float)pivot.excess;
      }
}

static void
solve_line (const AnnealImplicit *step, const AnnealImage *from,
            const AnnealImage *to, int line, int length)
{
  g_autofree double *weights = g_new0 (double, length);
  g_autofree Pivot *pivots = g_new0 (Pivot, length);
  for (int i = 0; i < length; i++)
    weights[i] = weight (step, from, line, i);
  for (int c = 0; c < from->channels; c++)
    {
      const float first = *sample_of (step, from, c, line, 0);
      for (int i = 0; i < length; i++)
        pivots[i]
            = next_pivot (i ? pivots[i - 1] : first_pivot (step, c, line),
                          weights[i], *sample_of (step, from, c, line, i));
      double x = step->below ? *sample_of (step, step->below, c, line, 1) : 0;
      for (int i = length - 1; i >= 0; i--)
        {
          x = pivots[i].partial + pivots[i].ratio * x;
          *sample_of (step, to, c, line, i)
              = (float)(step->share * x
                        + (step->addend
                               ? *sample_of (step, step->addend, c, line, i)
                               : 0));
        }
      if (step->seam)
        {
          *sample_of (step, step->seam, c, line, 0) = first;
          *sample_of (step, step->seam, c, line, 1) = (float)x;
        }
    }
}

void
KERNEL (implicit) (const AnnealImplicit *step, const AnnealImage *from,
                   const AnnealImage *to, int first)
{
  const int length = step->along_x ? from->width : from->height,
            lines = step->along_x ? from->height : from->width;
  for (int line = first; line < MIN (first + ANNEAL_IMPLICIT_LINES, lines);
       line++)
    solve_line (step, from, to, line, length);
}
