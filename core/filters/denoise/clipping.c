#include "core/filters/denoise/clipping.h"

#include "core/kernels/kernels.h"
#include "core/measure/quantile.h"

#include <math.h>

#define FEWEST_BLOCKS 16

static double
clipped_share (double z)
{
  return erfc (z / G_SQRT2) / 2;
}

/* The mean of max (z + n, 0) for standard normal n. */
static double
clipped_mean (double z)
{
  return z * (1 - clipped_share (z)) + exp (-z * z / 2) / sqrt (2 * G_PI);
}

/* The z at which the rising function CURVE (SIGN z) reaches VALUE. */
static double
invert (double (*curve) (double), double sign, double value)
{
  double z = 0;
  for (int i = 0; i < 20; i++)
    z += ldexp (curve (sign * z) < value ? 4 : -4, -i);
  return sign * z;
}

/* A block's clipped share says how many deviations it lies from END, and its
   mean then gives the deviation.  That only holds for noise, so the clipped
   samples must be scattered, not gathered in a shape.  0 if it does not. */
static float
measure_block (const AnnealImage *patch, int c, int left, int top, float end)
{
  int clipped = 0, changes = 0;
  double sum = 0;
  for (int y = 0; y < ANNEAL_BLOCK; y++)
    {
      const float *row = anneal_image_row (patch, c, top + y) + left;
      for (int x = 0; x < ANNEAL_BLOCK; x++)
        {
          clipped += row[x] == end;
          changes += (x > 0 && (row[x] == end) != (row[x - 1] == end))
                     + (y > 0
                        && (row[x] == end) != (row[x - patch->stride] == end));
          sum += fabsf (row[x] - end);
        }
    }
  const double share = clipped / (double)ANNEAL_FREQUENCIES,
               scattered = 2 * share * (1 - share) * 2 * ANNEAL_BLOCK
                           * (ANNEAL_BLOCK - 1);
  if (share < 0.1 || share > 0.7 || changes < 0.75 * scattered)
    return 0;
  return (float)(sum / ANNEAL_FREQUENCIES
                 / clipped_mean (invert (clipped_share, -1, share)));
}

static float
measure_end (const AnnealSample *sample, float end)
{
  g_autoptr (GArray) deviations = g_array_new (FALSE, FALSE, sizeof (float));
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + MIN (sample->count, 16); patch++)
    for (int c = 0; c < patch->channels; c++)
      for (int y = 0; y + ANNEAL_BLOCK <= patch->height; y += ANNEAL_BLOCK)
        for (int x = 0; x + ANNEAL_BLOCK <= patch->width; x += ANNEAL_BLOCK)
          {
            const float deviation = measure_block (patch, c, x, y, end);
            if (deviation > 0)
              g_array_append_val (deviations, deviation);
          }
  return deviations->len < FEWEST_BLOCKS
             ? 0
             : anneal_quantile ((float *)deviations->data, deviations->len,
                                0.5);
}

AnnealClipping
anneal_clipping_measure (const AnnealSample *sample)
{
  return (AnnealClipping){ measure_end (sample, 0), measure_end (sample, 1) };
}

static gpointer
tabulate_shifts (gpointer table)
{
  float *shifts = table;
  for (int i = 0; i < ANNEAL_UNCLIP_POINTS; i++)
    {
      const double mean
          = (double)i * ANNEAL_UNCLIP_REACH / ANNEAL_UNCLIP_POINTS;
      shifts[i]
          = (float)(mean - fmax (i ? invert (clipped_mean, 1, mean) : 0, 0));
    }
  return table;
}

void
anneal_clipping_undo (AnnealClipping clipping, const AnnealImage *image,
                      AnnealRect part)
{
  static float shifts[ANNEAL_UNCLIP_POINTS + 2];
  static GOnce once = G_ONCE_INIT;
  g_once (&once, tabulate_shifts, shifts);
  if (clipping.black > 0 || clipping.white > 0)
    anneal_kernels ()->unclip (shifts, clipping.black, clipping.white, image,
                               part);
}
