#include "core/kernels/tensor.h"

#include <math.h>

static double
keys (double t)
{
  t = fabs (t);
  return t < 1   ? (1.5 * t - 2.5) * t * t + 1
         : t < 2 ? ((-0.5 * t + 2.5) * t - 4) * t + 2
                 : 0;
}

double
anneal_bicubic (const AnnealImage *image, int channel, int x, int y, double dx,
                double dy)
{
  const int left = dx < 0 ? -2 : -1, top = dy < 0 ? -2 : -1;
  const double weights[4] = { keys (left - dx), keys (left + 1 - dx),
                              keys (left + 2 - dx), keys (left + 3 - dx) };
  double sum = 0;
  for (int j = top; j < top + 4; j++)
    {
      double row = 0;
      for (int i = 0; i < 4; i++)
        row += weights[i]
               * anneal_image_sample (image, channel, x + left + i, y + j);
      sum += keys (j - dy) * row;
    }
  return sum;
}
