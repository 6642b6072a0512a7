/* A tile laid in a square that can be Fourier transformed. */
#pragma once

#include "core/engine/tile.h"
#include "core/transform/fourier.h"

typedef struct
{
  AnnealImage square; /* In opponent colours. */
  AnnealRect inside;  /* Where the tile's image lies in it. */
  AnnealRect wanted;  /* And the tile's wanted part. */
  AnnealComplex *spectra[ANNEAL_MAX_COLOURS + 1]; /* The last is spare. */
} AnnealFourierFrame;

/* Puts the tile's image in a square, mirrored at the picture's borders. */
gboolean anneal_fourier_frame (AnnealTile *tile, AnnealFourierFrame *frame);

/* Makes RESULT, a square in opponent colours, the tile's result. */
void anneal_fourier_unframe (const AnnealFourierFrame *frame,
                             const AnnealImage *result, AnnealTile *tile);
