#include "core/kernels/kernels.h"
#include "core/kernels/plain/dct.h"

#include <math.h>

static gpointer
tabulate_basis (gpointer table)
{
  double *basis = table;
  for (int u = 0; u < ANNEAL_BLOCK; u++)
    for (int x = 0; x < ANNEAL_BLOCK; x++)
      basis[u * ANNEAL_BLOCK + x]
          = sqrt ((u ? 2.0 : 1.0) / ANNEAL_BLOCK)
            * cos (G_PI * (x + 0.5) * u / ANNEAL_BLOCK);
  return table;
}

/* Multiplies each row by the basis or its transpose, and transposes. */
static void
transform_rows (const double *from, double *to, gboolean inverse)
{
  static double basis[ANNEAL_FREQUENCIES];
  static GOnce once = G_ONCE_INIT;
  g_once (&once, tabulate_basis, basis);
  for (int row = 0; row < ANNEAL_BLOCK; row++)
    for (int i = 0; i < ANNEAL_BLOCK; i++)
      {
        double sum = 0;
        for (int j = 0; j < ANNEAL_BLOCK; j++)
          sum += from[row * ANNEAL_BLOCK + j]
                 * basis[inverse ? j * ANNEAL_BLOCK + i
                                 : i * ANNEAL_BLOCK + j];
        to[i * ANNEAL_BLOCK + row] = sum;
      }
}

void
anneal_plain_dct (const double *block, double *spectrum)
{
  double half_done[ANNEAL_FREQUENCIES];
  transform_rows (block, half_done, FALSE);
  transform_rows (half_done, spectrum, FALSE);
}

void
anneal_plain_inverse_dct (const double *spectrum, double *block)
{
  double half_done[ANNEAL_FREQUENCIES];
  transform_rows (spectrum, half_done, TRUE);
  transform_rows (half_done, block, TRUE);
}

void
anneal_plain_dct_at (const AnnealImage *image, int channel, int x, int y,
                     double *spectrum)
{
  double block[ANNEAL_FREQUENCIES];
  for (int i = 0; i < ANNEAL_FREQUENCIES; i++)
    block[i] = anneal_image_sample (image, channel, x + i % ANNEAL_BLOCK,
                                    y + i / ANNEAL_BLOCK);
  anneal_plain_dct (block, spectrum);
}

void
KERNEL (spectra) (const AnnealImage *image, int channel, int y, int step,
                  float *spectra, gssize stride)
{
  double spectrum[ANNEAL_FREQUENCIES];
  for (int i = 0; i * step + ANNEAL_BLOCK <= image->width; i++)
    {
      anneal_plain_dct_at (image, channel, i * step, y, spectrum);
      for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
        spectra[f * stride + i] = (float)spectrum[f];
    }
}
