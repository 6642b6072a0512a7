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

INLINE void
mix_colours (AnnealImage colours, AnnealMatrix m, AnnealImage result,
             int count, AnnealRect part)
{
  EACH_VECTOR (&result, part)
    {
      const Floats red = GET (&colours, 0), green = GET (&colours, 1),
                   blue = GET (&colours, 2);
      EACH_OF (count, c)
        PUT (&result, c,
             muladd (
                 red, splat (m.rows[c][0]),
                 muladd (green, splat (m.rows[c][1]), blue * m.rows[c][2])));
    }
}

void
KERNEL (recolour) (const AnnealImage *from, const AnnealMatrix *matrix,
                   const AnnealImage *to, AnnealRect part)
{
  if (to->channels == 1)
    mix_colours (*from, *matrix, *to, 1, part);
  else
    mix_colours (*from, *matrix, *to, 3, part);
}
