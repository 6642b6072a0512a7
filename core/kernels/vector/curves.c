/* Line integral convolution.  Curves wander, so gathering for a vector of
   pixels is slow; instead, each pixel's colours and tensor make one vector. */
#include "core/kernels/vector/stencil.h"

#define WAYS (2 * ANNEAL_DIRECTIONS)

/* Three colours, a gap, then xx, xy, yy and a gap; or a number for each way.
 */
typedef float Record __attribute__ ((vector_size (32)));
typedef gint32 Indices __attribute__ ((vector_size (32)));
G_STATIC_ASSERT (sizeof (Record) == WAYS * sizeof (float));

/* A macro, since without AVX no function can pass a record. */
#if LANES > 4
#define MULADD(a, b, c) _mm256_fmadd_ps (a, (b) - (Record){ 0 }, c)
#else
#define MULADD(a, b, c) ((a) * (b) + (c))
#endif

/* Makes offsets positive, so that converting them rounds down. */
#define BIAS 1024

/* The records of AREA, which may reach beyond the images. */
static void
lay_records (const AnnealImage *from, const AnnealImage *root, AnnealRect area,
             Record *records)
{
  for (int y = area.y; y < anneal_rect_bottom (area); y++)
    {
      const float *colours[3], *tensor[3];
      for (int c = 0; c < 3; c++)
        {
          colours[c] = anneal_image_nearest_row (from, c % from->channels, y);
          tensor[c] = anneal_image_nearest_row (root, c, y);
        }
      for (int i = area.x; i < anneal_rect_right (area); i++)
        {
          const int x = CLAMP (i, 0, from->width - 1);
          *records++
              = (Record){ colours[0][x], colours[1][x], colours[2][x], 0,
                          tensor[0][x],  tensor[1][x],  tensor[2][x],  0 };
        }
    }
}

typedef struct
{
  Record xx, xy, yy;
} Tensors;

INLINE void
gather_tensors (const Record *samples, Tensors *tensors)
{
#if LANES > 4
  Record pairs[4];
  UNROLLED
  for (int i = 0; i < 4; i++)
    pairs[i] = _mm256_permute2f128_ps (samples[i], samples[i + 4], 0x31);
  const Record low = _mm256_unpacklo_ps (pairs[0], pairs[1]),
               next_low = _mm256_unpacklo_ps (pairs[2], pairs[3]);
  tensors->xx = _mm256_shuffle_ps (low, next_low, 0x44);
  tensors->xy = _mm256_shuffle_ps (low, next_low, 0xee);
  tensors->yy
      = _mm256_shuffle_ps (_mm256_unpackhi_ps (pairs[0], pairs[1]),
                           _mm256_unpackhi_ps (pairs[2], pairs[3]), 0x44);
#else
  for (int way = 0; way < WAYS; way++)
    {
      tensors->xx[way] = samples[way][4];
      tensors->xy[way] = samples[way][5];
      tensors->yy[way] = samples[way][6];
    }
#endif
}

/* The curves from one pixel.  Offsets stay relative to it, so that rounding is
   the same wherever the tile starts. */
typedef struct
{
  Record x, y, right, down;
  Indices corners; /* In bytes. */
  Record sum;      /* Of the weighted differences from the pixel. */
} Walk;

INLINE void
walk_on (Walk *walk, const Tensors *tensors, const Record *ways, int stride)
{
  walk->x
      = MULADD (tensors->xx, ways[0], MULADD (tensors->xy, ways[1], walk->x));
  walk->y
      = MULADD (tensors->xy, ways[0], MULADD (tensors->yy, ways[1], walk->y));
  const Indices column
      = __builtin_convertvector(walk->x + BIAS, Indices) - BIAS,
      row = __builtin_convertvector(walk->y + BIAS, Indices) - BIAS;
  walk->right = walk->x - __builtin_convertvector(column, Record);
  walk->down = walk->y - __builtin_convertvector(row, Record);
  walk->corners = (row * stride + column) * (int)sizeof (Record);
}

INLINE void
sample_ways (Walk *walk, const Record *home, gssize stride, float weight,
             Record *samples)
{
  Record rings[2] = { 0 };
  UNROLLED
  for (int way = 0; way < WAYS; way++)
    {
      const Record *nw
          = (const Record *)((const char *)home + walk->corners[way]);
      const float right = walk->right[way];
      const Record upper = MULADD (nw[1] - nw[0], right, nw[0]),
                   lower
                   = MULADD (nw[stride + 1] - nw[stride], right, nw[stride]);
      samples[way] = MULADD (lower - upper, walk->down[way], upper);
      rings[way % 2] += samples[way] - *home;
    }
  walk->sum = MULADD (rings[0] + rings[1], weight, walk->sum);
}

/* A step must wait for the one before, so several pixels take turns. */
#define WALKS 16

static void
follow_ways (const Record *homes, int pixels, int stride, const Record *ways,
             const float *weights, int count, Walk *walks)
{
  const Record zero = { 0 };
  for (int i = 0; i < pixels; i++)
    {
      walks[i].x = walks[i].y = walks[i].sum = zero;
      walk_on (&walks[i],
               &(Tensors){ homes[i][4] - zero, homes[i][5] - zero,
                           homes[i][6] - zero },
               ways, stride);
    }
  for (int step = 0; step < count; step++)
    for (int i = 0; i < pixels; i++)
      {
        Record samples[WAYS];
        Tensors tensors;
        sample_ways (&walks[i], homes + i, stride, weights[step], samples);
        if (step + 1 == count)
          continue;
        gather_tensors (samples, &tensors);
        walk_on (&walks[i], &tensors, ways, stride);
      }
}

void
KERNEL (follow) (const AnnealCurves *curves, const AnnealImage *from,
                 const AnnealImage *root, const AnnealImage *to,
                 AnnealRect part)
{
  /* No eigenvalue of the tensor is above 1. */
  const int reach = (int)((float)curves->count * curves->stride) + 3;
  const AnnealRect area = { part.x - reach, part.y - reach,
                            part.width + 2 * reach, part.height + 2 * reach };
  const gsize count = (gsize)area.width * area.height;
  Record *records = (Record *)anneal_thread_rows (8 * count + curves->count);
  float *weights = (float *)(records + count), total = 0.5f;
  for (int i = 0; i < curves->count; i++)
    total += weights[i] = expf (-powf ((float)(i + 1) * curves->stride, 2)
                                / (2 * curves->variance));
  Record ways[2];
  for (int way = 0; way < WAYS; way++)
    {
      const double angle = G_PI * way / ANNEAL_DIRECTIONS;
      ways[0][way] = (float)(curves->stride * cos (angle));
      ways[1][way] = (float)(curves->stride * sin (angle));
    }

  lay_records (from, root, area, records);
  const float share = 1 / (WAYS * total);
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int x = part.x; x < anneal_rect_right (part); x += WALKS)
      {
        const Record *homes
            = records + (gssize)(y - area.y) * area.width + x - area.x;
        const int pixels = MIN (WALKS, anneal_rect_right (part) - x);
        Walk walks[WALKS];
        follow_ways (homes, pixels, area.width, ways, weights, curves->count,
                     walks);
        for (int c = 0; c < from->channels; c++)
          {
            float *row = anneal_image_row (to, c, y) + x;
            for (int i = 0; i < pixels; i++)
              row[i] = homes[i][c] + walks[i].sum[c] * share;
          }
      }
}
