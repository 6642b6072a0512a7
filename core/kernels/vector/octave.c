/* These loops run on to a whole vector, which a fine row's padding has room
   for. */
#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

void
KERNEL (halve) (const float *restrict upper, const float *restrict lower,
                float *restrict coarse, int count)
{
  for (gssize x = 0; x < count; x += LANES)
    {
      const Floats first
          = load (upper + 2 * x) + load (lower + 2 * x),
          second = load (upper + 2 * x + LANES) + load (lower + 2 * x + LANES);
      store (coarse + x, (every_second (first, second, 0)
                          + every_second (first, second, 1))
                             * 0.25f);
    }
}

/* The compiler finds the shuffles for this one. */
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
