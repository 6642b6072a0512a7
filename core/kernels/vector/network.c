#include "core/kernels/kernels.h"
#include "core/kernels/vector/winograd.h"

/* Results along a row, whose taps do not overlap. */
typedef struct
{
  int count, first_tap, taps;
  const float *from[4]; /* For each tap, the first result's pixel. */
  gssize from_step;
  float *to;
  const float *addend;
  gssize to_step;
} Run;

static void
compute_run (const AnnealLayer *layer, Run run)
{
  const gssize inputs = layer->inputs, outputs = layer->outputs;
  const Floats least = splat (layer->rectified ? 0 : -INFINITY);
  for (int x = 0; x < run.count; x += ROWS)
    for (int first = 0; first < outputs; first += GROUP)
      {
        Floats sums[ROWS][VECTORS];
        /* Memory answers while the sums are made. */
        EACH_OF (ROWS, r)
          {
            const gssize at = MIN (x + r, run.count - 1) * run.to_step + first;
            __builtin_prefetch (run.to + at, 1);
            __builtin_prefetch ((run.addend ? run.addend : run.to) + at);
          }
        EACH_SUM (r, v)
        sums[r][v] = load (layer->biases + first + v * LANES);
        for (int tap = 0; tap < run.taps; tap++)
          {
            const float *rows[ROWS];
            point_at_rows (rows, run.from[tap], run.from_step, x, run.count);
            accumulate (sums, rows, 1,
                        layer->packed
                            + ((run.first_tap + tap) * outputs + first)
                                  * inputs,
                        GROUP, (int)inputs);
          }
        EACH_SUM (r, v)
        if (x + r < run.count)
          {
            const gssize at = (x + r) * run.to_step + first + v * LANES;
            const Floats value = maximum (sums[r][v], least);
            store (run.to + at,
                   run.addend ? value + load (run.addend + at) : value);
          }
      }
}

static void
compute_row (const AnnealLayer *layer, const AnnealFeatures *from,
             const AnnealFeatures *addend, const AnnealFeatures *to,
             AnnealRect part, int y)
{
  const int down = layer->kind == ANNEAL_LAYER_DOWN ? 2 : 1,
            up = layer->kind == ANNEAL_LAYER_UP ? 2 : 1;
  for (int x = part.x; x < part.x + up; x++)
    {
      Run run = { .count = part.width / up,
                  .first_tap = y % up * 2 + x % up,
                  .taps = down * down,
                  .from_step = (gssize)down * layer->inputs,
                  .to = anneal_features_at (to, x, y),
                  .addend = addend ? anneal_features_at (addend, x, y) : NULL,
                  .to_step = (gssize)up * layer->outputs };
      for (int tap = 0; tap < run.taps; tap++)
        run.from[tap] = anneal_features_at (from, x * down / up + tap % 2,
                                            y * down / up + tap / 2);
      compute_run (layer, run);
    }
}

void
KERNEL (layer) (const AnnealLayer *layer, const AnnealFeatures *from,
                const AnnealFeatures *addend, const AnnealFeatures *to,
                AnnealRect part, float *scratch)
{
  if (layer->kind == ANNEAL_LAYER_WINDOW)
    {
      Queue queue = { .layer = layer,
                      .row = (gssize)to->width * to->channels,
                      .scratch = scratch };
      queue_squares (&queue, from, addend, to, part);
      flush_queue (&queue);
    }
  else
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      compute_row (layer, from, addend, to, part, y);
}
