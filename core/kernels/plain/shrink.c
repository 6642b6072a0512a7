#include "core/kernels/plain/dct.h"
#include "core/kernels/plain/stencil.h"

static double
gain_at (const AnnealSpectrum *noise, double tone)
{
  const double position = CLAMP (tone, 0, 1) * (ANNEAL_TONES - 1);
  const int below = MIN ((int)position, ANNEAL_TONES - 2);
  return noise->gains[below]
         + (position - below)
               * (noise->gains[below + 1] - noise->gains[below]);
}

/* Returns the block's weight: the less noise it keeps, the more it counts. */
static double
shrink_block (const AnnealShrink *shrink, const AnnealImage *from, int x,
              int y, double *block)
{
  double spectrum[ANNEAL_FREQUENCIES], guide[ANNEAL_FREQUENCIES], kept = 1;
  const double gain = gain_at (
      &shrink->noise, anneal_image_sample (shrink->tone, 0, x + 4, y + 4));
  anneal_plain_dct_at (from, 0, x, y, spectrum);
  anneal_plain_dct_at (shrink->guide ? shrink->guide : from, 0, x, y, guide);
  for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
    {
      /* Wiener's factor; or a threshold, with a ramp so that rounding cannot
         flip it. */
      const double energy = guide[f] * guide[f],
                   variance = gain * shrink->noise.variances[f];
      const double factor
          = shrink->guide
                ? energy / (energy + variance)
                : fmin (
                    fmax (energy / (shrink->threshold * variance) - 0.5, 0),
                    1);
      spectrum[f] *= factor;
      kept += factor * factor;
    }
  anneal_plain_inverse_dct (spectrum, block);
  return 1 / kept;
}

void
KERNEL (shrink) (const AnnealShrink *shrink, const AnnealImage *from,
                 const AnnealImage *to, AnnealRect part)
{
  static const float window[ANNEAL_BLOCK] = ANNEAL_BLOCK_WINDOW;
  const int width = from->width, last = from->height - ANNEAL_BLOCK;
  g_autofree double *sums = g_new0 (double, (gsize)width * from->height),
                    *weights = g_new0 (double, (gsize)width * from->height);
  for (int y = 0; y <= last; y++)
    for (int x = -(shrink->column_phase % shrink->column_step);
         x + ANNEAL_BLOCK < width + shrink->column_step
         && (y == 0 || y == last
             || (y + shrink->row_phase) % shrink->row_step == 0);
         x += shrink->column_step)
      {
        double block[ANNEAL_FREQUENCIES];
        const double weight = shrink_block (shrink, from, x, y, block);
        for (int j = 0; j < ANNEAL_BLOCK; j++)
          for (int i = MAX (-x, 0); i < MIN (ANNEAL_BLOCK, width - x); i++)
            {
              sums[(y + j) * width + x + i] += weight * window[j] * window[i]
                                               * block[j * ANNEAL_BLOCK + i];
              weights[(y + j) * width + x + i]
                  += weight * window[j] * window[i];
            }
      }
  EACH_PIXEL (from, part)
    AT (to, 0) = (float)(sums[y * width + x] / weights[y * width + x]);
}
