/* Finds the damage under a rough stroke, where the network saw none. */
#pragma once

#include "core/engine/tile.h"

typedef struct
{
  /* Pixels of the tile, all within AREA, that hold NUMBER are under it. */
  const AnnealImage *brush;
  AnnealRect area;
  float number;
  int widest; /* The damage is narrower than this. */
  gboolean light, dark;
} AnnealSnap;

/* Sets KNOWN to 0 on whatever stands out most under the stroke, and on its
   halo.  If nothing stands out from the grain, it does nothing. */
void anneal_dust_snap (AnnealTile *tile, const AnnealSnap *snap,
                       const AnnealImage *known);
