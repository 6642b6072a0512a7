#include "core/kernels/vector/window.h"

typedef struct
{
  Floats samples[ANNEAL_MAX_COLOURS][ANNEAL_MAX_WINDOW];
  Floats scores[ANNEAL_MAX_WINDOW], brightness[ANNEAL_MAX_WINDOW];
} Window;

INLINE Floats
length_of (Floats red, Floats green, Floats blue)
{
  return square_root (muladd (blue, blue, muladd (green, green, red * red)));
}

INLINE Floats
distance (const Window *window, int colours, int i, int j)
{
  const Floats d = window->samples[0][i] - window->samples[0][j];
  if (colours == 1)
    return absolute (d);
  return length_of (d, window->samples[1][i] - window->samples[1][j],
                    window->samples[2][i] - window->samples[2][j]);
}

INLINE Floats
brightness_of (Floats red, Floats green, Floats blue)
{
  return muladd (blue, splat (0.114f),
                 muladd (green, splat (0.587f), red * 0.299f));
}

INLINE void
score (Window *window, int colours, int count)
{
  for (int i = 0; i < count; i++)
    {
      window->brightness[i]
          = colours == 1
                ? window->samples[0][i] * 0.299f
                : brightness_of (window->samples[0][i], window->samples[1][i],
                                 window->samples[2][i]);
      Floats sum = splat (0);
      for (int j = 0; j < i; j++)
        {
          const Floats d = distance (window, colours, i, j);
          sum += d;
          window->scores[j] += d;
        }
      window->scores[i] = sum;
    }
}

INLINE Ints
overtakes (Floats lead, Ints darker, int count)
{
  const Floats tie = splat (ANNEAL_TIE * (float)count);
  return (lead > tie) | ((lead >= -tie) & darker);
}

INLINE void
take_best (const Window *window, int colours, int count, Floats *result)
{
  Floats best = window->scores[0], brightness = window->brightness[0];
  for (int c = 0; c < colours; c++)
    result[c] = window->samples[c][0];
  for (int i = 1; i < count; i++)
    {
      const Ints better = overtakes (
          best - window->scores[i], window->brightness[i] < brightness, count);
      best = choose (better, window->scores[i], best);
      brightness = choose (better, window->brightness[i], brightness);
      for (int c = 0; c < colours; c++)
        result[c] = choose (better, window->samples[c][i], result[c]);
    }
}

INLINE void
take_better_half (const Window *window, int colours, int count, Floats *result)
{
  Ints ranks[ANNEAL_MAX_WINDOW];
  for (int i = 0; i < count; i++)
    {
      Ints rank = (Ints){ 0 } + i;
      for (int j = 0; j < i; j++)
        {
          const Ints passed = overtakes (
              window->scores[j] - window->scores[i],
              window->brightness[i] < window->brightness[j], count);
          rank += passed;
          ranks[j] -= passed;
        }
      ranks[i] = rank;
    }
  Floats sums[ANNEAL_MAX_COLOURS] = { 0 };
  Ints taken = { 0 };
  for (int i = 0; i < count; i++)
    {
      const Ints takes = ranks[i] <= count / 2;
      taken -= takes;
      for (int c = 0; c < colours; c++)
        sums[c] += only_if (takes, window->samples[c][i]);
    }
  for (int c = 0; c < colours; c++)
    result[c] = sums[c] / to_floats (taken);
}

INLINE void
vector_median_form (const AnnealImage *from, const AnnealImage *to,
                    int colours, int radius, gboolean trimmed, AnnealRect part)
{
  const int count = (2 * radius + 1) * (2 * radius + 1);
  g_assert (radius > 0);
  const float *rows[MAX_SIDE] = { 0 };
  Window window = { 0 };
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      find_rows (from, 0, y, radius, rows);
      for (int x = 0; x < from->width; x += LANES)
        {
          Floats result[ANNEAL_MAX_COLOURS];
          for (int c = 0; c < colours; c++)
            load_window (rows, c * from->plane_stride + x, radius,
                         window.samples[c]);
          score (&window, colours, count);
          if (trimmed)
            take_better_half (&window, colours, count, result);
          else
            take_best (&window, colours, count, result);
          for (int c = 0; c < colours; c++)
            store (anneal_image_row (to, c, y) + x, result[c]);
        }
    }
}

/* Neighbouring 3×3 windows share most of their 36 pairs, so that each pixel
   adds only 12.  They are kept for a piece of three rows, which fits the
   nearest cache, and each is at the pair's left column, plus 1. */
#define PIECE (128 - LANES)

typedef struct
{
  float colours[3][PIECE + LANES], brightness[PIECE + LANES];
  float distances[3][5][PIECE + LANES]; /* Rows up; columns to the left + 2. */
} Table;

INLINE void
tabulate_row (const AnnealImage *from, int y, Table *table)
{
  const gssize planes = from->plane_stride;
  const float *row = anneal_image_nearest_row (from, 0, y) - 1;
  for (int x = 0; x < from->width + 2; x += LANES)
    {
      Floats colour[3];
      EACH_OF (3, c)
        store (table->colours[c] + x, colour[c] = load (row + c * planes + x));
      store (table->brightness + x,
             brightness_of (colour[0], colour[1], colour[2]));
    }
  for (int up = 0; up < 3; up++)
    for (int across = up ? -2 : 1; across <= 2; across++)
      {
        const float *here = row + MAX (across, 0),
                    *there = anneal_image_nearest_row (from, 0, y - up) - 1
                             + MAX (-across, 0);
        for (int x = 0; x < from->width + 2 - ABS (across); x += LANES)
          {
            Floats d[3];
            EACH_OF (3, c)
              d[c] = load (here + c * planes + x)
                     - load (there + c * planes + x);
            store (table->distances[up][across + 2] + x,
                   length_of (d[0], d[1], d[2]));
          }
      }
}

/* Between the samples I and J of the window at X, where J is the earlier. */
INLINE Floats
look_up (Table *const *tables, int x, int i, int j)
{
  return load (tables[i / 3]->distances[i / 3 - j / 3][i % 3 - j % 3 + 2]
               + MIN (i % 3, j % 3) + x);
}

INLINE void
take_best_of_tables (Table *const *tables, int x, Floats *result)
{
  Floats best = { 0 }, brightness = { 0 };
  EACH_OF (9, i)
    {
      /* Loading a distance twice is cheaper than holding on to it. */
      __asm__ volatile("" : : : "memory");
      Floats sum = splat (0);
      EACH_OF (9, j)
        if (j != i)
          sum += look_up (tables, x, MAX (i, j), MIN (i, j));
      const Table *table = tables[i / 3];
      const Floats own = load (table->brightness + x + i % 3);
      const Ints better
          = i ? overtakes (best - sum, own < brightness, 9) : ~(Ints){ 0 };
      best = choose (better, sum, best);
      brightness = choose (better, own, brightness);
      EACH_OF (3, c)
        result[c]
            = choose (better, load (table->colours[c] + x + i % 3), result[c]);
    }
}

/* Of a piece of a colour picture, in windows of 3×3. */
static void
small_vector_median (AnnealImage from, AnnealImage to, AnnealRect part)
{
  Table *memory
      = (Table *)anneal_thread_rows (3 * sizeof (Table) / sizeof (float));
  for (int y = part.y - 2; y < anneal_rect_bottom (part); y++)
    {
      Table *tables[3];
      EACH_OF (3, j)
        tables[j] = memory + (y - part.y + 2 + j) % 3;
      tabulate_row (&from, y + 1, tables[2]);
      for (int x = 0; y >= part.y && x < from.width; x += LANES)
        {
          Floats result[3] = { 0 };
          take_best_of_tables (tables, x, result);
          EACH_OF (3, c)
            store (anneal_image_row (&to, c, y) + x, result[c]);
        }
    }
}

void
KERNEL (vector_median) (const AnnealImage *from, const AnnealImage *to,
                        int radius, gboolean trimmed, AnnealRect part)
{
  anneal_image_pad (from, radius);
  if (from->channels == 1)
    vector_median_form (from, to, 1, radius, trimmed, part);
  else if (radius == 1 && !trimmed)
    for (int x = 0; x < from->width; x += PIECE)
      {
        const AnnealRect piece
            = { x, 0, MIN (PIECE, from->width - x), from->height };
        small_vector_median (anneal_image_crop (from, piece),
                             anneal_image_crop (to, piece), part);
      }
  else if (radius == 1)
    vector_median_form (from, to, 3, 1, TRUE, part);
  else
    vector_median_form (from, to, 3, radius, trimmed, part);
}
