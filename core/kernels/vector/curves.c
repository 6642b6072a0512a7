/* Line integral convolution.  Curves wander, so gathering for a vector of
   pixels is slow; instead, each pixel's colours and tensor make one vector. */
#include "core/kernels/vector/stencil.h"

#define WAYS (2 * ANNEAL_DIRECTIONS)

/* Three colours, a gap, then xx, xy, xy and yy. */
typedef float Record __attribute__ ((vector_size (32)));
typedef float Four __attribute__ ((vector_size (16)));
typedef gint32 FourInts __attribute__ ((vector_size (16)));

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
          *records++ = (Record){ colours[0][x], colours[1][x],
                                 colours[2][x], 0,
                                 tensor[0][x],  tensor[1][x],
                                 tensor[1][x],  tensor[2][x] };
        }
    }
}

/* Sets *SUM to the weighted differences from the pixel at HOME.  Offsets stay
   relative to it, so that rounding is the same wherever the tile starts. */
INLINE void
follow_ways (const Record *home, gssize stride, const Four *ways,
             const float *weights, int count, Record *sum)
{
  Four offsets[WAYS] = { 0 }, tensors[WAYS];
  UNROLLED
  for (int way = 0; way < WAYS; way++)
    tensors[way] = (Four){ (*home)[4], (*home)[5], (*home)[6], (*home)[7] };
  *sum = (Record){ 0 };
  for (int i = 0; i < count; i++)
    {
      Record ring = { 0 };
      UNROLLED
      for (int way = 0; way < WAYS; way++)
        {
          const Four parts = tensors[way] * ways[way];
          offsets[way]
              += parts + (Four){ parts[2], parts[3], parts[0], parts[1] };
          const FourInts corner
              = __builtin_convertvector(offsets[way] + BIAS, FourInts) - BIAS;
          const Four rest
              = offsets[way] - __builtin_convertvector(corner, Four);
          const Record *nw = home + corner[1] * stride + corner[0];
          const Record upper = nw[0] + (nw[1] - nw[0]) * rest[0],
                       lower
                       = nw[stride] + (nw[stride + 1] - nw[stride]) * rest[0];
          const Record sample = upper + (lower - upper) * rest[1];
          tensors[way] = (Four){ sample[4], sample[5], sample[6], sample[7] };
          ring += sample - *home;
        }
      *sum += ring * weights[i];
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
  Four ways[WAYS];
  for (int way = 0; way < WAYS; way++)
    {
      const float ax
          = (float)(curves->stride * cos (G_PI * way / ANNEAL_DIRECTIONS)),
          ay = (float)(curves->stride * sin (G_PI * way / ANNEAL_DIRECTIONS));
      ways[way] = (Four){ ax, ax, ay, ay };
    }

  lay_records (from, root, area, records);
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int x = part.x; x < anneal_rect_right (part); x++)
      {
        const Record *home
            = records + (gssize)(y - area.y) * area.width + x - area.x;
        Record sum;
        follow_ways (home, area.width, ways, weights, curves->count, &sum);
        sum = *home + sum / (WAYS * total);
        for (int c = 0; c < from->channels; c++)
          anneal_image_row (to, c, y)[x] = sum[c];
      }
}
