#include "core/kernels/kernels.h"

void
KERNEL (halve) (const float *upper, const float *lower, float *coarse,
                int count)
{
  for (int x = 0; x < count; x++)
    coarse[x]
        = (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1])
          / 4;
}

void
KERNEL (add_doubled) (const float *near, const float *far, float *fine,
                      int count)
{
  for (int x = 0; x < 2 * count; x++)
    {
      const int own = x / 2, other = own + (x % 2 ? 1 : -1);
      fine[x] += (9 * near[own] + 3 * near[other] + 3 * far[own] + far[other])
                 / 16;
    }
}
