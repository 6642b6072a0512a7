#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

/* Sums the taps over LINES, which point at the centre and its neighbours. */
INLINE void
filter_line (const float *const *lines, const AnnealTaps *taps, int radius,
             float *to, int width)
{
  for (int x = 0; x < width; x += LANES)
    {
      Floats sum = load (lines[0] + x) * taps->taps[0];
      for (int i = 1; i <= radius; i++)
        sum = muladd (load (lines[-i] + x) + load (lines[i] + x),
                      splat (taps->taps[i]), sum);
      store (to + x, sum);
    }
}

INLINE void
blur_radius (const AnnealImage *from, const AnnealImage *to,
             const AnnealTaps *shared, int radius, AnnealRect part)
{
  g_assert (radius >= 0);
  const AnnealTaps taps = *shared; /* A copy, which no store can change. */
  const int width = from->width, side = anneal_round_up (radius, ANNEAL_PAD);
  float *sums = anneal_thread_rows (width + 2 * side + ANNEAL_PAD) + side;
  const float *rows[2 * G_N_ELEMENTS (taps.taps)] = { 0 },
                                     *columns[2 * G_N_ELEMENTS (taps.taps)]
                                     = { 0 };
  for (int i = 0; i <= radius; i++)
    {
      columns[radius - i] = sums - i;
      columns[radius + i] = sums + i;
    }

  for (int c = 0; c < from->channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      {
        for (int i = 0; i <= radius; i++)
          {
            rows[radius - i] = anneal_image_nearest_row (from, c, y - i);
            rows[radius + i] = anneal_image_nearest_row (from, c, y + i);
          }
        filter_line (rows + radius, &taps, radius, sums, width);
        anneal_row_pad (sums, width, radius);
        filter_line (columns + radius, &taps, radius,
                     anneal_image_row (to, c, y), width);
      }
}

void
KERNEL (blur) (const AnnealImage *from, const AnnealImage *to,
               const AnnealTaps *taps, AnnealRect part)
{
  /* The usual radii get loops with their taps in registers. */
#define CASE(radius)                            \
  case radius:                                  \
    blur_radius (from, to, taps, radius, part); \
    break;
  switch (taps->radius)
    {
      CASE (1)
      CASE (2)
      CASE (3)
      CASE (4)
      CASE (6)
    default:
      blur_radius (from, to, taps, taps->radius, part);
    }
}
