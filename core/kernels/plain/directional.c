#include "core/kernels/plain/stencil.h"

void
KERNEL (directional) (const AnnealDirectional *step, const AnnealImage *from,
                      const AnnealImage *to, AnnealRect part)
{
  EACH_PIXEL (from, part)
    {
      const double ex = AT (step->orientation, 0),
                   ey = AT (step->orientation, 1);
      const double ways[4][3] = { { ex, ey, step->along },
                                  { -ex, -ey, step->along },
                                  { -ey, ex, step->across },
                                  { ey, -ex, step->across } };
      double rates[ANNEAL_MAX_COLOURS] = { 0 };
      for (int i = 0; i < 4; i++)
        {
          double squares = 0;
          for (int c = 0; c < from->channels; c++)
            squares += pow (
                anneal_bicubic (step->smooth, c, x, y, ways[i][0], ways[i][1])
                    - AT (step->smooth, c),
                2);
          for (int c = 0; c < from->channels; c++)
            rates[c] += (anneal_bicubic (from, c, x, y, ways[i][0], ways[i][1])
                         - AT (from, c))
                        / (1 + squares * ways[i][2]);
        }
      for (int c = 0; c < from->channels; c++)
        AT (to, c) = (float)(AT (from, c) + step->step * rates[c]);
    }
}
