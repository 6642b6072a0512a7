/* Fills holes from their surroundings, for inpaint and dust. */
#pragma once

#include "core/engine/tile.h"

typedef struct
{
  int iterations;
  double grain; /* The share of the surrounding grain that the fill gets. */
  /* Unless 0, the tile is a cell of this side.  Holes far out in its margin
     are only bridged. */
  int cell;
} AnnealFilling;

/* Replaces the pixels of the tile's image where KNOWN is 0, without reading
   them, and leaves those where it is 1 bit for bit.  With nothing known, it
   does nothing.  KNOWN's padding is overwritten. */
void anneal_fill (AnnealTile *tile, const AnnealImage *known,
                  AnnealFilling filling);
