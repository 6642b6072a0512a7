/* Fits one scale's noise spectra to the flattest of its blocks. */
#pragma once

#include "core/base/task.h"
#include "core/kernels/shrink.h"

/* A variance that stands for no noise, and can be divided by. */
#define ANNEAL_NO_NOISE 1e-12f

/* 0, 1 and 2 for the highest octave of a block and the two below. */
static inline int
anneal_frequency_band (int f)
{
  const int highest = MAX (f % ANNEAL_BLOCK, f / ANNEAL_BLOCK);
  return highest >= 4 ? 0 : highest >= 2 ? 1 : 2;
}

/* BLOCKS are of AnnealBlockSpectrum.  SPECTRA, one for each colour, come with
   a first guess.  Only the FINEST scale has enough blocks for the gains.
   Returns the evenness: near 1 for noise, and near 0 for texture. */
double anneal_noise_fit (AnnealTask *task, const GArray *blocks, int colours,
                         gboolean finest, AnnealSpectrum *spectra);
