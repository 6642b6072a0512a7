/* Impulse noise: single pixels that have nothing to do with the picture. */
#pragma once

#include "core/measure/sample.h"

#define ANNEAL_SPECK_ROUNDS 5
#define ANNEAL_SPECK_REACH (4 * ANNEAL_SPECK_ROUNDS + 2)
#define ANNEAL_SPECK_PLANES(colours) (2 * (colours))

typedef struct
{
  double share; /* Of the pixels. */
  double grey;  /* From 0 to 1, as more of the specks have no colour. */
} AnnealSpecks;

/* Gives each pixel of IMAGE, in opponent colours, a probability of being no
   speck, in TRUST, and mends it in proportion.   */
void anneal_specks_mend (const AnnealImage *image, AnnealSpecks specks,
                         const AnnealImage *trust, const AnnealImage *scratch);

/* The specks in SAMPLE.  Their share is 0 unless some are dark
   or coloured, since stars and catchlights look just like white ones. */
AnnealSpecks anneal_specks_count (const AnnealSample *sample);

/* Mends the patches, so that the noise beneath the specks can be measured. */
void anneal_specks_mend_sample (const AnnealSample *sample,
                                AnnealSpecks specks);
