#include "core/kernels/plain/stencil.h"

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

/* Of the residual in the first COUNT channels, for a pixel that is no impulse.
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
