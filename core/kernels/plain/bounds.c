#include "core/kernels/plain/stencil.h"

void
KERNEL (peaks) (const AnnealImage *from, AnnealRidges ridges,
                const AnnealImage *low, const AnnealImage *high,
                AnnealRect part)
{
  for (int c = 0; c < from->channels; c++)
    EACH_PIXEL (from, part)
      {
        const Derivatives d = differentiate (from, c, x, y);
        const double bend = ridges.curve * (d.xx + d.yy),
                     tilt = ridges.slope * hypot (d.x, d.y) + ridges.noise;
        AT (low, c) = (float)fmin (d.u, fmax (d.u - (bend - tilt), 0));
        AT (high, c)
            = (float)fmax (d.u, fmin (d.u - (bend + tilt), ridges.white));
      }
}

void
KERNEL (confine) (const AnnealImage *low, const AnnealImage *high, int radius,
                  const AnnealImage *image, AnnealRect part)
{
  for (int c = 0; c < image->channels; c++)
    EACH_PIXEL (image, part)
      {
        float least = INFINITY, most = -INFINITY;
        for (int j = -radius; j <= radius; j++)
          for (int i = -radius; i <= radius; i++)
            {
              least = MIN (least, anneal_image_sample (low, c, x + i, y + j));
              most = MAX (most, anneal_image_sample (high, c, x + i, y + j));
            }
        AT (image, c) = CLAMP (AT (image, c), least, most);
      }
}

/* How much too far from the end a mean DISTANCE from it is. */
static float
shift_at (const float *shifts, float distance, float deviation)
{
  if (!(distance > 0 && distance < ANNEAL_UNCLIP_REACH * deviation))
    return 0;
  const float position
      = distance / deviation * ANNEAL_UNCLIP_POINTS / ANNEAL_UNCLIP_REACH;
  const int below = (int)position;
  return deviation
         * (shifts[below]
            + (position - (float)below) * (shifts[below + 1] - shifts[below]));
}

void
KERNEL (unclip) (const float *shifts, float black, float white,
                 const AnnealImage *image, AnnealRect part)
{
  for (int c = 0; c < image->channels; c++)
    EACH_PIXEL (image, part)
      AT (image, c) += shift_at (shifts, 1 - AT (image, c), white)
                       - shift_at (shifts, AT (image, c), black);
}
