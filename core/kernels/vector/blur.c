#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

/* So many rows share their loads. */
#define ROWS 4

/* LINES[i] is the row I below the first of the ROWS. */
INLINE void
filter_down (const float *const *lines, const AnnealTaps *taps, int radius,
             float *to, gssize stride, int width)
{
  for (int x = 0; x < width; x += LANES)
    {
      Floats above[ROWS], below[ROWS], sums[ROWS];
      EACH_OF (ROWS, j)
        {
          above[j] = below[j] = load (lines[j] + x);
          sums[j] = above[j] * taps->taps[0];
        }
      EACH_OF (radius, i)
        {
          EACH_OF (ROWS - 1, j)
            {
              above[ROWS - 1 - j] = above[ROWS - 2 - j];
              below[j] = below[j + 1];
            }
          above[0] = load (lines[-1 - i] + x);
          below[ROWS - 1] = load (lines[ROWS + i] + x);
          EACH_OF (ROWS, j)
            sums[j] = muladd (above[j] + below[j], splat (taps->taps[i + 1]),
                              sums[j]);
        }
      EACH_OF (ROWS, j)
        store (to + j * stride + x, sums[j]);
    }
}

INLINE void
filter_across (const float *line, const AnnealTaps *taps, int radius,
               float *to, int width)
{
  for (int x = 0; x < width; x += LANES)
    {
      Floats sum = load (line + x) * taps->taps[0];
      EACH_OF (radius, i)
        sum = muladd (load_beside (line + x, -1 - i)
                          + load_beside (line + x, i + 1),
                      splat (taps->taps[i + 1]), sum);
      store (to + x, sum);
    }
}

INLINE void
blur_radius (const AnnealImage *from, const AnnealImage *to,
             const AnnealTaps *shared, int radius, AnnealRect part)
{
  g_assert (radius >= 0);
  const AnnealTaps taps = *shared; /* A copy, which no store can change. */
  const int width = from->width, bottom = anneal_rect_bottom (part),
            side = anneal_round_up (radius, ANNEAL_PAD);
  const gssize stride = anneal_round_up (width, ANNEAL_PAD) + 2 * side;
  float *sums = anneal_thread_rows (ROWS * stride) + side;
  const float *lines[2 * G_N_ELEMENTS (taps.taps) + ROWS] = { 0 };
  for (int c = 0; c < from->channels; c++)
    for (int y = part.y; y < bottom; y += ROWS)
      {
        /* Rows that PART does not need may be another thread's to write. */
        for (int i = 0; i < 2 * radius + ROWS; i++)
          lines[i] = anneal_image_nearest_row (
              from, c, MIN (y + i - radius, bottom - 1 + radius));
        filter_down (lines + radius, &taps, radius, sums, stride, width);
        for (int j = 0; j < ROWS; j++)
          anneal_row_pad (sums + j * stride, width, radius);
        for (int j = 0; j < MIN (ROWS, bottom - y); j++)
          filter_across (sums + j * stride, &taps, radius,
                         anneal_image_row (to, c, y + j), width);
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
      CASE (5)
      CASE (6)
      CASE (8)
    default:
      blur_radius (from, to, taps, taps->radius, part);
    }
}
