/* The 3×3 window of a vector of pixels, and its central differences. */
#pragma once

#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

#define EACH_VECTOR(image, part)                             \
  for (int y = (part).y; y < anneal_rect_bottom (part); y++) \
    for (int x = 0; x < (image)->width; x += LANES)

#define GET(image, c) load (anneal_image_row (image, c, y) + x)
#define PUT(image, c, value) store (anneal_image_row (image, c, y) + x, value)

typedef struct
{
  Floats nw, n, ne, w, u, e, sw, s, se;
  Floats x, y, xx, xy, yy;
} Stencil;

/* IMAGE must be padded.  The compiler drops what the caller does not use. */
INLINE Stencil
stencil (const AnnealImage *image, int c, int x, int y)
{
  const float *here = anneal_image_nearest_row (image, c, y) + x;
  const float *above = anneal_image_nearest_row (image, c, y - 1) + x,
              *below = anneal_image_nearest_row (image, c, y + 1) + x;
  Stencil t = { .nw = load (above - 1),
                .n = load (above),
                .ne = load (above + 1),
                .w = load (here - 1),
                .u = load (here),
                .e = load (here + 1),
                .sw = load (below - 1),
                .s = load (below),
                .se = load (below + 1) };
  t.x = (t.e - t.w) * 0.5f;
  t.y = (t.s - t.n) * 0.5f;
  t.xx = (t.e - t.u) + (t.w - t.u);
  t.yy = (t.s - t.u) + (t.n - t.u);
  t.xy = ((t.se - t.sw) - (t.ne - t.nw)) * 0.25f;
  return t;
}
