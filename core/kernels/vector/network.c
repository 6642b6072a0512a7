#include "core/kernels/vector/stencil.h"

/* Outputs times rows: as many sums as leave registers for the rest. */
#define ROWS (LANES == 16 ? 6 : 3)
#define OUTPUTS ANNEAL_OUTPUT_GROUP

/* Sums a vector of pixels in each of ROWS rows.  OFFSETS lead to the rows that
   they look at. */
INLINE void
sum_block (const AnnealImage *from, const gssize *offsets, int x, int side,
           const float *weights, int count, Floats sums[OUTPUTS][ROWS])
{
  UNROLLED
  for (int o = 0; o < OUTPUTS; o++)
    UNROLLED
  for (int r = 0; r < ROWS; r++)
    sums[o][r] = splat (weights[o * count]);
  const float *plane = from->data + x - side / 2;
  weights++;
  for (int c = 0; c < from->channels; c++, plane += from->plane_stride)
    for (int j = 0; j < side; j++)
      for (int i = 0; i < side; i++, weights++)
        {
          Floats samples[ROWS];
          UNROLLED
          for (int r = 0; r < ROWS; r++)
            samples[r] = load (plane + offsets[r + j] + i);
          UNROLLED
          for (int o = 0; o < OUTPUTS; o++)
            UNROLLED
          for (int r = 0; r < ROWS; r++)
            sums[o][r]
                = muladd (samples[r], splat (weights[o * count]), sums[o][r]);
        }
}

INLINE void
convolve_side (const AnnealImage *from, const AnnealLayerWeights *layer,
               int side, const AnnealImage *to)
{
  const int count = 1 + from->channels * side * side;
  const Floats least = splat (layer->rectified ? 0 : -INFINITY);
  for (int y = 0; y < to->height; y += ROWS)
    {
      gssize offsets[ROWS + 2];
      for (int r = 0; r < ROWS + side - 1; r++)
        offsets[r] = anneal_image_nearest_row (from, 0, y + r - side / 2)
                     - from->data;
      for (int x = 0; x < to->width; x += LANES)
        for (int first = 0; first < to->channels; first += OUTPUTS)
          {
            Floats sums[OUTPUTS][ROWS];
            sum_block (from, offsets, x, side, layer->weights + first * count,
                       count, sums);
            UNROLLED
            for (int o = 0; o < OUTPUTS; o++)
              UNROLLED
            for (int r = 0; r < ROWS; r++)
              if (y + r < to->height)
                store (anneal_image_row (to, first + o, y + r) + x,
                       maximum (sums[o][r], least));
          }
    }
}

void
KERNEL (convolve) (const AnnealImage *from, const AnnealLayerWeights *layer,
                   const AnnealImage *to)
{
  const AnnealImage inputs = *from, outputs = *to;
  if (layer->side == 1)
    convolve_side (&inputs, layer, 1, &outputs);
  else
    convolve_side (&inputs, layer, 3, &outputs);
}

void
KERNEL (fold) (const AnnealImage *fine, const AnnealImage *coarse)
{
  const AnnealImage to = *coarse;
  for (int c = 0; c < to.channels; c += 2)
    EACH_VECTOR (&to, anneal_image_bounds (&to))
      {
        const float *pair
            = anneal_image_row (fine, c / 4, 2 * y + c / 2 % 2) + 2 * x;
        PUT (&to, c, every_second (load (pair), load (pair + LANES), 0));
        PUT (&to, c + 1, every_second (load (pair), load (pair + LANES), 1));
      }
}

void
KERNEL (unfold) (const AnnealImage *coarse, gboolean merge,
                 const AnnealImage *fine)
{
  const AnnealImage from = *coarse;
  for (int c = 0; c < from.channels; c += 2)
    EACH_VECTOR (&from, anneal_image_bounds (&from))
      UNROLLED
  for (int half = 0; half < 2; half++)
    {
      float *to = anneal_image_row (fine, c / 4, 2 * y + c / 2 % 2) + 2 * x
                  + half * LANES;
      const Floats value
          = interleave (GET (&from, c), GET (&from, c + 1), half);
      store (to, merge ? maximum (load (to) + value, splat (0)) : value);
    }
}
