#include "core/kernels/kernels.h"

static double
sum_tap (const AnnealLayer *layer, int tap, int output,
         const AnnealFeatures *from, int x, int y)
{
  if (x < 0 || y < 0 || x >= from->width || y >= from->height)
    return 0;
  const float *inputs
      = anneal_features_at (from, x, y),
      *weights
      = layer->weights + (gssize)tap * layer->inputs * layer->outputs + output;
  double sum = 0;
  for (gssize i = 0; i < layer->inputs; i++)
    sum += inputs[i] * weights[i * layer->outputs];
  return sum;
}

static double
respond (const AnnealLayer *layer, int output, const AnnealFeatures *from,
         int x, int y)
{
  if (layer->kind == ANNEAL_LAYER_POINT)
    return sum_tap (layer, 0, output, from, x, y);
  if (layer->kind == ANNEAL_LAYER_UP)
    return sum_tap (layer, y % 2 * 2 + x % 2, output, from, x / 2, y / 2);
  double sum = 0;
  for (int tap = 0; tap < anneal_layer_taps (layer->kind); tap++)
    sum += layer->kind == ANNEAL_LAYER_DOWN
               ? sum_tap (layer, tap, output, from, 2 * x + tap % 2,
                          2 * y + tap / 2)
               : sum_tap (layer, tap, output, from, x + tap % 3 - 1,
                          y + tap / 3 - 1);
  return sum;
}

void
KERNEL (layer) (const AnnealLayer *layer, const AnnealFeatures *from,
                const AnnealFeatures *addend, const AnnealFeatures *to,
                AnnealRect part, float *scratch G_GNUC_UNUSED)
{
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int x = part.x; x < anneal_rect_right (part); x++)
      for (int output = 0; output < layer->outputs; output++)
        {
          const double sum
              = layer->biases[output] + respond (layer, output, from, x, y);
          anneal_features_at (to, x, y)[output]
              = (float)(layer->rectified ? MAX (sum, 0) : sum)
                + (addend ? anneal_features_at (addend, x, y)[output] : 0);
        }
}
