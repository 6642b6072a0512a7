#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

#define MAX_SIDE (2 * ANNEAL_MAX_MEDIAN_RADIUS + 1)

INLINE void
find_rows (const AnnealImage *image, int c, int y, int radius,
           const float **rows)
{
  for (int i = -radius; i <= radius; i++)
    rows[radius + i] = anneal_image_nearest_row (image, c, y + i) - radius;
}

INLINE void
load_window (const float *const *rows, gssize at, int radius, Floats *window)
{
  const int side = 2 * radius + 1;
  UNROLLED
  for (int j = -radius; j <= radius; j++)
    {
      UNROLLED
      for (int i = 0; i < side; i++)
        window[(radius + j) * side + i] = load (rows[radius + j] + at + i);
    }
}

INLINE void
order (Floats *low, Floats *high)
{
  const Floats least = minimum (*low, *high);
  *high = maximum (*low, *high);
  *low = least;
}

/* Among more than half of the samples, neither extreme can be the median.  So
   drop both, take in another sample, and repeat until one is left. */
INLINE Floats
select_median (Floats *window, int count)
{
  const int last = count / 2 + 1;
  UNROLLED
  for (int first = 0; first < last - 1; first++)
    {
      UNROLLED
      for (int i = first + 1; i <= last; i++)
        order (&window[first], &window[i]);
      UNROLLED
      for (int i = first + 1; i < last; i++)
        order (&window[i], &window[last]);
      if (last + first + 1 < count)
        window[last] = window[last + first + 1];
    }
  return window[last - 1];
}

INLINE void
median_radius (const AnnealImage *from, const AnnealImage *to, int radius,
               AnnealRect part)
{
  g_assert (radius > 0);
  const float *rows[MAX_SIDE] = { 0 };
  Floats window[ANNEAL_MAX_WINDOW];
  for (int c = 0; c < from->channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      {
        float *result = anneal_image_row (to, c, y);
        find_rows (from, c, y, radius, rows);
        for (int x = 0; x < from->width; x += LANES)
          {
            load_window (rows, x, radius, window);
            store (result + x, select_median (window, (2 * radius + 1)
                                                          * (2 * radius + 1)));
          }
      }
}

void
KERNEL (median) (const AnnealImage *from, const AnnealImage *to, int radius,
                 AnnealRect part)
{
  anneal_image_pad (from, radius);
  if (radius == 1)
    median_radius (from, to, 1, part);
  else
    median_radius (from, to, radius, part);
}

typedef struct
{
  Floats samples[ANNEAL_MAX_COLOURS][ANNEAL_MAX_WINDOW];
  Floats scores[ANNEAL_MAX_WINDOW], brightness[ANNEAL_MAX_WINDOW];
} Window;

INLINE Floats
distance (const Window *window, int colours, int i, int j)
{
  const Floats d = window->samples[0][i] - window->samples[0][j];
  if (colours == 1)
    return absolute (d);
  const Floats green = window->samples[1][i] - window->samples[1][j];
  const Floats blue = window->samples[2][i] - window->samples[2][j];
  return square_root (muladd (blue, blue, muladd (green, green, d * d)));
}

INLINE void
score (Window *window, int colours, int count)
{
  for (int i = 0; i < count; i++)
    {
      window->brightness[i] = window->samples[0][i] * 0.299f;
      if (colours == 3)
        window->brightness[i]
            = muladd (window->samples[2][i], splat (0.114f),
                      muladd (window->samples[1][i], splat (0.587f),
                              window->brightness[i]));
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

void
KERNEL (vector_median) (const AnnealImage *from, const AnnealImage *to,
                        int radius, gboolean trimmed, AnnealRect part)
{
  anneal_image_pad (from, radius);
  if (from->channels == 1)
    vector_median_form (from, to, 1, radius, trimmed, part);
  else if (radius == 1)
    vector_median_form (from, to, 3, 1, trimmed, part);
  else
    vector_median_form (from, to, 3, radius, trimmed, part);
}
