#include "core/kernels/kernels.h"
#include "core/kernels/vector/dct.h"

void
KERNEL (spectra) (const AnnealImage *image, int channel, int y, int step,
                  float *spectra, gssize stride)
{
  const int count = (image->width - ANNEAL_BLOCK) / step + 1;
  const gssize length = anneal_round_up (image->width + step * LANES, LANES);
  float *columns = anneal_thread_rows (ANNEAL_BLOCK * length);
  for (int x = 0; x < image->width; x += LANES)
    store_eight (columns + x, length,
                 dct (load_eight (anneal_image_row (image, channel, y) + x,
                                  image->stride)));

  for (int i = 0; i < count; i += LANES)
    for (int v = 0; v < ANNEAL_BLOCK; v++)
      {
        Eight row;
        UNROLLED
        for (int x = 0; x < ANNEAL_BLOCK; x++)
          row.v[x] = gather (columns + v * length + (gssize)i * step + x,
                             lane_numbers () * step);
        row = dct (row);
        EACH_OF (ANNEAL_BLOCK, u)
          row.v[u] *= dct_scale (u) * dct_scale (v);
        store_eight (spectra + stride * v * ANNEAL_BLOCK + i, stride, row);
      }
}
