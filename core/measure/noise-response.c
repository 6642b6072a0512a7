#include "core/measure/noise-response.h"

#include "core/measure/noise-fit.h"

#include <math.h>

/* Every so many bins are enough for a mean. */
#define STEP 3
#define SAMPLES (ANNEAL_FOURIER_SIDE / 2 / STEP)

/* The power that the DCT's wave U at SCALE takes from each frequency. */
static void
weigh_frequencies (int scale, int u, double *weights)
{
  const int length = ANNEAL_BLOCK << scale;
  double total = 0;
  for (int k = 0; k < SAMPLES; k++)
    {
      const double turn = 2 * G_PI * anneal_fourier_frequency (k * STEP + 1);
      double re = 0, im = 0;
      for (int x = 0; x < length; x++)
        {
          const double wave
              = cos (G_PI * u * (2 * (x >> scale) + 1) / (2 * ANNEAL_BLOCK));
          re += wave * cos (turn * x);
          im += wave * sin (turn * x);
        }
      total += weights[k] = re * re + im * im;
    }
  for (int k = 0; k < SAMPLES; k++)
    weights[k] /= total;
}

typedef struct
{
  double weights[ANNEAL_NOISE_SCALES][ANNEAL_BLOCK][SAMPLES];
} Waves;

static gpointer
weigh_waves (gpointer unused G_GNUC_UNUSED)
{
  static Waves waves;
  for (int scale = 0; scale < ANNEAL_NOISE_SCALES; scale++)
    for (int u = 0; u < ANNEAL_BLOCK; u++)
      weigh_frequencies (scale, u, waves.weights[scale][u]);
  return &waves;
}

/* A wave of the DCT takes from both signs of a frequency alike. */
static double
power_at (const AnnealResponse *response, int column, int row)
{
  const double up
      = response->gains[row * ANNEAL_FOURIER_COLUMNS + column],
      down
      = response->gains[(ANNEAL_FOURIER_SIDE - row) * ANNEAL_FOURIER_COLUMNS
                        + column];
  return (up * up + down * down) / 2;
}

void
anneal_noise_filter (AnnealNoise *noise, int channel,
                     const AnnealResponse *response)
{
  static GOnce once = G_ONCE_INIT;
  const Waves *waves = g_once (&once, weigh_waves, NULL);
  for (int scale = 0; scale < ANNEAL_NOISE_SCALES; scale++)
    for (int u = 0; u < ANNEAL_BLOCK; u++)
      {
        double rows[SAMPLES] = { 0 };
        for (int j = 0; j < SAMPLES; j++)
          for (int i = 0; i < SAMPLES; i++)
            rows[j] += waves->weights[scale][u][i]
                       * power_at (response, i * STEP + 1, j * STEP + 1);
        for (int v = 0; v < ANNEAL_BLOCK; v++)
          {
            double gain = 0;
            for (int j = 0; j < SAMPLES; j++)
              gain += waves->weights[scale][v][j] * rows[j];
            float *variance = &noise->spectra[scale][channel]
                                   .variances[v * ANNEAL_BLOCK + u];
            *variance = (float)fmax (*variance * gain, ANNEAL_NO_NOISE);
          }
      }
}
