/* Gives a smooth fill the grain of its surroundings. */
#pragma once

#include "core/image/image.h"

/* Adds SHARE of that grain to the pixels in HOLES, an array of AnnealPoint. */
void anneal_fill_grain (const AnnealImage *image, const AnnealImage *known,
                        const GArray *holes, float share);
