#include "core/kernels/network.h"

#include <string.h>

#define GROUP ANNEAL_CHANNEL_GROUP

int
anneal_layer_taps (AnnealLayerKind kind)
{
  return kind == ANNEAL_LAYER_POINT ? 1 : kind == ANNEAL_LAYER_WINDOW ? 9 : 4;
}

gsize
anneal_layer_packed_floats (const AnnealLayer *layer)
{
  return (gsize)layer->inputs * layer->outputs
         * (layer->kind == ANNEAL_LAYER_WINDOW
                ? ANNEAL_PRODUCTS
                : anneal_layer_taps (layer->kind));
}

/* Lavin and Gray's G: three taps become six factors. */
static inline void
spread_taps (const float *restrict from, gssize from_step, float *restrict to,
             gssize to_step)
{
  for (int i = 0; i < GROUP; i++)
    {
      const float a = from[i], b = from[from_step + i],
                  c = from[2 * from_step + i];
      to[i] = a * (1 / 4.0f);
      to[to_step + i] = (a + c + b) * (-1 / 6.0f);
      to[2 * to_step + i] = (a + c - b) * (-1 / 6.0f);
      to[3 * to_step + i] = (a + 4 * c + 2 * b) * (1 / 24.0f);
      to[4 * to_step + i] = (a + 4 * c - 2 * b) * (1 / 24.0f);
      to[5 * to_step + i] = c;
    }
}

void
anneal_layer_pack (const AnnealLayer *layer, float *packed)
{
  const gssize tap = (gssize)layer->inputs * layer->outputs;
  for (int first = 0; first < layer->outputs; first += GROUP)
    for (int input = 0; input < layer->inputs; input++, packed += GROUP)
      {
        const float *from
            = layer->weights + (gssize)input * layer->outputs + first;
        if (layer->kind != ANNEAL_LAYER_WINDOW)
          {
            for (int i = 0; i < anneal_layer_taps (layer->kind); i++)
              memcpy (packed + i * tap, from + i * tap,
                      sizeof (float) * GROUP);
            continue;
          }
        float columns[3][ANNEAL_WINDOW][GROUP];
        for (int x = 0; x < 3; x++)
          spread_taps (from + x * tap, 3 * tap, columns[x][0], GROUP);
        for (int y = 0; y < ANNEAL_WINDOW; y++)
          spread_taps (&columns[0][0][0] + (gssize)y * GROUP,
                       (gssize)ANNEAL_WINDOW * GROUP,
                       packed + tap * y * ANNEAL_WINDOW, tap);
      }
}
