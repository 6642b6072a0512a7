/* The layers of a small convolutional network. */
#pragma once

#include "core/image/image.h"

/* A layer's outputs are a multiple of this. */
#define ANNEAL_OUTPUT_GROUP 4

typedef struct
{
  int side;           /* Of the square of pixels that it looks at: 1 or 3. */
  gboolean rectified; /* Negative results become 0. */
  /* For each output: its bias, then a weight for each input, row and column.
   */
  const float *weights;
} AnnealLayerWeights;

/* FROM is padded. */
typedef void AnnealConvolveKernel (const AnnealImage *from,
                                   const AnnealLayerWeights *layer,
                                   const AnnealImage *to);

/* Pixel (2x + i, 2y + j) of channel c of FINE is pixel (x, y) of channel
   4c + 2j + i of COARSE.  FINE is exactly twice as large each way.  Unfolding
   overwrites FINE; or, to MERGE, adds to it and rectifies the sum. */
typedef void AnnealFoldKernel (const AnnealImage *fine,
                               const AnnealImage *coarse);
typedef void AnnealUnfoldKernel (const AnnealImage *coarse, gboolean merge,
                                 const AnnealImage *fine);

#define ANNEAL_NETWORK_KERNELS(X)    \
  X (AnnealConvolveKernel, convolve) \
  X (AnnealFoldKernel, fold)         \
  X (AnnealUnfoldKernel, unfold)
