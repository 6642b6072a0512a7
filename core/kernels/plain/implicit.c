#include "core/kernels/kernels.h"

#include <math.h>

static float *
sample_of (const AnnealImplicit *step, const AnnealImage *image, int c,
           int line, int i)
{
  return step->along_x ? anneal_image_row (image, c, line) + i
                       : anneal_image_row (image, c, i) + line;
}

/* m k / (|d| + ε)ᵖ between the samples I and I + 1. */
static double
weight (const AnnealImplicit *step, const AnnealImage *from, int line, int i)
{
  double squares = 0;
  for (int c = 0; c < from->channels; c++)
    squares += pow ((double)*sample_of (step, from, c, line, i + 1)
                        - *sample_of (step, from, c, line, i),
                    2);
  return exp2 ((double)step->log2_time)
         / pow (sqrt (squares / from->channels) + ANNEAL_IMPLICIT_EPSILON,
                step->p);
}

/* Thomas's algorithm.  Each pivot is kept as its excess over the weight to the
   next sample; the textbook form finds that by subtracting huge weights. */
void
KERNEL (implicit) (const AnnealImplicit *step, const AnnealImage *from,
                   const AnnealImage *to, int first)
{
  const int length = step->along_x ? from->width : from->height,
            lines = step->along_x ? from->height : from->width;
  g_autofree double *ratios = g_new0 (double, length),
                    *partial = g_new0 (double, length);
  for (int line = first; line < MIN (first + ANNEAL_IMPLICIT_LINES, lines);
       line++)
    for (int c = 0; c < from->channels; c++)
      {
        double excess = 1, carried = 0, x = 0;
        for (int i = 0; i < length; i++)
          {
            const double w = i + 1 < length ? weight (step, from, line, i) : 0;
            const double y = *sample_of (step, from, c, line, i) + carried;
            ratios[i] = w / (excess + w);
            partial[i] = y / (excess + w);
            carried = ratios[i] * y;
            excess = 1 + ratios[i] * excess;
          }
        for (int i = length - 1; i >= 0; i--)
          {
            float *result = sample_of (step, to, c, line, i);
            x = partial[i] + ratios[i] * x;
            *result = (float)(step->share * x + (step->adds ? *result : 0));
          }
      }
}
