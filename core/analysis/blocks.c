#include "core/analysis/blocks.h"

#include "core/kernels/kernels.h"

#include "core/opponent.h"

#include <math.h>
#include <string.h>

/* Noise seldom repeats a value.  A cell that spans more than a few levels, yet
   has a plateau at its brightest or darkest, holds something drawn or the rim
   of a blank area. */
#define LEAST_DRAWN_RANGE (10 / 255.0f)

#define EACH_CELL(patch)                                                  \
  for (int y = 0; y + ANNEAL_BLOCK <= (patch)->height; y += ANNEAL_BLOCK) \
    for (int x = 0; x + ANNEAL_BLOCK <= (patch)->width; x += ANNEAL_BLOCK)

typedef enum
{
  NATURAL,
  BLANK,
  DRAWN
} Kind;

/* Clipped noise and specks repeat a value too, but scattered: they seldom fill
   a line of the cell, or most of it. */
static gboolean
has_plateau (const float *sums, float level)
{
  int count = 0, lines = 0;
  for (int i = 0; i < ANNEAL_BLOCK; i++)
    {
      int in_row = 0, in_column = 0;
      for (int j = 0; j < ANNEAL_BLOCK; j++)
        {
          in_row += sums[i * ANNEAL_BLOCK + j] == level;
          in_column += sums[j * ANNEAL_BLOCK + i] == level;
        }
      count += in_row;
      lines += in_row == ANNEAL_BLOCK || in_column == ANNEAL_BLOCK;
    }
  return lines > 0 || 4 * count >= 3 * ANNEAL_FREQUENCIES;
}

static Kind
classify (const AnnealImage *cell)
{
  float sums[ANNEAL_FREQUENCIES] = { 0 }, low = INFINITY, high = -INFINITY;
  for (int c = 0; c < cell->channels; c++)
    for (int y = 0; y < ANNEAL_BLOCK; y++)
      for (int x = 0; x < ANNEAL_BLOCK; x++)
        sums[y * ANNEAL_BLOCK + x] += anneal_image_row (cell, c, y)[x];
  for (int i = 0; i < ANNEAL_FREQUENCIES; i++)
    {
      low = MIN (sums[i], low);
      high = MAX (sums[i], high);
    }
  if (!(high > low))
    return BLANK;
  return high - low > LEAST_DRAWN_RANGE * (float)cell->channels
                 && (has_plateau (sums, low) || has_plateau (sums, high))
             ? DRAWN
             : NATURAL;
}

gboolean
anneal_blocks_are_drawn (const AnnealSample *sample)
{
  int counts[DRAWN + 1] = { 0 };
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    EACH_CELL (patch)
      {
        const AnnealImage cell = anneal_image_crop (
            patch, (AnnealRect){ x, y, ANNEAL_BLOCK, ANNEAL_BLOCK });
        counts[classify (&cell)]++;
      }
  return counts[NATURAL] <= counts[DRAWN];
}

void
anneal_blocks_prepare (const AnnealSample *sample)
{
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    {
      EACH_CELL (patch)
        {
          const AnnealImage cell = anneal_image_crop (
              patch, (AnnealRect){ x, y, ANNEAL_BLOCK, ANNEAL_BLOCK });
          if (classify (&cell) != NATURAL)
            anneal_image_fill (&cell, NAN);
        }
      anneal_to_opponent (patch);
    }
}

static void
add_row (GArray *blocks, const AnnealImage *patch, int y, int step)
{
  float spectra[ANNEAL_MAX_COLOURS][ANNEAL_FREQUENCIES]
               [ANNEAL_NOISE_PATCH / 2];
  g_return_if_fail (patch->channels > 0);
  for (int c = 0; c < patch->channels; c++)
    anneal_kernels ()->spectra (patch, c, y, step, spectra[c][0],
                                ANNEAL_NOISE_PATCH / 2);
  for (int i = 0; i * step + ANNEAL_BLOCK <= patch->width; i++)
    {
      AnnealBlockSpectrum block
          = { spectra[0][0][i] / ANNEAL_BLOCK
                  * anneal_opponent_brightness (patch->channels),
              { { 0 } } };
      if (isnan (block.brightness))
        continue;
      for (int c = 0; c < patch->channels; c++)
        for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
          block.energies[c][f] = spectra[c][f][i] * spectra[c][f][i];
      g_array_append_val (blocks, block);
    }
}

GArray *
anneal_blocks_transform (const AnnealSample *sample, int step)
{
  const int side = sample->count ? sample->patches[0].width / step : 0;
  GArray *blocks = g_array_sized_new (
      FALSE, FALSE, sizeof (AnnealBlockSpectrum), sample->count * side * side);
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    for (int y = 0;
         y + ANNEAL_BLOCK <= patch->height && patch->width >= ANNEAL_BLOCK;
         y += step)
      add_row (blocks, patch, y, step);
  return blocks;
}

void
anneal_blocks_halve (AnnealSample *sample)
{
  for (AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    {
      /* Each coarse sample is written after the fine ones there were read. */
      const AnnealImage half = anneal_image_crop (
          patch, (AnnealRect){ 0, 0, patch->width / 2, patch->height / 2 });
      for (int c = 0; c < half.channels; c++)
        for (int y = 0; y < half.height; y++)
          {
            float row[ANNEAL_NOISE_PATCH];
            anneal_kernels ()->halve (anneal_image_row (patch, c, 2 * y),
                                      anneal_image_row (patch, c, 2 * y + 1),
                                      row, half.width);
            memcpy (anneal_image_row (&half, c, y), row,
                    sizeof (float) * half.width);
          }
      *patch = half;
    }
}
