/* The taps that the blur kernels are given. */
#include "core/kernels/basic.h"

#include <math.h>

AnnealTaps
anneal_gaussian (double sigma)
{
  AnnealTaps taps = { (int)lround (4 * MIN (sigma, ANNEAL_MAX_SIGMA)), { 1 } };
  double sum = 1;
  for (int i = 1; i <= taps.radius; i++)
    {
      taps.taps[i] = (float)exp (-0.5 * i * i / (sigma * sigma));
      sum += 2.0 * taps.taps[i];
    }
  for (int i = 0; i <= taps.radius; i++)
    taps.taps[i] = (float)(taps.taps[i] / sum);
  return taps;
}
