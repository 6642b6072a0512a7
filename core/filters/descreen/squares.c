#include "core/filters/descreen/squares.h"

#include "core/measure/quantile.h"
#include "core/transform/fourier.h"
#include "core/transform/opponent.h"

#include <complex.h>

/* The side of the squares in which the pattern's strength is measured: this
   many periods, within these limits in pixels. */
#define SQUARE_PERIODS 6
#define SMALLEST_SQUARE 20
#define LARGEST_SQUARE 120

/* The least distance between them. */
#define SQUARE_STEP 56

/* The variance that one wave gives to SQUARE, summed over its channels. */
static double
power_in_square (const AnnealImage *square, const float *means,
                 const AnnealPeak *peak)
{
  float complex across[LARGEST_SQUARE], down[LARGEST_SQUARE];
  const int side = square->width;
  for (int i = 0; i < side; i++)
    {
      const float window = 2 * anneal_hann (i, side) / (float)side,
                  turn = 2 * (float)G_PI * (float)i;
      across[i] = window * cexpf (I * turn * peak->x);
      down[i] = window * cexpf (I * turn * peak->y);
    }
  double power = 0;
  for (int c = 0; c < square->channels; c++)
    {
      float complex sum = 0;
      for (int y = 0; y < side; y++)
        {
          float complex line = 0;
          for (int x = 0; x < side; x++)
            line
                += (anneal_image_row (square, c, y)[x] - means[c]) * across[x];
          sum += line * down[y];
        }
      power += 2 * pow (cabsf (sum), 2);
    }
  return power;
}

static AnnealSquare
examine (const AnnealImage *square, const AnnealPeak *waves, int count)
{
  const float area = (float)(square->width * square->height);
  float means[ANNEAL_MAX_COLOURS] = { 0 };
  for (int c = 0; c < square->channels; c++)
    for (int y = 0; y < square->height; y++)
      for (int x = 0; x < square->width; x++)
        means[c] += anneal_image_row (square, c, y)[x] / area;
  double power = 0, variance = 1e-12, lighter = means[0], lighter_count = 1;
  for (int i = 0; i < count; i++)
    power += power_in_square (square, means, &waves[i]);
  for (int y = 0; y < square->height; y++)
    for (int x = 0; x < square->width; x++)
      {
        const float value = anneal_image_row (square, 0, y)[x];
        variance += (value - means[0]) * (value - means[0]) / area;
        lighter += value > means[0] ? value : 0;
        lighter_count += value > means[0];
      }
  const float scale = anneal_opponent_brightness (square->channels);
  return (AnnealSquare){
    scale * means[0], (float)(scale * lighter / lighter_count), 0,
    (float)(ANNEAL_LEVELS * sqrt (power / square->channels)),
    (float)(power / variance)
  };
}

static void
find_paper (AnnealSquare *squares, guint count)
{
  g_autofree float *lights = g_new (float, count);
  for (guint i = 0; i < count; i++)
    lights[i] = squares[i].light;
  const float paper = anneal_quantile (lights, count, 0.75);
  for (guint i = 0; i < count; i++)
    squares[i].paper = paper;
}

GArray *
anneal_squares_examine (const AnnealSample *sample, const AnnealPeak *waves,
                        int count, AnnealTask *task)
{
  GArray *squares = g_array_new (FALSE, FALSE, sizeof (AnnealSquare));
  const int side
      = CLAMP ((int)(SQUARE_PERIODS / anneal_peak_frequency (waves)),
               SMALLEST_SQUARE, LARGEST_SQUARE),
      step = MAX (side, SQUARE_STEP);
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count
       && !anneal_task_is_cancelled (task);
       patch++)
    {
      const guint first = squares->len;
      for (int y = 0; y + side <= patch->height; y += step)
        for (int x = 0; x + side <= patch->width; x += step)
          {
            const AnnealImage part
                = anneal_image_crop (patch, (AnnealRect){ x, y, side, side });
            const AnnealSquare square = examine (&part, waves, count);
            g_array_append_val (squares, square);
          }
      if (squares->len > first)
        find_paper (&g_array_index (squares, AnnealSquare, first),
                    squares->len - first);
    }
  return squares;
}
