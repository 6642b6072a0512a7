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

/* The shifts are tabulated up to this many deviations from black or white. */
#define ANNEAL_UNCLIP_REACH 3
#define ANNEAL_UNCLIP_POINTS 48

/* Moves values near black and white towards them, by the deviation of the
   noise there times one of SHIFTS, which are followed by two zeros. */
typedef void AnnealUnclipKernel (const float *shifts, float black, float white,
                                 const AnnealImage *image, AnnealRect part);

#define ANNEAL_BOUNDS_KERNELS(X) \
  X (AnnealUnclipKernel, unclip) \
  X (AnnealPeaksKernel, peaks)   \
  X (AnnealConfineKernel, confine)
