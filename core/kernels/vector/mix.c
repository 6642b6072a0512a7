/* Weighted sums of images and of channels. */
#include "core/kernels/vector/stencil.h"

void
KERNEL (mix) (const AnnealImage *first, float first_share,
              const AnnealImage *second, float second_share,
              const AnnealImage *to, AnnealRect part)
{
  const AnnealImage a = *first, b = *second, result = *to;
  for (int c = 0; c < result.channels; c++)
    EACH_VECTOR (&result, part)
      PUT (&result, c,
           muladd (GET (&a, c), splat (first_share),
                   GET (&b, c) * second_share));
}

void
KERNEL (recolour) (const AnnealImage *from, const AnnealMatrix *matrix,
                   const AnnealImage *to, AnnealRect part)
{
  const AnnealImage colours = *from, result = *to;
  const AnnealMatrix m = *matrix;
  EACH_VECTOR (&result, part)
    {
      const Floats red = GET (&colours, 0), green = GET (&colours, 1),
                   blue = GET (&colours, 2);
      for (int c = 0; c < result.channels; c++)
        PUT (&result, c,
             muladd (
                 red, splat (m.rows[c][0]),
                 muladd (green, splat (m.rows[c][1]), blue * m.rows[c][2])));
    }
}
