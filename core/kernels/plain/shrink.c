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

static double
squared_difference (const AnnealImage *image, int c, int x, int y, int dx,
                    int dy)
{
  return pow ((double)anneal_image_sample (image, c, x + dx, y + dy)
                  - anneal_image_sample (image, c, x, y),
              2);
}

void
KERNEL (similar) (const AnnealImage *from, const float *scales, int radius,
                  const AnnealImage *to, AnnealRect part)
{
  EACH_PIXEL (from, part)
    {
      double sums[ANNEAL_MAX_COLOURS] = { 0 }, total = 0;
      for (int dy = -radius; dy <= radius; dy++)
        for (int dx = -radius; dx <= radius; dx++)
          {
            double distance = 0;
            for (int j = -ANNEAL_PATCH_RADIUS; j <= ANNEAL_PATCH_RADIUS; j++)
              for (int i = -ANNEAL_PATCH_RADIUS; i <= ANNEAL_PATCH_RADIUS; i++)
                distance
                    += scales[0]
                       * squared_difference (from, 0, x + i, y + j, dx, dy);
            for (int c = 1; c < from->channels; c++)
              distance
                  += scales[c] * squared_difference (from, c, x, y, dx, dy);
            const double weight = pow (fmax (1 - distance, 0), 4);
            for (int c = 0; c < from->channels; c++)
              sums[c]
                  += weight * anneal_image_sample (from, c, x + dx, y + dy);
            total += weight;
          }
      for (int c = 0; c < from->channels; c++)
        AT (to, c) = (float)(sums[c] / total);
    }
}

void
KERNEL (neighbours) (const AnnealImage *from, const AnnealImage *trust,
                     const float *taps, gboolean squares,
                     const AnnealImage *to, AnnealRect part)
{
  for (int c = 0; c < from->channels; c++)
    EACH_PIXEL (from, part)
      {
        double sum = 0, total = 1e-30;
        for (int j = -2; j <= 2; j++)
          for (int i = -2; i <= 2; i++)
            if ((i || j)
                && anneal_rect_contains (anneal_image_bounds (from),
                                         (AnnealRect){ x + i, y + j, 1, 1 }))
              {
                const double weight
                    = (double)taps[ABS (i)] * taps[ABS (j)]
                      * anneal_image_sample (trust, 0, x + i, y + j);
                sum += weight
                       * pow (anneal_image_sample (from, c, x + i, y + j),
                              squares ? 2 : 1);
                total += weight;
              }
        AT (to, c) = (float)(sum / total);
      }
}

/* Of the residual in the first COUNT channels, for a pixel that is no speck.
 */
static double
density (const AnnealImage *residual, const AnnealImage *variance, int count,
         int x, int y)
{
  double distance = 0, volume = 1;
  for (int c = 0; c < count; c++)
    {
      const double spread = AT (variance, c) + ANNEAL_LEAST_SPREAD;
      distance += pow (AT (residual, c), 2) / spread;
      volume *= sqrt (2 * G_PI * spread);
    }
  return pow (1 + distance / 9, -(9 + count) / 2.0) / volume;
}

void
KERNEL (trust) (const AnnealImage *residual, const AnnealImage *variance,
                float odds, float grey, const AnnealImage *trust,
                AnnealRect part)
{
  EACH_PIXEL (residual, part)
    {
      double rarity
          = 1 / density (residual, variance, residual->channels, x, y);
      if (residual->channels > 1)
        rarity += grey / density (residual, variance, 1, x, y);
      AT (trust, 0)
          = (float)fmax (1 / (1 + odds * rarity), ANNEAL_LEAST_TRUST);
    }
}

void
KERNEL (mend) (const AnnealImage *image, const AnnealImage *estimate,
               const AnnealImage *trust, const AnnealImage *to,
               AnnealRect part)
{
  for (int c = 0; c < image->channels; c++)
    EACH_PIXEL (image, part)
      AT (to, c) = AT (estimate, c)
                   + AT (trust, 0) * (AT (image, c) - AT (estimate, c));
}
