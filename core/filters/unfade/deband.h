/* Gives 8-bit pixels back the fractions that rounding took, so that stretching
   their tones leaves neither steps in a sky nor gaps in the histogram. */
#pragma once

#include "core/engine/tile.h"

#define ANNEAL_DEBAND_MARGIN 10

/* Changes the wanted part by at most a level.  It takes one scratch plane. */
void anneal_deband (AnnealTile *tile);
