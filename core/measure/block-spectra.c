#include "core/measure/block-spectra.h"

#include "core/kernels/kernels.h"

#include "core/transform/opponent.h"

#include <math.h>
#include <string.h>

/* Noise seldom repeats a value.  A cell that spans more than a few levels, yet
   has a plateau at its brightest or darkest, holds something drawn or the rim
   of a blank area. */
#define LEAST_DRAWN_RANGE (10 / 255.0f)

/* Small print that is soft or compressed has no plateaus, and no flat cells
   either.  It shows as strong ink in much of a cell, beside a line of paper
   that is even to within this share of the ink. */
#define LEAST_INK (60 / 255.0f)
#define LEAST_INKED (ANNEAL_FREQUENCIES / 5)
#define EVEN_PAPER 0.12f

/* From the first share of such cells to the second, a picture becomes a page.
 */
#define FEW_LETTERS 0.25
#define MANY_LETTERS 0.4

/* With this share of them and of drawn cells, nothing is left to show noise.
 */
#define ONLY_LETTERS 0.8

#define EACH_CELL(patch)                                                  \
  for (int y = 0; y + ANNEAL_BLOCK <= (patch)->height; y += ANNEAL_BLOCK) \
    for (int x = 0; x + ANNEAL_BLOCK <= (patch)->width; x += ANNEAL_BLOCK)

typedef enum
{
  NATURAL,
  LETTERED,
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

static gboolean
has_letters (const float *sums, float paper, float ink)
{
  const float scale = 1 / (ink - paper);
  int inked = 0, marked_rows = 0, marked_columns = 0;
  for (int i = 0; i < ANNEAL_FREQUENCIES; i++)
    {
      const float cover = (sums[i] - paper) * scale;
      inked += cover > 0.4f;
      marked_rows |= (cover > EVEN_PAPER) << i / ANNEAL_BLOCK;
      marked_columns |= (cover > EVEN_PAPER) << i % ANNEAL_BLOCK;
    }
  return inked >= LEAST_INKED
         && (marked_rows & marked_columns) != (1 << ANNEAL_BLOCK) - 1;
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
  const float range = (high - low) / (float)cell->channels;
  if (range > LEAST_DRAWN_RANGE
      && (has_plateau (sums, low) || has_plateau (sums, high)))
    return DRAWN;
  return range > LEAST_INK
                 && (has_letters (sums, low, high)
                     || has_letters (sums, high, low))
             ? LETTERED
             : NATURAL;
}

typedef struct
{
  const AnnealSample *sample;
  gboolean prepares;
  int natural, drawn, lettered;
  int beside_blank; /* Of the natural ones. */
} Census;

#define CELLS (ANNEAL_NOISE_PATCH / ANNEAL_BLOCK)

static void
survey_patch (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  Census *census = data;
  const AnnealImage *patch = &census->sample->patches[item];
  Kind kinds[CELLS + 2][CELLS + 2] = { 0 };
  int lettered = 0;
  EACH_CELL (patch)
    {
      const AnnealImage cell = anneal_image_crop (
          patch, (AnnealRect){ x, y, ANNEAL_BLOCK, ANNEAL_BLOCK });
      Kind kind = classify (&cell);
      lettered += kind == LETTERED;
      kind = kind == LETTERED ? NATURAL : kind;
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
  g_atomic_int_add (&census->lettered, lettered);
  g_atomic_int_add (&census->drawn, counts[DRAWN]);
  g_atomic_int_add (&census->beside_blank, beside_blank);
}

static gboolean
is_mostly_natural (AnnealTask *task, Census *census)
{
  return anneal_parallel_for (task, census->sample->count, survey_patch,
                              census)
         && census->natural > census->drawn
         && census->lettered + census->drawn
                < ONLY_LETTERS * (census->natural + census->drawn);
}

static double
page_likeness (const Census *census)
{
  const double share = (double)census->lettered / MAX (census->natural, 1);
  return CLAMP ((share - FEW_LETTERS) / (MANY_LETTERS - FEW_LETTERS), 0, 1);
}

gboolean
anneal_blocks_are_drawn (AnnealTask *task, const AnnealSample *sample)
{
  Census census = { .sample = sample };
  return !is_mostly_natural (task, &census) || page_likeness (&census) > 0.5;
}

gboolean
anneal_blocks_prepare (AnnealTask *task, const AnnealSample *sample,
                       AnnealBlockShares *shares)
{
  Census census = { .sample = sample, .prepares = TRUE };
  const gboolean natural = is_mostly_natural (task, &census);
  *shares = (AnnealBlockShares){ (double)census.beside_blank
                                     / MAX (census.natural, 1),
                                 page_likeness (&census) };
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
