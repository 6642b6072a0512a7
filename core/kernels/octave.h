/* One row of halving or doubling.  COUNT is the coarse row's length. */
#pragma once

typedef void AnnealHalveKernel (const float *upper, const float *lower,
                                float *coarse, int count);

/* Bilinear, from the NEAR coarse row and the FAR one; both are padded. */
typedef void AnnealAddDoubledKernel (const float *near, const float *far,
                                     float *fine, int count);

#define ANNEAL_OCTAVE_KERNELS(X) \
  X (AnnealHalveKernel, halve)   \
  X (AnnealAddDoubledKernel, add_doubled)
