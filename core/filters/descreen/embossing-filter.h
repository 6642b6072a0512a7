/* Takes a paper's embossing out of the picture. */
#pragma once

#include "core/engine/fourier-frame.h"
#include "core/filters/descreen/embossing.h"

typedef struct
{
  AnnealResponse ripples; /* A narrow band around each. */
  AnnealResponse window;  /* The same band around 0. */
  AnnealResponse tones;   /* All that is coarser than the ripples. */
  float slope, share;
} AnnealEmbossingFilter;

/* FILTER starts zeroed. */
void anneal_embossing_design (const AnnealEmbossing *embossing,
                              double strength, AnnealEmbossingFilter *filter);

/* For a pass with Fourier cells and margin. */
void anneal_embossing_remove (const AnnealEmbossingFilter *filter,
                              AnnealTile *tile);
