#include "core/kernels/vector/stencil.h"

/* Sums down the columns first: with and without the pixel's own row. */
void
KERNEL (neighbours) (const AnnealImage *from, const AnnealImage *trust,
                     const float *taps, gboolean squares,
                     const AnnealImage *to, AnnealRect part)
{
  const gssize length = anneal_round_up (from->width, LANES) + 2 * LANES;
  float *memory = anneal_thread_rows (3 * length) + LANES,
        *others = memory + length, *totals = others + length;
  const Floats centre = splat (taps[0]), near = splat (taps[1]),
               far = splat (taps[2]);
  memory[-1] = memory[-2] = 0;
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int c = -1; c < from->channels; c++)
      {
        const float *values[5], *trusts[5];
        float weights[5];
        for (int j = 0; j < 5; j++)
          {
            values[j] = anneal_image_nearest_row (from, MAX (c, 0), y + j - 2);
            trusts[j] = anneal_image_nearest_row (trust, 0, y + j - 2);
            weights[j] = y + j - 2 >= 0 && y + j - 2 < from->height
                             ? taps[ABS (j - 2)]
                             : 0;
          }
        for (int x = 0; x < from->width; x += LANES)
          {
            Floats terms[5];
            UNROLLED
            for (int j = 0; j < 5; j++)
              {
                const Floats value = c < 0 ? splat (1) : load (values[j] + x);
                terms[j] = (squares ? value * value : value)
                           * (load (trusts[j] + x) * weights[j]);
              }
            const Floats rest = (terms[0] + terms[4]) + (terms[1] + terms[3]);
            store (others + x, rest);
            store (memory + x, rest + terms[2]);
          }
        memory[from->width] = memory[from->width + 1] = 0;
        for (int x = 0; x < from->width; x += LANES)
          {
            const float *sums = memory + x;
            const Floats sum
                = muladd (load (sums - 2) + load (sums + 2), far,
                          muladd (load (sums - 1) + load (sums + 1), near,
                                  load (others + x) * centre));
            if (c < 0)
              store (totals + x, 1 / (sum + 1e-30f));
            else
              PUT (to, c, sum * load (totals + x));
          }
      }
}

void
KERNEL (trust) (const AnnealImage *residual, const AnnealImage *variance,
                float odds, float grey, const AnnealImage *trust,
                AnnealRect part)
{
  EACH_VECTOR (residual, part)
    {
      Floats distance = splat (0), volume = splat (1), rarity = splat (0);
      for (int c = 0; c < residual->channels; c++)
        {
          const Floats spread = GET (variance, c) + ANNEAL_LEAST_SPREAD;
          distance += GET (residual, c) * GET (residual, c) / spread;
          volume *= spread * (float)(2 * G_PI);
          const Floats base = muladd (distance, splat (1 / 9.0f), splat (1)),
                       square = base * base;
          if (c != 1)
            rarity = rarity * grey
                     + square * square * (c == 0 ? base : square)
                           * square_root (volume);
        }
      PUT (trust, 0,
           maximum (1 / muladd (rarity, splat (odds), splat (1)),
                    splat (ANNEAL_LEAST_TRUST)));
    }
}

void
KERNEL (mend) (const AnnealImage *image, const AnnealImage *estimate,
               const AnnealImage *trust, const AnnealImage *to,
               AnnealRect part)
{
  for (int c = 0; c < image->channels; c++)
    EACH_VECTOR (image, part)
      PUT (to, c,
           muladd (GET (trust, 0), GET (image, c) - GET (estimate, c),
                   GET (estimate, c)));
}
