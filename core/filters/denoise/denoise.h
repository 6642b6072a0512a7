/* Removes noise of a known spectrum from an image in opponent colours. */
#pragma once

#include "core/engine/tile.h"
#include "core/measure/noise.h"

typedef struct
{
  AnnealNoise noise;
  const AnnealImage *trust; /* Pixels that were impulses are filled again. */
} AnnealDenoiser;

/* Returns the result for the tile's wanted part, in the arena's bulk.  The
   tile's image keeps its noise.  It may set the tile's error. */
AnnealImage anneal_denoise (const AnnealDenoiser *denoiser, AnnealTile *tile);

/* A pass of one iteration in which RUN can call that.  With impulses, it needs
 * a block's more margin. */
AnnealPass anneal_denoise_pass (AnnealPassFunc run);
