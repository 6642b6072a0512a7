/* Noise that was cut off at black or white.  It leaves the mean too far from
   that end, so denoised shadows would turn grey. */
#pragma once

#include "core/measure/sample.h"

typedef struct
{
  float black, white; /* The noise's deviation before it was cut; or 0. */
} AnnealClipping;

AnnealClipping anneal_clipping_measure (const AnnealSample *sample);

/* Turns the mean of clipped values in PART back into the value itself. */
void anneal_clipping_undo (AnnealClipping clipping, const AnnealImage *image,
                           AnnealRect part);
