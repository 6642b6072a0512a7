/* Impulse noise: single pixels that have nothing to do with the picture. */
#pragma once

#include "core/analysis/sample.h"

#define ANNEAL_SPECK_ROUNDS 4
#define ANNEAL_SPECK_REACH (4 * ANNEAL_SPECK_ROUNDS + 2)
#define ANNEAL_SPECK_PLANES(colours) (2 * (colours))

/* Gives each pixel of IMAGE, in opponent colours, a probability of being no
   speck, in TRUST, and mends it in proportion.  SHARE of them are expected. */
void anneal_specks_mend (const AnnealImage *image, double share,
                         const AnnealImage *trust, const AnnealImage *scratch);

/* The share of SAMPLE's pixels that are specks.  It is 0 unless some are dark
   or coloured, since stars and catchlights look just like white ones. */
double anneal_specks_count (const AnnealSample *sample);

/* Mends the patches, so that the noise beneath the specks can be measured. */
void anneal_specks_mend_sample (const AnnealSample *sample, double share);
