/* The taps that the blur kernels are given. */
#include "core/kernels/basic.h"

#include <math.h>

AnnealTaps
anneal_gaussian (double sigma)
{
  return anneal_gaussian_within (
      sigma, (int)lround (4 * MIN (sigma, ANNEAL_MAX_SIGMA)));
}

AnnealTaps
anneal_gaussian_within (double sigma, int radius)
{
  AnnealTaps taps = { radius, { 1 } };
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
