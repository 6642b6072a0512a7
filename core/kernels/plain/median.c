#include "core/kernels/kernels.h"

#include <math.h>
#include <stdlib.h>

static int
gather (const AnnealImage *image, int c, int x, int y, int radius,
        float *window)
{
  int count = 0;
  for (int dy = -radius; dy <= radius; dy++)
    for (int dx = -radius; dx <= radius; dx++)
      window[count++] = anneal_image_sample (image, c, x + dx, y + dy);
  return count;
}

static int
compare (const void *a, const void *b)
{
  return (*(const float *)a > *(const float *)b)
         - (*(const float *)a < *(const float *)b);
}

void
KERNEL (median) (const AnnealImage *from, const AnnealImage *to, int radius,
                 AnnealRect part)
{
  float window[ANNEAL_MAX_WINDOW];
  for (int c = 0; c < from->channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      for (int x = 0; x < from->width; x++)
        {
          const int count = gather (from, c, x, y, radius, window);
          qsort (window, count, sizeof *window, compare);
          anneal_image_row (to, c, y)[x] = window[count / 2];
        }
}

typedef struct
{
  int count, channels;
  float samples[ANNEAL_MAX_COLOURS][ANNEAL_MAX_WINDOW];
  double scores[ANNEAL_MAX_WINDOW], brightness[ANNEAL_MAX_WINDOW];
} Window;

static void
score (Window *window)
{
  static const double luma[ANNEAL_MAX_COLOURS] = { 0.299, 0.587, 0.114 };
  for (int i = 0; i < window->count; i++)
    {
      window->scores[i] = window->brightness[i] = 0;
      for (int j = 0; j < window->count; j++)
        {
          double squares = 0;
          for (int c = 0; c < window->channels; c++)
            squares += pow (window->samples[c][i] - window->samples[c][j], 2);
          window->scores[i] += sqrt (squares);
        }
      for (int c = 0; c < window->channels && c < ANNEAL_MAX_COLOURS; c++)
        window->brightness[i] += luma[c] * window->samples[c][i];
    }
}

/* Whether pixel LATER of the window ranks before pixel EARLIER. */
static gboolean
overtakes (const Window *window, int later, int earlier)
{
  const double lead = window->scores[earlier] - window->scores[later];
  if (fabs (lead) <= (double)ANNEAL_TIE * window->count)
    return window->brightness[later] < window->brightness[earlier];
  return lead > 0;
}

static float
best_pixel (const Window *window, int c)
{
  int best = 0;
  for (int i = 1; i < window->count; i++)
    if (overtakes (window, i, best))
      best = i;
  return window->samples[c][best];
}

static float
better_half (const Window *window, int c)
{
  double sum = 0;
  int taken = 0;
  for (int i = 0; i < window->count; i++)
    {
      int rank = 0;
      for (int j = 0; j < window->count; j++)
        rank += j != i
                && (j > i ? overtakes (window, j, i)
                          : !overtakes (window, i, j));
      if (rank <= window->count / 2)
        {
          sum += window->samples[c][i];
          taken++;
        }
    }
  return (float)(sum / taken);
}

void
KERNEL (vector_median) (const AnnealImage *from, const AnnealImage *to,
                        int radius, gboolean trimmed, AnnealRect part)
{
  Window window = { .channels = from->channels };
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int x = 0; x < from->width; x++)
      {
        for (int c = 0; c < from->channels; c++)
          window.count = gather (from, c, x, y, radius, window.samples[c]);
        score (&window);
        for (int c = 0; c < from->channels; c++)
          anneal_image_row (to, c, y)[x]
              = trimmed ? better_half (&window, c) : best_pixel (&window, c);
      }
}
