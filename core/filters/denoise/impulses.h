/* Impulse noise: single pixels that have nothing to do with the picture. */
#pragma once

#include "core/measure/sample.h"

#define ANNEAL_IMPULSE_ROUNDS 5
#define ANNEAL_IMPULSE_REACH (4 * ANNEAL_IMPULSE_ROUNDS + 2)
#define ANNEAL_IMPULSE_PLANES(colours) (2 * (colours))

typedef struct
{
  double share; /* Of the pixels. */
  double grey;  /* From 0 to 1, as more of the impulses have no colour. */
} AnnealImpulses;

/* Gives each pixel of IMAGE, in opponent colours, a probability of being no
   impulse, in TRUST, and mends it in proportion.   */
void anneal_impulses_mend (const AnnealImage *image, AnnealImpulses impulses,
                           const AnnealImage *trust,
                           const AnnealImage *scratch);

/* The impulses in SAMPLE.  Their share is 0 unless some are dark
   or coloured, since stars and catchlights look just like white ones. */
AnnealImpulses anneal_impulses_count (const AnnealSample *sample);

/* Mends the patches, so that the noise beneath the impulses can be measured.
 */
void anneal_impulses_mend_sample (const AnnealSample *sample,
                                  AnnealImpulses impulses);
