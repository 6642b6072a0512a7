/* Additive operator splitting: a step is the mean over the m axes of
   (I - m k A)⁻¹ u, where A has the weights 1 / (|d| + ε)ᵖ. */
#pragma once

#include "core/engine/tile.h"

/* In place, on a whole picture or volume. */
void anneal_split_and_solve (AnnealTile *tile, double p, double k,
                             int iterations);
