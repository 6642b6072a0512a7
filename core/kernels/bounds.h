/* Keeping a result within the values around each pixel. */
#pragma once

#include "core/image/image.h"

typedef struct
{
  float curve, slope, noise;
  float white;
} AnnealRidges;

/* How high and how low a blurred picture may have been.  That is FROM itself,
   except on a ridge or in a trough: there ∓curve ∇²u − slope |∇u| − noise is
   positive, and is added, as far as white or black.  On the side of an edge it
   is not.  FROM is padded. */
typedef void AnnealPeaksKernel (const AnnealImage *from, AnnealRidges ridges,
                                const AnnealImage *low,
                                const AnnealImage *high, AnnealRect part);

/* Clamps IMAGE between the least of LOW and the most of HIGH in a square. */
typedef void AnnealConfineKernel (const AnnealImage *low,
                                  const AnnealImage *high, int radius,
                                  const AnnealImage *image, AnnealRect part);

#define ANNEAL_BOUNDS_KERNELS(X) \
  X (AnnealPeaksKernel, peaks)   \
  X (AnnealConfineKernel, confine)
