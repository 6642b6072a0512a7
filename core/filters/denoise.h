/* Removes noise of a known spectrum from an image in opponent colours. */
#pragma once

#include "core/analysis/noise.h"
#include "core/tile.h"

typedef struct
{
  AnnealNoise noise;
  gboolean fast;
  const AnnealImage *trust; /* Pixels that were specks are filled again. */
} AnnealDenoiser;

#define ANNEAL_DENOISE_PLANES(colours) (5 * (colours) + 2)

/* Two blocks at the coarsest scale, the joins and the search; and one block
   more if there were specks. */
#define ANNEAL_DENOISE_REACH 92

/* Returns the result for the tile's wanted part, in its scratch planes.  The
   tile's image keeps its noise. */
AnnealImage anneal_denoise (const AnnealDenoiser *denoiser, AnnealTile *tile);
