/* Halving and doubling an image's size.  The coarse pixels lie on the
   picture's own grid, wherever a tile starts. */
#pragma once

#include "core/image/image.h"

/* Where the half of an image at PLACE lies in the half of the picture. */
AnnealRect anneal_octave_place (AnnealRect place);

/* Means of 2×2 pixels of FINE, which lies at PLACE; for PART of COARSE. */
void anneal_octave_halve (const AnnealImage *fine, AnnealRect place,
                          const AnnealImage *coarse, AnnealRect part);

/* Adds COARSE, interpolated, to PART of FINE. */
void anneal_octave_add_doubled (const AnnealImage *coarse,
                                const AnnealImage *fine, AnnealRect place,
                                AnnealRect part);
