/* The compiler finds the shuffles for these loops.  They run on to a multiple
   of 8, which a fine row's padding has room for. */
#include "core/kernels/kernels.h"

void
KERNEL (halve) (const float *restrict upper, const float *restrict lower,
                float *restrict coarse, int count)
{
  for (gssize x = 0, end = anneal_round_up (count, 8); x < end; x++)
    coarse[x] = ((upper[2 * x] + lower[2 * x])
                 + (upper[2 * x + 1] + lower[2 * x + 1]))
                * 0.25f;
}

void
KERNEL (add_doubled) (const float *restrict near, const float *restrict far,
                      float *restrict fine, int count)
{
  for (gssize x = 0, end = anneal_round_up (count, 8); x < end; x++)
    {
      const float own = (3 * near[x] + far[x]) * 3;
      fine[2 * x] += (own + (3 * near[x - 1] + far[x - 1])) * 0.0625f;
      fine[2 * x + 1] += (own + (3 * near[x + 1] + far[x + 1])) * 0.0625f;
    }
}
