/* Finds the lattice that was pressed into a print's surface: a honeycomb or a
   silk finish. */
#pragma once

#include "core/filters/descreen/periodogram.h"

typedef struct
{
  float x, y;   /* In cycles a pixel. */
  float purity; /* The lattice's share of the power there. */
} AnnealRipple;

typedef struct
{
  double spacing; /* Of the nearest bumps, in pixels. */
  double slope;   /* Their depth goes as 1 + slope × (value − ½). */
  gboolean is_square;
  int count; /* 0 if there is no embossing. */
  AnnealRipple ripples[ANNEAL_MAX_PEAKS];
} AnnealEmbossing;

/* PERIODOGRAM is SAMPLE's. */
void anneal_embossing_find (const AnnealSample *sample,
                            const AnnealPeriodogram *periodogram,
                            AnnealTask *task, AnnealEmbossing *embossing);
