/* Products of matrices, and Winograd's transforms around them.  The trainer's
   layers are built from these too. */
#pragma once

#include "core/kernels/network.h"
#include "core/kernels/vector/simd.h"

#define GROUP ANNEAL_CHANNEL_GROUP
#define VECTORS (GROUP / LANES)

/* As many rows of sums as leave registers for the factors. */
#define ROWS (12 / VECTORS)

/* Products from one square's prefetching to the next's. */
#define SPACING (ANNEAL_PRODUCTS / ANNEAL_SQUARES_AT_ONCE)

#define EACH_SUM(row, vector)              \
  UNROLLED                                 \
  for (int row = 0; (row) < ROWS; (row)++) \
    UNROLLED                               \
  for (int vector = 0; (vector) < VECTORS; (vector)++)

/* SUMS[r] += Σ LEFT[r][k × LEFT_STEP] × the group at RIGHT[k × RIGHT_STEP],
   over k below DEPTH. */
INLINE void
accumulate (Floats sums[ROWS][VECTORS], const float *const left[ROWS],
            gssize left_step, const float *right, gssize right_step, int depth)
{
#pragma GCC unroll 4
  for (gssize k = 0; k < depth; k++)
    EACH_SUM (r, v)
  sums[r][v] = muladd (splat (left[r][k * left_step]),
                       load (right + k * right_step + v * LANES), sums[r][v]);
}

/* Points at ROWS rows from FIRST on, and repeats the last of COUNT. */
INLINE void
point_at_rows (const float *rows[ROWS], const float *data, gssize stride,
               int first, int count)
{
  UNROLLED
  for (int r = 0; r < ROWS; r++)
    rows[r] = data + MIN (first + r, count - 1) * stride;
}

/* Lavin and Gray's Bᵀ. */
INLINE void
spread_six (const float *from, gssize from_step, float *to, gssize to_step)
{
  Floats d[ANNEAL_WINDOW];
  UNROLLED
  for (int i = 0; i < ANNEAL_WINDOW; i++)
    d[i] = load (from + i * from_step);
  const Floats even = muladd (splat (-4), d[2], d[4]),
               odd = muladd (splat (-4), d[1], d[3]), near_even = d[4] - d[2],
               near_odd = d[3] - d[1];
  store (to, muladd (splat (4), d[0] - d[2], near_even));
  store (to + to_step, even + odd);
  store (to + 2 * to_step, even - odd);
  store (to + 3 * to_step, muladd (splat (2), near_odd, near_even));
  store (to + 4 * to_step, muladd (splat (-2), near_odd, near_even));
  store (to + 5 * to_step, muladd (splat (-4), near_odd, d[5] - d[3]));
}

/* Their Aᵀ. */
INLINE void
gather_six (const float *from, gssize step, Floats four[ANNEAL_SQUARE])
{
  const Floats a = load (from + step), b = load (from + 2 * step),
               c = load (from + 3 * step), d = load (from + 4 * step);
  four[0] = load (from) + (a + b) + (c + d);
  four[1] = muladd (splat (2), c - d, a - b);
  four[2] = muladd (splat (4), c + d, a + b);
  four[3] = muladd (splat (8), c - d, a - b) + load (from + 5 * step);
}

/* Transforms the window around the square at CORNER.  Its products go STRIDE
   apart.  SPARE holds a window. */
static inline void
spread_window (const AnnealFeatures *from, AnnealPoint corner, float *to,
               gssize stride, float *spare)
{
  const gssize channels = from->channels;
  const AnnealRect window
      = { corner.x - 1, corner.y - 1, ANNEAL_WINDOW, ANNEAL_WINDOW },
      inside = anneal_rect_intersect (
          window, (AnnealRect){ 0, 0, from->width, from->height });
  const float *first = anneal_features_at (from, inside.x, inside.y);
  gssize row = from->width * channels;
  if (inside.width < ANNEAL_WINDOW || inside.height < ANNEAL_WINDOW)
    {
      memset (spare, 0, sizeof (float) * channels * (gssize)ANNEAL_PRODUCTS);
      for (int y = 0; y < inside.height; y++)
        memcpy (spare
                    + ((inside.y - window.y + y) * ANNEAL_WINDOW + inside.x
                       - window.x)
                          * channels,
                first + y * row, sizeof (float) * inside.width * channels);
      first = spare;
      row = ANNEAL_WINDOW * channels;
    }
  for (int c = 0; c < channels; c += LANES)
    {
      Floats half[ANNEAL_WINDOW][ANNEAL_WINDOW];
      for (int y = 0; y < ANNEAL_WINDOW; y++)
        spread_six (first + y * row + c, channels, (float *)half[y], LANES);
      for (int x = 0; x < ANNEAL_WINDOW; x++)
        spread_six ((const float *)half + x * LANES, ANNEAL_WINDOW * LANES,
                    to + x * stride + c, ANNEAL_WINDOW * stride);
    }
}

/* A square of results that is waiting for others. */
typedef struct
{
  float *to;
  const float *addend;
  const float *below; /* The input rows that the next row of squares adds. */
} Square;

/* Start it with its first four fields. */
typedef struct
{
  const AnnealLayer *layer;
  gssize row; /* Floats from one row of the results to the next. */
  float *scratch;
  int count;
  Square squares[ANNEAL_SQUARES_AT_ONCE];
} Queue;

INLINE gssize
queue_stride (const Queue *queue)
{
  return anneal_product_stride (
      MAX (queue->layer->inputs, queue->layer->outputs));
}

static inline void
multiply_product (const AnnealLayer *layer, const float *weights,
                  const float *from, int count, float *to)
{
  const gssize inputs = layer->inputs, outputs = layer->outputs;
  for (int first = 0; first < outputs; first += GROUP)
    for (int square = 0; square < count; square += ROWS)
      {
        Floats sums[ROWS][VECTORS] = { 0 };
        const float *rows[ROWS];
        point_at_rows (rows, from, inputs, square, count);
        accumulate (sums, rows, 1, weights + first * inputs, GROUP,
                    (int)inputs);
        EACH_SUM (r, v)
        store (to + (square + r) * outputs + first + v * LANES, sums[r][v]);
      }
}

static inline void
finish_square (const Queue *queue, const float *products, Square square)
{
  const gssize outputs = queue->layer->outputs, stride = queue_stride (queue),
               row = queue->row;
  const Floats least = splat (queue->layer->rectified ? 0 : -INFINITY);
  for (int c = 0; c < outputs; c += LANES)
    {
      Floats half[ANNEAL_WINDOW][ANNEAL_SQUARE];
      const Floats bias = load (queue->layer->biases + c);
      for (int x = 0; x < ANNEAL_WINDOW; x++)
        gather_six (products + x * stride + c, ANNEAL_WINDOW * stride,
                    half[x]);
      for (int y = 0; y < ANNEAL_SQUARE; y++)
        {
          Floats four[ANNEAL_SQUARE];
          gather_six ((const float *)half + y * LANES, ANNEAL_SQUARE * LANES,
                      four);
          UNROLLED
          for (int x = 0; x < ANNEAL_SQUARE; x++)
            {
              const gssize at = y * row + x * outputs + c;
              const Floats value = maximum (four[x] + bias, least);
              store (square.to + at, square.addend
                                         ? value + load (square.addend + at)
                                         : value);
            }
        }
    }
}

/* The transforms would wait for memory, which is idle during the products. */
INLINE void
prefetch_square (const Queue *queue, Square square)
{
  const gssize inputs = queue->layer->inputs, outputs = queue->layer->outputs;
  for (gssize y = 0; y < ANNEAL_SQUARE; y++)
    {
      for (gssize i = 0; i < ANNEAL_SQUARE * outputs; i += GROUP)
        {
          __builtin_prefetch (square.to + y * queue->row + i, 1, 2);
          if (square.addend && square.addend != square.to)
            __builtin_prefetch (square.addend + y * queue->row + i, 0, 2);
        }
      for (gssize i = 0; square.below && i < ANNEAL_SQUARE * inputs;
           i += GROUP)
        __builtin_prefetch (
            square.below + y * (queue->row / outputs * inputs) + i, 0, 2);
    }
}

/* Each product's results take the place of the factors of the one before,
   which are in the cache and no longer needed. */
static inline void
flush_queue (Queue *queue)
{
  const AnnealLayer *layer = queue->layer;
  const gssize stride = queue_stride (queue);
  for (gssize p = 0; p < (gssize)ANNEAL_PRODUCTS; p++)
    {
      if (p % SPACING == 0 && p / SPACING < queue->count)
        prefetch_square (queue, queue->squares[p / SPACING]);
      multiply_product (layer,
                        layer->packed + p * layer->inputs * layer->outputs,
                        queue->scratch + (p + 1) * stride, queue->count,
                        queue->scratch + p * stride);
    }
  for (gssize i = 0; i < queue->count; i++)
    finish_square (queue, queue->scratch + i * layer->outputs,
                   queue->squares[i]);
  queue->count = 0;
}

/* The arguments are those of the layer kernel.  Flush the queue afterwards. */
static inline void
queue_squares (Queue *queue, const AnnealFeatures *from,
               const AnnealFeatures *addend, const AnnealFeatures *to,
               AnnealRect part)
{
  const gssize stride = queue_stride (queue);
  for (int y = part.y; y < anneal_rect_bottom (part); y += ANNEAL_SQUARE)
    for (int x = part.x; x < anneal_rect_right (part); x += ANNEAL_SQUARE)
      {
        spread_window (
            from, (AnnealPoint){ x, y },
            queue->scratch + stride + (gssize)queue->count * from->channels,
            stride, queue->scratch + (ANNEAL_PRODUCTS + 1) * stride);
        queue->squares[queue->count++]
            = (Square){ anneal_features_at (to, x, y),
                        addend ? anneal_features_at (addend, x, y) : NULL,
                        y + 2 * ANNEAL_SQUARE < from->height
                            ? anneal_features_at (from, x,
                                                  y + ANNEAL_SQUARE + 1)
                            : NULL };
        if (queue->count == ANNEAL_SQUARES_AT_ONCE)
          flush_queue (queue);
      }
}
