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

/* Lavin and Gray's Bᵀ, in three pairs of rows that share no work: 0 and 5, 1
   and 2, 3 and 4.  A pair of a window's rows just fits the registers. */
#define SPREAD_PAIRS 3

INLINE gssize
row_of_pair (int pair, int second)
{
  return pair ? 2 * pair - 1 + second : 5 * second;
}

INLINE void
spread_pair (const Floats d[ANNEAL_WINDOW], int pair, Floats *first,
             Floats *second)
{
  if (pair == 0)
    {
      *first = muladd (splat (4), d[0], muladd (splat (-5), d[2], d[4]));
      *second = muladd (splat (4), d[1], muladd (splat (-5), d[3], d[5]));
    }
  else if (pair == 1)
    {
      const Floats even = muladd (splat (-4), d[2], d[4]),
                   odd = muladd (splat (-4), d[1], d[3]);
      *first = even + odd;
      *second = even - odd;
    }
  else
    {
      *first = muladd (splat (2), d[3] - d[1], d[4] - d[2]);
      *second = muladd (splat (-2), d[3] - d[1], d[4] - d[2]);
    }
}

/* Their Aᵀ: the rows ODD and ODD + 2. */
INLINE void
gather_pair (const Floats m[ANNEAL_WINDOW], int odd, Floats *first,
             Floats *second)
{
  const Floats near = odd ? m[1] - m[2] : m[1] + m[2],
               far = odd ? m[3] - m[4] : m[3] + m[4];
  *first = odd ? muladd (splat (2), far, near) : m[0] + near + far;
  *second = odd ? muladd (splat (8), far, near) + m[5]
                : muladd (splat (4), far, near);
}

INLINE void
spread_lanes (const float *from, gssize pixel, gssize row, float *to,
              gssize product_step)
{
  EACH_OF (SPREAD_PAIRS, pair)
    {
      Floats rows[2][ANNEAL_WINDOW];
      EACH_OF (ANNEAL_WINDOW, x)
        {
          const float *top = afresh (from + x * pixel);
          Floats column[ANNEAL_WINDOW];
          EACH_OF (ANNEAL_WINDOW, y)
            column[y] = load (top + y * row);
          spread_pair (column, pair, &rows[0][x], &rows[1][x]);
        }
      EACH_OF (2, i)
        EACH_OF (SPREAD_PAIRS, across)
          {
            Floats two[2];
            spread_pair (rows[i], across, &two[0], &two[1]);
            EACH_OF (2, j)
              store (to
                         + (row_of_pair (pair, i) * ANNEAL_WINDOW
                            + row_of_pair (across, j))
                               * product_step,
                     two[j]);
          }
    }
}

/* Transforms the window around the square at CORNER.  SPARE holds a window. */
INLINE void
spread_window (const AnnealFeatures *from, AnnealPoint corner, float *to,
               gssize product_step, gssize group_step, float *spare)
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
  for (gsize c = 0; c < (gsize)channels; c += LANES)
    spread_lanes (first + c, channels, row,
                  to + c / GROUP * group_step + c % GROUP, product_step);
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

INLINE void
multiply_product (const AnnealLayer *layer, const float *weights,
                  const float *from, int count, float *to)
{
  const gssize inputs = layer->inputs, outputs = layer->outputs;
  for (int first = 0; first < outputs; first += GROUP)
    for (gssize square = 0; square < count; square += ROWS)
      {
        Floats sums[ROWS][VECTORS] = { 0 };
        for (gssize i = 0; i < inputs / GROUP; i++)
          {
            const float *rows[ROWS];
            point_at_rows (rows, from + i * ANNEAL_GROUP_STEP + square * GROUP,
                           GROUP, 0, ROWS);
            accumulate (sums, rows, 1,
                        weights + first * inputs + i * GROUP * GROUP, GROUP,
                        GROUP);
          }
        EACH_SUM (r, v)
        store (to + first / GROUP * ANNEAL_GROUP_STEP + (square + r) * GROUP
                   + v * LANES,
               sums[r][v]);
      }
}

INLINE void
finish_lanes (const float *products, Floats bias, Floats least, Square square,
              gssize pixel, gssize row)
{
  EACH_OF (2, odd)
    {
      Floats rows[2][ANNEAL_WINDOW];
      products = afresh (products);
      EACH_OF (ANNEAL_WINDOW, x)
        {
          Floats column[ANNEAL_WINDOW];
          EACH_OF (ANNEAL_WINDOW, y)
            column[y] = load (products
                              + (y * ANNEAL_WINDOW + x) * ANNEAL_PRODUCT_STEP);
          gather_pair (column, odd, &rows[0][x], &rows[1][x]);
        }
      EACH_OF (2, i)
        {
          Floats four[ANNEAL_SQUARE];
          /* This product counts once in each of the four. */
          rows[i][1] += bias;
          gather_pair (rows[i], 0, &four[0], &four[2]);
          gather_pair (rows[i], 1, &four[1], &four[3]);
          EACH_OF (ANNEAL_SQUARE, x)
            {
              const gssize at = (odd + 2 * i) * row + x * pixel;
              const Floats value = maximum (four[x], least);
              store (square.to + at, square.addend
                                         ? value + load (square.addend + at)
                                         : value);
            }
        }
    }
}

static void
finish_square (const Queue *queue, const float *products, Square square)
{
  const gsize outputs = queue->layer->outputs;
  const gssize row = queue->row;
  const float *biases = queue->layer->biases;
  const Floats least = splat (queue->layer->rectified ? 0 : -INFINITY);
  for (gsize c = 0; c < outputs; c += LANES)
    {
      const float *own = products + c / GROUP * ANNEAL_GROUP_STEP + c % GROUP;
      if (square.addend)
        finish_lanes (own, load (biases + c), least,
                      (Square){ square.to + c, square.addend + c, NULL },
                      (gssize)outputs, row);
      else
        finish_lanes (own, load (biases + c), least,
                      (Square){ square.to + c, NULL, NULL }, (gssize)outputs,
                      row);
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
  for (gssize p = 0; p < (gssize)ANNEAL_PRODUCTS; p++)
    {
      if (p % SPACING == 0 && p / SPACING < queue->count)
        prefetch_square (queue, queue->squares[p / SPACING]);
      multiply_product (
          layer, layer->packed + p * layer->inputs * layer->outputs,
          queue->scratch + (p + 1) * ANNEAL_PRODUCT_STEP, queue->count,
          queue->scratch + p * ANNEAL_PRODUCT_STEP);
    }
  for (gssize i = 0; i < queue->count; i++)
    finish_square (queue, queue->scratch + i * GROUP, queue->squares[i]);
  queue->count = 0;
}

/* The arguments are those of the layer kernel.  Flush the queue afterwards. */
static inline void
queue_squares (Queue *queue, const AnnealFeatures *from,
               const AnnealFeatures *addend, const AnnealFeatures *to,
               AnnealRect part)
{
  for (int y = part.y; y < anneal_rect_bottom (part); y += ANNEAL_SQUARE)
    for (int x = part.x; x < anneal_rect_right (part); x += ANNEAL_SQUARE)
      {
        spread_window (from, (AnnealPoint){ x, y },
                       queue->scratch + ANNEAL_PRODUCT_STEP
                           + (gssize)queue->count * GROUP,
                       ANNEAL_PRODUCT_STEP, ANNEAL_GROUP_STEP,
                       queue->scratch
                           + from->channels / GROUP * ANNEAL_GROUP_STEP);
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
