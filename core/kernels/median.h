/* Rank filters on square windows. */
#pragma once

#include "core/image/image.h"

#define ANNEAL_MAX_MEDIAN_RADIUS 4
#define ANNEAL_MAX_WINDOW \
  ((2 * ANNEAL_MAX_MEDIAN_RADIUS + 1) * (2 * ANNEAL_MAX_MEDIAN_RADIUS + 1))

/* Summed distances that differ by less than this for each pixel of the window
   are a tie, as they would be without rounding.  Ties are common in 8-bit
   pictures, and go to the darker pixel, so that x and y are treated alike. */
#define ANNEAL_TIE 2e-7f

/* Each channel's median on its own. */
typedef void AnnealMedianKernel (const AnnealImage *from,
                                 const AnnealImage *to, int radius,
                                 AnnealRect part);

/* Ranks a window's pixels by their summed l2 distance to the others, and takes
   the best, or the mean of the better half if TRIMMED. */
typedef void AnnealVectorMedianKernel (const AnnealImage *from,
                                       const AnnealImage *to, int radius,
                                       gboolean trimmed, AnnealRect part);

#define ANNEAL_MEDIAN_KERNELS(X) \
  X (AnnealMedianKernel, median) \
  X (AnnealVectorMedianKernel, vector_median)
