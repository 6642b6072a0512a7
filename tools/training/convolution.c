/* A 3×3 layer and its gradient for a batch of patches, by Winograd's method.
   convolution.py compiles this for the machine that trains. */
#include "core/kernels/vector/winograd.h"

/* PATCHES lie one after the other, each as AnnealFeatures has it. */
typedef struct
{
  int patches, height, width, inputs, outputs;
} Shape;

void convolve (const Shape *shape, const float *weights, const float *biases,
               gboolean rectified, float *from, float *addend, float *to);
void find_gradient (const Shape *shape, float *from, float *slopes,
                    float *products, float *bias_slopes);

static AnnealFeatures
patch_of (const Shape *shape, float *data, int channels, gssize patch)
{
  return (
      AnnealFeatures){ data + patch * shape->height * shape->width * channels,
                       shape->width, shape->height, channels };
}

static float *
new_floats (gsize count)
{
  return aligned_alloc (sizeof (float) * GROUP, sizeof (float) * count);
}

void
convolve (const Shape *shape, const float *weights, const float *biases,
          gboolean rectified, float *from, float *addend, float *to)
{
  AnnealLayer layer = { ANNEAL_LAYER_WINDOW,
                        shape->inputs,
                        shape->outputs,
                        rectified,
                        weights,
                        biases,
                        NULL };
  float *packed = new_floats (anneal_layer_packed_floats (&layer));
  anneal_layer_pack (&layer, packed);
  layer.packed = packed;
  Queue queue = { .layer = &layer,
                  .row = (gssize)shape->width * shape->outputs,
                  .scratch = new_floats (anneal_layer_scratch_floats (
                      MAX (shape->inputs, shape->outputs))) };
  for (int i = 0; i < shape->patches; i++)
    {
      const AnnealFeatures in
          = patch_of (shape, from, shape->inputs, i),
          out = patch_of (shape, to, shape->outputs, i),
          added = patch_of (shape, addend ? addend : to, shape->outputs, i);
      queue_squares (&queue, &in, addend ? &added : NULL, &out,
                     (AnnealRect){ 0, 0, shape->width, shape->height });
    }
  flush_queue (&queue);
  free (queue.scratch);
  free (packed);
}

/* Lavin and Gray's A, the transpose of gather_pair. */
INLINE void
spread_four (const float *from, gssize from_step, float *to, gssize to_step)
{
  const Floats a = load (from), b = load (from + from_step),
               c = load (from + 2 * from_step),
               d = load (from + 3 * from_step),
               even = muladd (splat (4), c, a), odd = muladd (splat (4), d, b);
  store (to, a);
  store (to + to_step, (a + c) + (b + d));
  store (to + 2 * to_step, (a + c) - (b + d));
  store (to + 3 * to_step, muladd (splat (2), odd, even));
  store (to + 4 * to_step, muladd (splat (-2), odd, even));
  store (to + 5 * to_step, d);
}

static void
spread_square (const AnnealFeatures *slopes, AnnealPoint corner, float *to,
               gssize stride, float *totals)
{
  for (int c = 0; c < slopes->channels; c += LANES)
    {
      Floats half[ANNEAL_SQUARE][ANNEAL_WINDOW];
      for (int y = 0; y < ANNEAL_SQUARE; y++)
        spread_four (anneal_features_at (slopes, corner.x, corner.y + y) + c,
                     slopes->channels, (float *)half[y], LANES);
      for (int x = 0; x < ANNEAL_WINDOW; x++)
        spread_four ((const float *)half + x * LANES, ANNEAL_WINDOW * LANES,
                     to + x * stride + c, ANNEAL_WINDOW * stride);
      /* The product in row 1 and column 1 is the sum of the square. */
      store (totals + c,
             load (totals + c) + load (to + (ANNEAL_WINDOW + 1) * stride + c));
    }
}

static void
add_outer_products (const Shape *shape, const float *windows,
                    const float *squares, int count, float *to)
{
  const gssize outputs = shape->outputs;
  for (int input = 0; input < shape->inputs; input += ROWS)
    for (int first = 0; first < outputs; first += GROUP)
      {
        Floats sums[ROWS][VECTORS] = { 0 };
        const float *rows[ROWS];
        point_at_rows (rows, windows, 1, input, shape->inputs);
        accumulate (sums, rows, shape->inputs, squares + first, outputs,
                    count);
        EACH_SUM (r, v)
        if (input + r < shape->inputs)
          {
            float *sum = to + (input + r) * outputs + first + v * LANES;
            store (sum, load (sum) + sums[r][v]);
          }
      }
}

/* Adds the slope of the loss with respect to each transformed weight to
   PRODUCTS, by product, input and output; and likewise for the biases.  SLOPES
   are those with respect to the layer's results. */
void
find_gradient (const Shape *shape, float *from, float *slopes, float *products,
               float *bias_slopes)
{
  enum
  {
    AT_ONCE = 32
  };
  const gssize inputs = shape->inputs, outputs = shape->outputs,
               stride = AT_ONCE * (inputs + outputs) + GROUP;
  const int across = shape->width / ANNEAL_SQUARE,
            in_patch = across * (shape->height / ANNEAL_SQUARE),
            total = shape->patches * in_patch;
  float *windows = new_floats ((ANNEAL_PRODUCTS + 2) * stride),
        *squares = windows + AT_ONCE * inputs;
  for (int first = 0; first < total; first += AT_ONCE)
    {
      const int count = MIN (AT_ONCE, total - first);
      for (int i = 0; i < count; i++)
        {
          const int patch = (first + i) / in_patch,
                    square = (first + i) % in_patch;
          const AnnealPoint corner = { square % across * ANNEAL_SQUARE,
                                       square / across * ANNEAL_SQUARE };
          const AnnealFeatures in = patch_of (shape, from, (int)inputs, patch),
                               out
                               = patch_of (shape, slopes, (int)outputs, patch);
          spread_window (&in, corner, windows + i * inputs, stride, GROUP,
                         windows + (gssize)ANNEAL_PRODUCTS * stride);
          spread_square (&out, corner, squares + i * outputs, stride,
                         bias_slopes);
        }
      for (gssize p = 0; p < (gssize)ANNEAL_PRODUCTS; p++)
        add_outer_products (shape, windows + p * stride, squares + p * stride,
                            count, products + p * inputs * outputs);
    }
  free (windows);
}
