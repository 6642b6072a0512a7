/* Central differences at one pixel, and the loop over a part's pixels. */
#pragma once

#include "core/kernels/kernels.h"

#include <math.h>

#define EACH_PIXEL(image, part)                              \
  for (int y = (part).y; y < anneal_rect_bottom (part); y++) \
    for (int x = 0; x < (image)->width; x++)

#define AT(image, c) anneal_image_row (image, c, y)[x]

typedef struct
{
  double u, x, y, xx, xy, yy;
} Derivatives;

static inline Derivatives
differentiate (const AnnealImage *image, int c, int x, int y)
{
#define U(dx, dy) ((double)anneal_image_sample (image, c, x + (dx), y + (dy)))
  return (Derivatives){ U (0, 0),
                        (U (1, 0) - U (-1, 0)) / 2,
                        (U (0, 1) - U (0, -1)) / 2,
                        U (1, 0) - 2 * U (0, 0) + U (-1, 0),
                        (U (1, 1) - U (-1, 1) - U (1, -1) + U (-1, -1)) / 4,
                        U (0, 1) - 2 * U (0, 0) + U (0, -1) };
#undef U
}
