#include "core/transform/fourier.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

#define SIDE ANNEAL_FOURIER_SIDE

typedef struct
{
  fftwf_plan forward, backward;
} Plans;

/* Estimated, not timed: the plan, and so the rounding, is always the same. */
static gpointer
make_plans (gpointer unused G_GNUC_UNUSED)
{
  static Plans plans;
  gpointer memory = fftwf_malloc (anneal_image_bytes (SIDE, SIDE, 1));
  fftwf_complex *spectrum = fftwf_alloc_complex (ANNEAL_FOURIER_BINS);
  const AnnealImage square = anneal_image_place (memory, SIDE, SIDE, 1);
  const int sides[] = { SIDE, SIDE }, real[] = { SIDE, (int)square.stride },
            bins[] = { SIDE, ANNEAL_FOURIER_COLUMNS };
  plans.forward
      = fftwf_plan_many_dft_r2c (2, sides, 1, square.data, real, 1, 0,
                                 spectrum, bins, 1, 0, FFTW_ESTIMATE);
  plans.backward
      = fftwf_plan_many_dft_c2r (2, sides, 1, spectrum, bins, 1, 0,
                                 square.data, real, 1, 0, FFTW_ESTIMATE);
  fftwf_free (memory);
  fftwf_free (spectrum);
  return &plans;
}

static const Plans *
get_plans (void)
{
  static GOnce once = G_ONCE_INIT;
  return g_once (&once, make_plans, NULL);
}

void
anneal_fourier_forward (const AnnealImage *square, int channel,
                        AnnealComplex *spectrum)
{
  fftwf_execute_dft_r2c (get_plans ()->forward,
                         anneal_image_row (square, channel, 0),
                         (fftwf_complex *)spectrum);
}

void
anneal_fourier_backward (AnnealComplex *spectrum, const AnnealImage *square,
                         int channel)
{
  fftwf_execute_dft_c2r (get_plans ()->backward, (fftwf_complex *)spectrum,
                         anneal_image_row (square, channel, 0));
}

float
anneal_hann (int index, int length)
{
  return 0.5f
         - 0.5f
               * cosf (2 * (float)G_PI * ((float)index + 0.5f)
                       / (float)length);
}

void
anneal_fourier_windowed (const AnnealImage *patch, int channel,
                         const AnnealImage *square, AnnealComplex *spectrum)
{
  float across[SIDE], sums[SIDE] = { 0 }, mean = 0;
  for (int y = 0; y < patch->height; y++)
    for (int x = 0; x < patch->width; x++)
      sums[x] += anneal_image_row (patch, channel, y)[x];
  for (int x = 0; x < patch->width; x++)
    {
      across[x] = anneal_hann (x, patch->width);
      mean += sums[x] / (float)(patch->width * patch->height);
    }
  anneal_image_fill (square, 0);
  for (int y = 0; y < patch->height; y++)
    {
      const float down = anneal_hann (y, patch->height),
                  *from = anneal_image_row (patch, channel, y);
      float *to = anneal_image_row (square, 0, y);
      for (int x = 0; x < patch->width; x++)
        to[x] = (from[x] - mean) * across[x] * down;
    }
  anneal_fourier_forward (square, 0, spectrum);
}

/* This is where the transforms' factor is taken out. */
void
anneal_fourier_multiply (const AnnealComplex *restrict from,
                         const AnnealResponse *restrict response,
                         gboolean adds, AnnealComplex *restrict to)
{
  if (!adds)
    memset (to, 0, sizeof *to * ANNEAL_FOURIER_BINS);
  for (int i = 0; i < ANNEAL_FOURIER_BINS; i++)
    {
      const float gain = response->gains[i] * (1.0f / (SIDE * SIDE));
      to[i].re += from[i].re * gain;
      to[i].im += from[i].im * gain;
    }
}
