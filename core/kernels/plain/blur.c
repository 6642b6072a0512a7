#include "core/kernels/plain/stencil.h"

void
KERNEL (blur) (const AnnealImage *from, const AnnealImage *to,
               const AnnealTaps *taps, AnnealRect part)
{
  float *column_sums = anneal_thread_rows (from->width);
  for (int c = 0; c < from->channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      {
        for (int x = 0; x < from->width; x++)
          {
            double sum = 0;
            for (int j = -taps->radius; j <= taps->radius; j++)
              sum += (double)taps->taps[ABS (j)]
                     * anneal_image_sample (from, c, x, y + j);
            column_sums[x] = (float)sum;
          }
        for (int x = 0; x < from->width; x++)
          {
            double sum = 0;
            for (int i = -taps->radius; i <= taps->radius; i++)
              sum += (double)taps->taps[ABS (i)]
                     * column_sums[CLAMP (x + i, 0, from->width - 1)];
            anneal_image_row (to, c, y)[x] = (float)sum;
          }
      }
}
