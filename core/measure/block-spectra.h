/* The spectra of a sample's blocks, from which the noise is estimated. */
#pragma once

#include "core/kernels/spectrum.h"
#include "core/measure/sample.h"

/* The largest side of a patch. */
#define ANNEAL_NOISE_PATCH 128

typedef struct
{
  float brightness;
  float energies[ANNEAL_MAX_COLOURS][ANNEAL_FREQUENCIES];
} AnnealBlockSpectrum;

typedef struct
{
  double beside_blank; /* Of the blocks that are left, those that touch a blank
                          one. */
  double page;         /* From 0 to 1: how much they look like dense print. */
} AnnealBlockShares;

/* Turns SAMPLE into opponent colours, with NaN wherever it cannot tell about
   noise: blank fills, blown or blocked areas, and drawn edges.  Returns FALSE
   if it is drawn, as below. */
gboolean anneal_blocks_prepare (AnnealTask *task, const AnnealSample *sample,
                                AnnealBlockShares *shares);

/* Whether SAMPLE is mostly text or line art on plain ground, or shows nothing.
 */
gboolean anneal_blocks_are_drawn (AnnealTask *task,
                                  const AnnealSample *sample);

/* An array of AnnealBlockSpectrum, one every STEP pixels, without any NaN. */
GArray *anneal_blocks_transform (AnnealTask *task, const AnnealSample *sample,
                                 int step);

/* Halves every patch, in place. */
void anneal_blocks_halve (AnnealSample *sample);
