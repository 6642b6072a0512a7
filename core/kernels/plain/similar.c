#include "core/kernels/plain/stencil.h"

static double
squared_difference (const AnnealImage *image, int c, int x, int y, int dx,
                    int dy)
{
  return pow ((double)anneal_image_sample (image, c, x + dx, y + dy)
                  - anneal_image_sample (image, c, x, y),
              2);
}

void
KERNEL (similar) (const AnnealImage *from, const float *scales,
                  const AnnealImage *to, AnnealRect part)
{
  EACH_PIXEL (from, part)
    {
      double sums[ANNEAL_MAX_COLOURS] = { 0 }, total = 0;
      for (int dy = -ANNEAL_SEARCH_RADIUS; dy <= ANNEAL_SEARCH_RADIUS; dy++)
        for (int dx = -ANNEAL_SEARCH_RADIUS; dx <= ANNEAL_SEARCH_RADIUS; dx++)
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
