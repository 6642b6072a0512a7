/* Denoising: shrinkage in a sliding DCT, similar patches, and outliers. */
#pragma once

#include "core/kernels/spectrum.h"

/* Points from black to white, evenly spaced. */
#define ANNEAL_TONES 9

/* The noise in one channel at one scale. */
typedef struct
{
  float variances[ANNEAL_FREQUENCIES];
  float gains[ANNEAL_TONES]; /* Multiply them, by the brightness around. */
} AnnealSpectrum;

/* Trusts the middle of a block more than its rim. */
#define ANNEAL_BLOCK_WINDOW                    \
  {                                            \
    0.45f, 0.7f, 0.9f, 1, 1, 0.9f, 0.7f, 0.45f \
  }

typedef struct
{
  AnnealSpectrum noise;
  const AnnealImage *tone;  /* Its value in a block's middle picks the gain. */
  const AnnealImage *guide; /* An earlier estimate; or NULL, to threshold. */
  float threshold;          /* Squared, in variances. */

  /* Blocks start where (y + phase) % step is 0, and likewise along x, where
     the step is 1 or 2.  Of those, one may hang over a side by a pixel. */
  int row_step, row_phase, column_step, column_phase;
} AnnealShrink;

/* Shrinks the spectrum of each block that fits in FROM, a single channel at
 * least a block in size and padded like the guide, and writes their weighted
 * mean to PART of TO. */
typedef void AnnealShrinkKernel (const AnnealShrink *shrink,
                                 const AnnealImage *from,
                                 const AnnealImage *to, AnnealRect part);

#define ANNEAL_SEARCH_RADIUS 2
#define ANNEAL_PATCH_RADIUS 2

/* Averages the pixels within the search radius whose surroundings are alike in
   the first channel and whose own colours are alike in the others.  A pixel
   stops counting where the squared differences, times SCALES, add up to 1.
   FROM is padded. */
typedef void AnnealSimilarKernel (const AnnealImage *from, const float *scales,
                                  const AnnealImage *to, AnnealRect part);

/* The mean of each pixel's 5×5 neighbours, or of their SQUARES, without the
   pixel itself; weighed by TRUST and by TAPS, from the centre outwards. */
typedef void AnnealNeighboursKernel (const AnnealImage *from,
                                     const AnnealImage *trust,
                                     const float *taps, gboolean squares,
                                     const AnnealImage *to, AnnealRect part);

/* The least weight of a pixel, and the least variance of a residual. */
#define ANNEAL_LEAST_TRUST 1e-4f
#define ANNEAL_LEAST_SPREAD 4e-5f

/* The probability that each pixel is no impulse.  Its RESIDUAL follows
 Student's distribution with 9 degrees of freedom and the given VARIANCE if it
 is none; ODDS weighs an impulse's uniform density against that.  An impulse as
 grey as its surroundings shows in luminance alone; GREY weighs that case. */
typedef void AnnealTrustKernel (const AnnealImage *residual,
                                const AnnealImage *variance, float odds,
                                float grey, const AnnealImage *trust,
                                AnnealRect part);

/* Moves each pixel of IMAGE to ESTIMATE as far as it is distrusted. */
typedef void AnnealMendKernel (const AnnealImage *image,
                               const AnnealImage *estimate,
                               const AnnealImage *trust, const AnnealImage *to,
                               AnnealRect part);

#define ANNEAL_SHRINK_KERNELS(X)         \
  X (AnnealShrinkKernel, shrink)         \
  X (AnnealSimilarKernel, similar)       \
  X (AnnealNeighboursKernel, neighbours) \
  X (AnnealTrustKernel, trust)           \
  X (AnnealMendKernel, mend)
