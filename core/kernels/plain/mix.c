#include "core/kernels/plain/stencil.h"

void
KERNEL (mix) (const AnnealImage *first, float first_share,
              const AnnealImage *second, float second_share,
              const AnnealImage *to, AnnealRect part)
{
  for (int c = 0; c < to->channels; c++)
    EACH_PIXEL (to, part)
      AT (to, c) = first_share * AT (first, c) + second_share * AT (second, c);
}

void
KERNEL (recolour) (const AnnealImage *from, const AnnealMatrix *matrix,
                   const AnnealImage *to, AnnealRect part)
{
  EACH_PIXEL (to, part)
    {
      const double colour[3] = { AT (from, 0), AT (from, 1), AT (from, 2) };
      for (int c = 0; c < to->channels; c++)
        AT (to, c) = (float)(matrix->rows[c][0] * colour[0]
                             + matrix->rows[c][1] * colour[1]
                             + matrix->rows[c][2] * colour[2]);
    }
}
