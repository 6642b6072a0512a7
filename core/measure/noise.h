/* Measures the noise in a picture: by opponent channel, frequency, scale and
   brightness.  docs/restore.md explains the method. */
#pragma once

#include "core/kernels/shrink.h"
#include "core/measure/sample.h"

#define ANNEAL_NOISE_SCALES 3

typedef struct
{
  /* Each scale is the means of 2×2 pixels of the one before. */
  AnnealSpectrum spectra[ANNEAL_NOISE_SCALES][ANNEAL_MAX_COLOURS];
  /* From 0 to 1: how much it looks like the work of a camera's own noise
     reduction and compression, which is far from Gaussian. */
  float processed;
} AnnealNoise;

/* Estimates the first SCALES from patches of ANNEAL_NOISE_PATCH, and spoils
   them.  A picture that shows no noise gets a negligible amount.  If TASK is
   cancelled, NOISE is worthless. */
void anneal_noise_estimate (AnnealTask *task, AnnealSample *sample, int scales,
                            AnnealNoise *noise);

/* White noise with a deviation of SIGMA levels in each colour. */
void anneal_noise_white (double sigma, AnnealNoise *noise);

/* Multiplies its deviation in CHANNEL. */
void anneal_noise_multiply (AnnealNoise *noise, int channel, double multiple);

/* The deviation of a pixel in one opponent channel, in levels. */
double anneal_noise_deviation (const AnnealNoise *noise, int channel);

/* The same from all ANNEAL_NOISE_SCALES.  Coarse grain has much of its power
   in the means of the finest blocks, where the other only guesses. */
double anneal_noise_full_deviation (const AnnealNoise *noise, int channel);

/* Its power at middle frequencies over that at the highest: 1 if it is white.
 */
double anneal_noise_coarseness (const AnnealNoise *noise, int colours);

/* The root mean square of the channels' deviations. */
double anneal_noise_mean_deviation (const AnnealNoise *noise, int colours);

/* The noise as diffusion meets it: the root mean square of the l2 distance
   that it puts between two unrelated pixels, in levels.  Never 0. */
gboolean anneal_noise_distance (AnnealProbe *probe, double *distance,
                                GError **error);
