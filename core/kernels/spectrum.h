/* The 8×8 discrete cosine transform, orthonormal. */
#pragma once

#include "core/image/image.h"

#define ANNEAL_BLOCK 8
#define ANNEAL_FREQUENCIES 64 /* Numbered 8 v + u, where u runs along x. */

/* Transforms the blocks of one channel whose top left corners are every STEP
   pixels along row Y, as many as fit.  Frequency f of block i goes to
   SPECTRA[f * STRIDE + i]; STRIDE leaves room for a whole last vector. */
typedef void AnnealSpectraKernel (const AnnealImage *image, int channel, int y,
                                  int step, float *spectra, gssize stride);

#define ANNEAL_SPECTRUM_KERNELS(X) X (AnnealSpectraKernel, spectra)
