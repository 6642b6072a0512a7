#include "core/kernels/plain/stencil.h"

static double
bilinear (const AnnealImage *image, int c, int x, int y, double dx, double dy)
{
  double sum = 0;
  for (int j = (int)floor (dy); j <= (int)floor (dy) + 1; j++)
    for (int i = (int)floor (dx); i <= (int)floor (dx) + 1; i++)
      sum += (1 - fabs (i - dx)) * (1 - fabs (j - dy))
             * anneal_image_sample (image, c, x + i, y + j);
  return sum;
}

void
KERNEL (follow) (const AnnealCurves *curves, const AnnealImage *from,
                 const AnnealImage *root, const AnnealImage *to,
                 AnnealRect part)
{
  EACH_PIXEL (from, part)
    {
      double sums[ANNEAL_MAX_COLOURS] = { 0 }, total = 0;
      for (int way = 0; way < 2 * ANNEAL_DIRECTIONS; way++)
        {
          const double ax = cos (G_PI * way / ANNEAL_DIRECTIONS),
                       ay = sin (G_PI * way / ANNEAL_DIRECTIONS);
          double dx = 0, dy = 0;
          for (int i = 0; i <= curves->count; i++)
            {
              /* Both ways share the pixel itself. */
              const double weight
                  = i ? exp (-pow ((double)i * curves->stride, 2)
                             / (2 * curves->variance))
                      : 0.5;
              for (int c = 0; c < from->channels; c++)
                sums[c] += weight * bilinear (from, c, x, y, dx, dy);
              total += weight;
              const double xx = bilinear (root, 0, x, y, dx, dy),
                           xy = bilinear (root, 1, x, y, dx, dy),
                           yy = bilinear (root, 2, x, y, dx, dy);
              dx += curves->stride * (xx * ax + xy * ay);
              dy += curves->stride * (xy * ax + yy * ay);
            }
        }
      for (int c = 0; c < from->channels; c++)
        AT (to, c) = (float)(sums[c] / total);
    }
}
