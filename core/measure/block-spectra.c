#include "core/measure/block-spectra.h"

#include "core/kernels/kernels.h"

#include "core/transform/opponent.h"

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

/* Clipped noise and impulses repeat a value too, but scattered: they seldom
   fill a line of the cell, or most of it. */
static gboolean
has_plateau (const float *sums, float level)
{
  int count = 0, lines = 0;
  for (int i = 0; i < ANNEAL_FREQUENCIES; i++)
    count += sums[i] == level;
  for (int i = 0; i < ANNEAL_BLOCK && count >= ANNEAL_BLOCK; i++)
    {
      int in_row = 0, in_column = 0;
      for (int j = 0; j < ANNEAL_BLOCK; j++)
        {
          in_row += sums[i * ANNEAL_BLOCK + j] == level;
          in_column += sums[j * ANNEAL_BLOCK + i] == level;
        }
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

typedef struct
{
  const AnnealSample *sample;
  gboolean prepares;
  int natural, drawn;
  int beside_blank; /* Of the natural ones. */
} Census;

#define CELLS (ANNEAL_NOISE_PATCH / ANNEAL_BLOCK)

static void
survey_patch (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  Census *census = data;
  const AnnealImage *patch = &census->sample->patches[item];
  Kind kinds[CELLS + 2][CELLS + 2] = { 0 };
  EACH_CELL (patch)
    {
      const AnnealImage cell = anneal_image_crop (
          patch, (AnnealRect){ x, y, ANNEAL_BLOCK, ANNEAL_BLOCK });
      const Kind kind = classify (&cell);
      kinds[y / ANNEAL_BLOCK + 1][x / ANNEAL_BLOCK + 1] = kind;
      if (census->prepares && kind != NATURAL)
        anneal_image_fill (&cell, NAN);
    }
  int counts[DRAWN + 1] = { 0 }, beside_blank = 0;
  EACH_CELL (patch)
    {
      const int row = y / ANNEAL_BLOCK + 1, column = x / ANNEAL_BLOCK + 1;
      counts[kinds[row][column]]++;
      beside_blank += kinds[row][column] == NATURAL
                      && (kinds[row - 1][column] == BLANK
                          || kinds[row + 1][column] == BLANK
                          || kinds[row][column - 1] == BLANK
                          || kinds[row][column + 1] == BLANK);
    }
  if (census->prepares)
    anneal_to_opponent (patch);
  g_atomic_int_add (&census->natural, counts[NATURAL]);
  g_atomic_int_add (&census->drawn, counts[DRAWN]);
  g_atomic_int_add (&census->beside_blank, beside_blank);
}

static gboolean
is_mostly_natural (AnnealTask *task, Census *census)
{
  return anneal_parallel_for (task, census->sample->count, survey_patch,
                              census)
         && census->natural > census->drawn;
}

gboolean
anneal_blocks_are_drawn (AnnealTask *task, const AnnealSample *sample)
{
  return !is_mostly_natural (task, &(Census){ .sample = sample });
}

gboolean
anneal_blocks_prepare (AnnealTask *task, const AnnealSample *sample,
                       double *beside_blank)
{
  Census census = { .sample = sample, .prepares = TRUE };
  const gboolean natural = is_mostly_natural (task, &census);
  *beside_blank = (double)census.beside_blank / MAX (census.natural, 1);
  return natural;
}

/* Returns the end of what it wrote, from BLOCK on. */
static AnnealBlockSpectrum *
add_row (AnnealBlockSpectrum *block, const AnnealImage *patch, int y, int step)
{
  float spectra[ANNEAL_MAX_COLOURS][ANNEAL_FREQUENCIES]
               [ANNEAL_NOISE_PATCH / 2];
  g_return_val_if_fail (patch->channels > 0, block);
  for (int c = 0; c < patch->channels; c++)
    anneal_kernels ()->spectra (patch, c, y, step, spectra[c][0],
                                ANNEAL_NOISE_PATCH / 2);
  for (int i = 0; i * step + ANNEAL_BLOCK <= patch->width; i++)
    {
      *block = (AnnealBlockSpectrum){
        .brightness = spectra[0][0][i] / ANNEAL_BLOCK
                      * anneal_opponent_brightness (patch->channels)
      };
      for (int c = 0; c < patch->channels; c++)
        for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
          block->energies[c][f] = spectra[c][f][i] * spectra[c][f][i];
      block += !isnan (block->brightness);
    }
  return block;
}

static int
count_positions (int length, int step)
{
  return length < ANNEAL_BLOCK ? 0 : 1 + (length - ANNEAL_BLOCK) / step;
}

/* A patch's part of the array. */
typedef struct
{
  const AnnealImage *patch;
  int step;
  AnnealBlockSpectrum *start, *end;
} Share;

static void
transform_patch (int item, int worker G_GNUC_UNUSED, gpointer shares)
{
  Share *share = (Share *)shares + item;
  const AnnealImage *patch = share->patch;
  for (int y = 0;
       y + ANNEAL_BLOCK <= patch->height && patch->width >= ANNEAL_BLOCK;
       y += share->step)
    share->end = add_row (share->end, patch, y, share->step);
}

GArray *
anneal_blocks_transform (AnnealTask *task, const AnnealSample *sample,
                         int step)
{
  g_autofree int *starts = g_new0 (int, sample->count + 1);
  for (int i = 0; i < sample->count; i++)
    starts[i + 1] = starts[i]
                    + count_positions (sample->patches[i].width, step)
                          * count_positions (sample->patches[i].height, step);
  GArray *blocks = g_array_sized_new (
      FALSE, FALSE, sizeof (AnnealBlockSpectrum), starts[sample->count] + 1);
  g_array_set_size (blocks, starts[sample->count]);
  AnnealBlockSpectrum *const first = (AnnealBlockSpectrum *)blocks->data;
  g_autofree Share *shares = g_new (Share, sample->count);
  for (int i = 0; i < sample->count; i++)
    shares[i] = (Share){ &sample->patches[i], step, first + starts[i],
                         first + starts[i] };
  anneal_parallel_for (task, sample->count, transform_patch, shares);

  gsize count = 0;
  for (const Share *share = shares; share < shares + sample->count; share++)
    {
      if (first + count != share->start)
        memmove (first + count, share->start,
                 (share->end - share->start) * sizeof *first);
      count += share->end - share->start;
    }
  return g_array_set_size (blocks, count);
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
