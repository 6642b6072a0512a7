/* Along a border, each wave's amplitude is measured in turn and the wave taken
   out.  What remains is mirrored, and the waves are drawn on beyond. */
#include "core/filters/descreen/halftone-border.h"

#include "core/kernels/basic.h"

#include <math.h>

#define SIDE ANNEAL_FOURIER_SIDE
#define DEPTH ANNEAL_FOURIER_MARGIN

/* In periods: how deep a wave is measured, and how far along. */
#define MEASURED_PERIODS 4
#define SMOOTHED_PERIODS 2

/* Waves below this share of the strongest one's power are only mirrored. */
#define LEAST_SHARE 0.002f

typedef struct
{
  int length, depth; /* Of LINES that are inside the picture. */
  float lines[DEPTH][SIDE], beyond[DEPTH][SIDE];
  float weights[DEPTH]; /* By depth; they add up to 1. */
  int measured;         /* How many of them there are. */
  AnnealTaps taps;
} Border;

static void
smooth (const Border *border, const float *from, float *to)
{
  for (int t = 0; t < border->length; t++)
    {
      float sum = 0, total = 0;
      for (int i = MAX (t - border->taps.radius, 0);
           i <= MIN (t + border->taps.radius, border->length - 1); i++)
        {
          sum += from[i] * border->taps.taps[ABS (i - t)];
          total += border->taps.taps[ABS (i - t)];
        }
      to[t] = sum / total;
    }
}

/* The wave has ALONG and INWARDS cycles a pixel.  If both are 0, it is the
 * mean. */
static void
move_wave (Border *border, float along, float inwards)
{
  const float turn = 2 * (float)G_PI,
              factor = along == 0 && inwards == 0 ? 1 : 2;
  float re[SIDE] = { 0 }, im[SIDE] = { 0 }, cosines[SIDE], sines[SIDE],
        turned[2][SIDE], smoothed[2][SIDE];
  for (int d = 0; d < border->measured; d++)
    {
      const float c = border->weights[d] * cosf (turn * inwards * (float)d),
                  s = border->weights[d] * sinf (turn * inwards * (float)d);
      for (int t = 0; t < SIDE; t++)
        {
          re[t] += border->lines[d][t] * c;
          im[t] -= border->lines[d][t] * s;
        }
    }
  for (int t = 0; t < border->length; t++)
    {
      cosines[t] = cosf (turn * along * (float)t);
      sines[t] = sinf (turn * along * (float)t);
      turned[0][t] = re[t] * cosines[t] + im[t] * sines[t];
      turned[1][t] = im[t] * cosines[t] - re[t] * sines[t];
    }
  smooth (border, turned[0], smoothed[0]);
  smooth (border, turned[1], smoothed[1]);
  for (int t = 0; t < border->length; t++)
    {
      re[t]
          = factor * (smoothed[0][t] * cosines[t] - smoothed[1][t] * sines[t]);
      im[t]
          = factor * (smoothed[1][t] * cosines[t] + smoothed[0][t] * sines[t]);
    }
  for (int d = -DEPTH; d < border->depth; d++)
    {
      const float sign = d < 0 ? 1 : -1,
                  c = sign * cosf (turn * inwards * (float)d),
                  s = sign * sinf (turn * inwards * (float)d);
      float *line = d < 0 ? border->beyond[-1 - d] : border->lines[d];
      for (int t = 0; t < SIDE; t++)
        line[t] += re[t] * c - im[t] * s;
    }
}

/* One side of the picture in a square. */
typedef struct
{
  AnnealPoint first;   /* Its first pixel. */
  AnnealPoint inwards; /* One step. */
  int length, depth;   /* Of the picture. */
  int room;            /* Beyond it. */
} Side;

static float *
pixel_at (const AnnealImage *square, int c, const Side *side, int t, int d)
{
  return anneal_image_row (square, c,
                           side->first.y + d * side->inwards.y
                               + (side->inwards.y ? 0 : t))
         + side->first.x + d * side->inwards.x + (side->inwards.x ? 0 : t);
}

static void
continue_side (const AnnealHalftone *halftone, const AnnealImage *square,
               int c, const Side *side)
{
  const int measured
      = CLAMP ((int)lround (MEASURED_PERIODS * halftone->period), 12, DEPTH);
  if (side->room == 0 || side->depth < measured)
    return;
  g_autofree Border *border = g_new0 (Border, 1);
  border->length = side->length;
  border->depth = MIN (side->depth, DEPTH);
  border->measured = measured;
  const double sigma
      = CLAMP (SMOOTHED_PERIODS * halftone->period, 4, ANNEAL_MAX_SIGMA);
  border->taps = anneal_gaussian_within (sigma, (int)(3 * sigma));
  for (int d = 0; d < measured; d++)
    border->weights[d] = 2 * anneal_hann (d, measured) / (float)measured;
  for (int d = 0; d < border->depth; d++)
    for (int t = 0; t < side->length; t++)
      border->lines[d][t] = *pixel_at (square, c, side, t, d);

  move_wave (border, 0, 0);
  for (const AnnealPeak *peak = halftone->peaks;
       peak < halftone->peaks + halftone->count; peak++)
    if (peak->powers[c][c] > LEAST_SHARE * halftone->peaks[0].power)
      move_wave (border, side->inwards.x ? peak->y : peak->x,
                 peak->x * (float)side->inwards.x
                     + peak->y * (float)side->inwards.y);
  for (int d = 0; d < MIN (side->room, DEPTH); d++)
    for (int t = 0; t < side->length; t++)
      *pixel_at (square, c, side, t, -1 - d)
          = border->beyond[d][t]
            + border->lines[MIN (d, border->depth - 1)][t];
}

void
anneal_halftone_continue (const AnnealHalftone *halftone,
                          const AnnealFourierFrame *frame)
{
  const AnnealRect inside = frame->inside;
  const int right = anneal_rect_right (inside),
            bottom = anneal_rect_bottom (inside),
            width = MIN (right + DEPTH, SIDE);
  const Side sides[] = {
    { { inside.x, inside.y },
      { 1, 0 },
      inside.height,
      inside.width,
      inside.x },
    { { right - 1, inside.y },
      { -1, 0 },
      inside.height,
      inside.width,
      SIDE - right },
    { { 0, inside.y }, { 0, 1 }, width, inside.height, inside.y },
    { { 0, bottom - 1 }, { 0, -1 }, width, inside.height, SIDE - bottom },
  };
  for (int c = 0; c < frame->square.channels; c++)
    for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
      continue_side (halftone, &frame->square, c, &sides[i]);
}
