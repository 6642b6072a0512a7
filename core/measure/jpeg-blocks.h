/* Finds the edges of JPEG's 8×8 blocks in the pixels themselves. */
#pragma once

#include "core/measure/sample.h"

#define ANNEAL_JPEG_BLOCK 8

typedef struct
{
  /* How much higher steps are at the blocks' edges than between them, on
     average and in levels. */
  double step;
  AnnealPoint corner; /* Of the first whole block.  Cropping moves it. */
} AnnealJpegBlocks;

/* All 0 unless they are beyond doubt.  The patches start at multiples of 8. */
AnnealJpegBlocks anneal_jpeg_blocks_find (const AnnealSample *sample);
