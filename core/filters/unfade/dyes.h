/* The model of fading.  Each dye keeps a share of its density, and the base
   adds a stain: faded = kept × original + stain, channel by channel. */
#pragma once

#include <math.h>

/* Stray light in the scanner, which keeps black from being infinitely dense.
 */
#define ANNEAL_FLARE 0.05

typedef struct
{
  double kept[3]; /* Of cyan, magenta and yellow: red's dye first. */
  double stain[3];
} AnnealFading;

/* Perceptual values are nearly a power of the light, so this is proportional
   to optical density.  White has 0. */
static inline double
anneal_density (double value)
{
  return -log ((fmax (value, 0) + ANNEAL_FLARE) / (1 + ANNEAL_FLARE));
}

static inline double
anneal_density_value (double density)
{
  return (1 + ANNEAL_FLARE) * exp (-density) - ANNEAL_FLARE;
}
