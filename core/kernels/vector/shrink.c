/* Each lane is one column of blocks, and the kernel walks down them.  A row is
   transformed along x once for all the blocks that hold it, and transformed
   back once, after they have all been added up. */
#include "core/kernels/vector/dct.h"
#include "core/kernels/vector/stencil.h"

/* The longest walk, which bounds what is carried to the next. */
#define BAND_ROWS 640

/* Its square must not vanish. */
#define LEAST_GAIN 1e-12f

#define SIDE ANNEAL_BLOCK
#define EACH(i) EACH_OF (SIDE, i)

static const float window[SIDE] = ANNEAL_BLOCK_WINDOW;

/* By frequency along x, then by row.  The rows go round: each is stored twice,
   so that any eight in turn lie side by side. */
typedef struct
{
  Floats noisy[SIDE][2 * SIDE], guide[SIDE][2 * SIDE];
  Floats shrunk[SIDE][SIDE];
  Floats sums[SIDE][SIDE], weights[SIDE];
} Rows;

/* The sample OFFSET from the start of each lane's block. */
INLINE Floats
load_lanes (const float *row, int offset, int step)
{
  const float *pair = row + offset / 2 * 2;
  return step == 1
             ? load (row + offset)
             : every_second (load (pair), load (pair + LANES), offset % 2);
}

INLINE void
take_row (Floats (*ring)[2 * SIDE], const AnnealImage *image, int x, int y,
          int step)
{
  const float *row = anneal_image_row (image, 0, y) + x;
  for (int i = 0; i < step; i++)
    __builtin_prefetch (row + (step + i + 1) * LANES);
  Eight samples;
  EACH (i)
    samples.v[i] = load_lanes (row, i, step);
  const Eight spectrum = dct (samples);
  EACH (u)
    ring[u][y % SIDE] = ring[u][y % SIDE + SIDE] = spectrum.v[u];
}

INLINE Floats
gain_at (const AnnealSpectrum *noise, Floats tone)
{
  Floats gain = splat (noise->gains[0]);
  for (int i = 1; i < ANNEAL_TONES; i++)
    gain = muladd (
        clamp (muladd (tone, splat (ANNEAL_TONES - 1), splat ((float)(1 - i))),
               splat (0), splat (1)),
        splat (noise->gains[i] - noise->gains[i - 1]), gain);
  return gain;
}

/* TABLE holds the variances, or the inverses of the thresholds.  A threshold's
   factors come out times the gain, which saves dividing each by it. */
INLINE void
add_blocks (Rows *rows, gboolean guided, const float *table, Floats gain,
            Ints valid, int top)
{
  const int slot = top % SIDE;
  const Floats whole = guided ? splat (1) : maximum (gain, splat (LEAST_GAIN)),
               start = whole * -0.5f;
  Floats kept = splat (0);
  for (int u = 0; u < SIDE; u++)
    {
      Eight spectrum
          = dct (load_eight ((float *)&rows->noisy[u][slot], LANES));
      const Eight guide
          = guided ? dct (load_eight ((float *)&rows->guide[u][slot], LANES))
                   : spectrum;
      Floats column = splat (0);
      EACH (v)
        {
          const Floats energy = guide.v[v] * guide.v[v],
                       entry = splat (table[v * SIDE + u]);
          Floats factor = guided ? energy / muladd (gain, entry, energy)
                                 : clamp (muladd (energy, entry, start),
                                          splat (0), whole);
          if (v == 0 && u == 0)
            factor = whole;
          spectrum.v[v] *= factor;
          column = muladd (factor, factor, column);
        }
      kept += column;
      store_eight ((float *)rows->shrunk[u], LANES, inverse_dct (spectrum));
    }
  const Floats weight = only_if (valid, whole / kept),
               counted
               = weight * whole * (INVERSE_DCT_GAIN * INVERSE_DCT_GAIN);
  EACH (j)
    {
      const int row = (slot + j) % SIDE;
      const Floats share = weight * window[j];
      EACH (u)
        rows->sums[row][u]
            = muladd (rows->shrunk[u][j], share, rows->sums[row][u]);
      rows->weights[row]
          = muladd (counted, splat (window[j]), rows->weights[row]);
    }
}

/* Adds up what the blocks that hold each pixel say of it, for the pixels START
   from a block's start.  CARRIED keeps the sums that reach into the next
   column of lanes. */
INLINE Floats
gather_columns (Eight parts, int start, int step, float *carried)
{
  Floats sum = parts.v[SIDE - step + start] * window[SIDE - step + start];
  UNROLLED
  for (int i = SIDE - 2 * step + start; i >= 0; i -= step)
    {
      const Floats previous = splat (carried[i]);
      carried[i] = sum[LANES - 1];
      sum = muladd (parts.v[i], splat (window[i]),
                    left_neighbours (previous, sum));
    }
  return sum;
}

/* Gives the STEP vectors of pixels that the lanes cover. */
INLINE void
finish_row (Rows *rows, Ints valid, int y, int step, float *carried,
            Floats *result)
{
  Eight pixels
      = inverse_dct (load_eight ((float *)rows->sums[y % SIDE], LANES)),
      weights;
  EACH (i)
    {
      pixels.v[i] = only_if (valid, pixels.v[i]);
      weights.v[i] = rows->weights[y % SIDE];
      rows->sums[y % SIDE][i] = splat (0);
    }
  rows->weights[y % SIDE] = splat (0);
  Floats means[2];
  UNROLLED
  for (int i = 0; i < step; i++)
    means[i] = gather_columns (pixels, i, step, carried)
               / gather_columns (weights, i, step, carried + SIDE);
  UNROLLED
  for (int i = 0; i < step; i++)
    result[i]
        = step == 1 ? means[0] : interleave (means[0], means[step - 1], i);
}

INLINE void
shrink_part (const AnnealShrink *shrink, gboolean guided, int step,
             const AnnealImage *from, const AnnealImage *to, AnnealRect part)
{
  const int last = from->height - SIDE,
            first_row = MAX (part.y - (SIDE - 1), 0),
            bottom = anneal_rect_bottom (part);
  float table[ANNEAL_FREQUENCIES];
  for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
    {
      const float scale = dct_scale (f / SIDE) * dct_scale (f % SIDE),
                  variance = shrink->noise.variances[f] / (scale * scale);
      table[f] = guided ? variance : 1 / (shrink->threshold * variance);
    }
  float carried[BAND_ROWS + SIDE][2 * SIDE];
  memset (carried, 0, sizeof carried[0] * (bottom - first_row));

  Rows rows = { 0 };
  for (int x = MAX (part.x - (SIDE - 1), 0) / LANES * LANES
               - shrink->column_phase % step;
       x < anneal_rect_right (part); x += step * LANES)
    {
      const Ints valid
          = lane_numbers () * step + x < from->width - SIDE + step;
      memset (rows.sums, 0, sizeof rows.sums);
      memset (rows.weights, 0, sizeof rows.weights);
      for (int y = first_row - (SIDE - 1); y < bottom; y++)
        {
          if (y <= last)
            take_row (rows.noisy, from, x, y + SIDE - 1, step);
          if (y <= last && guided)
            take_row (rows.guide, shrink->guide, x, y + SIDE - 1, step);
          if (y < first_row)
            continue;
          if (y == 0 || y == last
              || (y < last && (y + shrink->row_phase) % shrink->row_step == 0))
            {
              const float *tone
                  = anneal_image_row (shrink->tone, 0, y + 4) + x;
              __builtin_prefetch (tone + 2 * step * LANES);
              add_blocks (&rows, guided, table,
                          gain_at (&shrink->noise, load_lanes (tone, 4, step)),
                          valid, y);
            }
          Floats pixels[2];
          finish_row (&rows, valid, y, step, carried[y - first_row], pixels);
          UNROLLED
          for (int i = 0; i < step; i++)
            if (y >= part.y && x + i * LANES < to->width)
              {
                __builtin_prefetch (anneal_image_row (to, 0, y) + x
                                        + (step + i + 1) * LANES,
                                    1);
                store (anneal_image_row (to, 0, y) + x + i * LANES, pixels[i]);
              }
        }
    }
}

void
KERNEL (shrink) (const AnnealShrink *shrink, const AnnealImage *from,
                 const AnnealImage *to, AnnealRect part)
{
  for (int y = part.y; y < anneal_rect_bottom (part); y += BAND_ROWS)
    {
      const AnnealRect band = anneal_rect_intersect (
          (AnnealRect){ part.x, y, part.width, BAND_ROWS }, part);
      if (shrink->column_step == 1)
        shrink->guide ? shrink_part (shrink, TRUE, 1, from, to, band)
                      : shrink_part (shrink, FALSE, 1, from, to, band);
      else
        shrink->guide ? shrink_part (shrink, TRUE, 2, from, to, band)
                      : shrink_part (shrink, FALSE, 2, from, to, band);
    }
}
