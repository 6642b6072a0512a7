#include "core/kernels/vector/window.h"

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
