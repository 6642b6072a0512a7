/* The square of samples around each pixel of a vector. */
#pragma once

#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

#define MAX_SIDE (2 * ANNEAL_MAX_MEDIAN_RADIUS + 1)

INLINE void
find_rows (const AnnealImage *image, int c, int y, int radius,
           const float **rows)
{
  for (int i = -radius; i <= radius; i++)
    rows[radius + i] = anneal_image_nearest_row (image, c, y + i) - radius;
}

INLINE void
load_window (const float *const *rows, gssize at, int radius, Floats *window)
{
  const int side = 2 * radius + 1;
  UNROLLED
  for (int j = -radius; j <= radius; j++)
    {
      UNROLLED
      for (int i = 0; i < side; i++)
        window[(radius + j) * side + i] = load (rows[radius + j] + at + i);
    }
}
