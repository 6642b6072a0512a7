/* Judges from a picture's palette whether it has faded, and how. */
#pragma once

#include "core/filters/unfade/dyes.h"
#include "core/filters/unfade/palette.h"

/* The least and the most of its density that a dye is taken to have. */
#define ANNEAL_LEAST_KEPT 0.15
#define ANNEAL_MOST_KEPT 1.5

gboolean anneal_fading_is_monochrome (const AnnealPalette *palette);

/* From 0, for a picture to leave alone, to 1 for one that has surely faded. */
double anneal_fading_certainty (const AnnealPalette *palette,
                                gboolean monochrome);

/* The likeliest fading, if there is any.  For a MONOCHROME picture the three
   channels are equal. */
AnnealFading anneal_fading_estimate (const AnnealPalette *palette,
                                     gboolean monochrome);
