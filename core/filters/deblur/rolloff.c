/* A photograph's power falls at least as 1 / f², and blur multiplies it by
   exp (−4π² σ² f²). */
#include "core/filters/deblur/rolloff.h"

#include "core/transform/fourier.h"

#include <math.h>

/* In pixels: what the spectrum of a sharp photograph shows. */
#define USUAL_BLUR 0.5

#define BINS_A_RING 3
#define RINGS (ANNEAL_FOURIER_SIDE / 2 / BINS_A_RING)

/* The first ring that the window does not smear. */
#define FIRST_RING 2

/* A ring with this many times the power of the last is more than noise. */
#define ABOVE_NOISE 4

static void
average_rings (const float *powers, double *rings)
{
  int counts[RINGS] = { 0 };
  for (int y = 0; y < ANNEAL_FOURIER_SIDE; y++)
    for (int x = 0; x <= ANNEAL_FOURIER_SIDE / 2; x++)
      {
        const int down = MIN (y, ANNEAL_FOURIER_SIDE - y),
                  ring
                  = (int)sqrtf ((float)(x * x + down * down)) / BINS_A_RING;
        if (ring < RINGS)
          rings[ring] += (powers[y * ANNEAL_FOURIER_COLUMNS + x] - rings[ring])
                         / ++counts[ring];
      }
}

static double
frequency_of (int ring)
{
  return (ring + 0.5) * BINS_A_RING / ANNEAL_FOURIER_SIDE;
}

static double
fit (const double *rings)
{
  const double noise = rings[RINGS - 1];
  int last = RINGS - 1;
  while (last > FIRST_RING && !(rings[last] > ABOVE_NOISE * noise))
    last--;
  double most = 0;
  for (int ring = FIRST_RING; ring <= last / 2; ring++)
    {
      const double fall = (rings[ring] - noise) / (rings[last] - noise)
                          * pow (frequency_of (ring) / frequency_of (last), 2);
      most = fmax (most, log (fall)
                             / (pow (frequency_of (last), 2)
                                - pow (frequency_of (ring), 2)));
    }
  return sqrt (fmax (most / (4 * G_PI * G_PI) - pow (USUAL_BLUR, 2), 0));
}

gboolean
anneal_rolloff_measure (const AnnealSample *sample, double *sigma,
                        GError **error)
{
  AnnealBuffer block = { 0 };
  const gsize bytes
      = ANNEAL_FOURIER_BINS * (sizeof (AnnealComplex) + sizeof (float));
  if (!anneal_buffer_reserve (&block,
                              bytes
                                  + anneal_image_bytes (ANNEAL_FOURIER_SIDE,
                                                        ANNEAL_FOURIER_SIDE,
                                                        1),
                              error))
    return FALSE;
  AnnealComplex *spectrum = (AnnealComplex *)block.data;
  float *powers = (float *)(spectrum + ANNEAL_FOURIER_BINS);
  const AnnealImage square = anneal_image_place (
      block.data + bytes, ANNEAL_FOURIER_SIDE, ANNEAL_FOURIER_SIDE, 1);
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    {
      anneal_fourier_windowed (patch, 0, &square, spectrum);
      for (int i = 0; i < ANNEAL_FOURIER_BINS; i++)
        powers[i] += spectrum[i].re * spectrum[i].re
                     + spectrum[i].im * spectrum[i].im;
    }
  double rings[RINGS] = { 0 };
  average_rings (powers, rings);
  *sigma = fit (rings);
  anneal_buffer_clear (&block);
  return TRUE;
}
