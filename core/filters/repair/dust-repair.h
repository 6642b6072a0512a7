/* Carries out the verdicts on one tile. */
#pragma once

#include "core/engine/tile.h"
#include "core/filters/repair/dust-verdicts.h"

#define ANNEAL_DUST_CELL 256
#define ANNEAL_DUST_PLANES 3

/* Returns a plane that is 1 on the pixels that it repaired, and 0 on those
   that it left bit for bit.  Unless FILLS, the image is left unfinished. */
AnnealImage anneal_dust_repair (const AnnealVerdicts *verdicts,
                                AnnealTile *tile, gboolean fills);
