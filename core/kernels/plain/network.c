#include "core/kernels/plain/stencil.h"

void
KERNEL (convolve) (const AnnealImage *from, const AnnealLayerWeights *layer,
                   const AnnealImage *to)
{
  const int radius = layer->side / 2,
            count = 1 + from->channels * layer->side * layer->side;
  for (int output = 0; output < to->channels; output++)
    EACH_PIXEL (to, anneal_image_bounds (to))
      {
        const float *weight = layer->weights + output * count;
        double sum = *weight++;
        for (int c = 0; c < from->channels; c++)
          for (int j = -radius; j <= radius; j++)
            for (int i = -radius; i <= radius; i++)
              sum += (double)*weight++
                     * anneal_image_sample (from, c, x + i, y + j);
        AT (to, output) = (float)(layer->rectified ? fmax (sum, 0) : sum);
      }
}

static float *
folded (const AnnealImage *coarse, int c, int x, int y)
{
  return anneal_image_row (coarse, 4 * c + 2 * (y % 2) + x % 2, y / 2) + x / 2;
}

void
KERNEL (fold) (const AnnealImage *fine, const AnnealImage *coarse)
{
  for (int c = 0; c < fine->channels; c++)
    EACH_PIXEL (fine, anneal_image_bounds (fine))
      *folded (coarse, c, x, y) = AT (fine, c);
}

void
KERNEL (unfold) (const AnnealImage *coarse, gboolean merge,
                 const AnnealImage *fine)
{
  for (int c = 0; c < fine->channels; c++)
    EACH_PIXEL (fine, anneal_image_bounds (fine))
      AT (fine, c) = merge
                         ? fmaxf (AT (fine, c) + *folded (coarse, c, x, y), 0)
                         : *folded (coarse, c, x, y);
}
