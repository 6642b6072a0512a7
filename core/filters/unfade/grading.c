#include "core/filters/unfade/grading.h"

/* Values that would pass white or black are squeezed into this much. */
#define SHOULDER 0.1
#define TOE 0.06

/* A neutral colour lighter than this density corrects the stain more than the
   dyes. */
#define LIGHT_NEUTRAL 0.3

/* What a warmth or tint of 1 does to a channel's gain, and to its lift. */
#define TRIM_GAIN 0.15
#define TRIM_LIFT 0.04

/* A density becomes gain × density − lift. */
typedef struct
{
  double gain, lift;
} Line;

static inline float
look_up (const AnnealToneCurve *curve, float value)
{
  /* What lies beyond black or white in a floating-point picture stays there.
   */
  const float inside = value > 0 ? MIN (value, 1) : 0,
              place = inside * ANNEAL_CURVE_STEPS;
  const int index = MIN ((int)place, ANNEAL_CURVE_STEPS - 1);
  const float *pair = curve->values + index;
  return pair[0] + (place - (float)index) * (pair[1] - pair[0])
         + (value - inside);
}

/* Brings an EXCESS of up to MOST within ROOM, starting at a slope of 1. */
static double
squeeze (double excess, double most, double room)
{
  return excess > 0 && most > room
             ? excess / (1 + excess * (1 / room - 1 / most))
             : excess;
}

static double
follow (Line line, double value)
{
  return anneal_density_value (line.gain * anneal_density (value) - line.lift);
}

static void
tabulate (Line line, double strength, double contrast, AnnealToneCurve *curve)
{
  line = (Line){ fmax (1 + strength * (line.gain - 1), 0.1),
                 strength * line.lift };
  const double top = follow (line, 1), bottom = follow (line, 0),
               knee = 1 - SHOULDER,
               bend = 0.9 * CLAMP (strength * contrast, -1, 1);
  for (int i = 0; i <= ANNEAL_CURVE_STEPS; i++)
    {
      double value = follow (line, (double)i / ANNEAL_CURVE_STEPS);
      value = knee + squeeze (value - knee, top - knee, SHOULDER);
      value = TOE - squeeze (TOE - value, TOE - bottom, TOE);
      curve->values[i]
          = (float)(value + bend * value * (1 - value) * (2 * value - 1));
    }
}

/* A darker print has less room for its tone; a lighter one gains none. */
static inline void
retone (const AnnealToneCurve *curve, float *colour)
{
  const float before = (colour[0] + colour[1] + colour[2]) / 3,
              after = look_up (curve, before),
              peak = MAX (colour[0], MAX (colour[1], colour[2])) - before;
  float share = after < before && after >= 0 ? sqrtf (after / before) : 1;
  if (after <= 1 && after + share * peak > MAX (1, before + peak))
    share = (1 - after) / peak;
  for (int c = 0; c < 3; c++)
    colour[c] = after + share * (colour[c] - before);
}

/* Bends the three LINES until they make a grey of COLOUR. */
static void
neutralise (Line *lines, const float *colour)
{
  double densities[3], grey = 0;
  for (int c = 0; c < 3; c++)
    {
      densities[c]
          = lines[c].gain * anneal_density (colour[c]) - lines[c].lift;
      grey += densities[c] / 3;
    }
  const double dyes_share = 1 - 1 / (1 + pow (grey / LIGHT_NEUTRAL, 2));
  for (int c = 0; c < 3; c++)
    {
      const double ratio = fmax (grey, 0.01) / fmax (densities[c], 0.01);
      lines[c].gain *= pow (CLAMP (ratio, 0.25, 4), dyes_share);
      lines[c].lift = lines[c].gain * anneal_density (colour[c]) - grey;
    }
}

void
anneal_grading_design (const AnnealFading *fading, gboolean monochrome,
                       const AnnealTaste *taste, AnnealGrading *grading)
{
  Line lines[3], mean = { 0, 0 };
  float neutral[3];
  for (int c = 0; c < 3; c++)
    {
      lines[c]
          = (Line){ 1 / fading->kept[c], fading->stain[c] / fading->kept[c] };
      mean.gain += lines[c].gain / 3;
      mean.lift += lines[c].lift / 3;
      neutral[c]
          = (float)((taste->neutral >> (16 - 8 * c) & 0xff) / ANNEAL_LEVELS);
    }
  grading->monochrome = monochrome;
  grading->saturation
      = (float)fmax (1 + taste->strength * (taste->saturation - 1), 0);
  if (monochrome)
    {
      tabulate (mean, taste->strength, taste->contrast, &grading->brightness);
      retone (&grading->brightness, neutral);
      lines[0] = lines[1] = lines[2] = (Line){ 1, 0 };
    }
  if (taste->neutral)
    neutralise (lines, neutral);

  const double trims[] = { -taste->warmth - taste->tint / 2, taste->tint,
                           taste->warmth - taste->tint / 2 };
  for (int c = 0; c < 3; c++)
    {
      const double gain = 1 + TRIM_GAIN * trims[c];
      tabulate ((Line){ gain * lines[c].gain,
                        gain * lines[c].lift - TRIM_LIFT * trims[c] },
                taste->strength, monochrome ? 0 : taste->contrast,
                &grading->channels[c]);
    }
}

/* More saturation approaches the edge of the gamut, and never reaches it. */
static inline void
saturate (float saturation, float *colour)
{
  const float grey = 0.3f * colour[0] + 0.59f * colour[1] + 0.11f * colour[2];
  float used = 0;
  for (int c = 0; c < 3 && saturation > 1; c++)
    used = MAX (used, fabsf (colour[c] - grey)
                          / MAX (colour[c] > grey ? 1 - grey : grey, 1e-6f));
  const float factor = saturation / (1 + (saturation - 1) * MIN (used, 1));
  for (int c = 0; c < 3; c++)
    colour[c] = grey + factor * (colour[c] - grey);
}

static void
grade_row (const AnnealGrading *grading, float *const *rows, int width)
{
  for (int x = 0; x < width; x++)
    {
      float colour[] = { rows[0][x], rows[1][x], rows[2][x] };
      if (grading->monochrome)
        retone (&grading->brightness, colour);
      for (int c = 0; c < 3; c++)
        colour[c] = look_up (&grading->channels[c], colour[c]);
      if (grading->saturation != 1)
        saturate (grading->saturation, colour);
      for (int c = 0; c < 3; c++)
        rows[c][x] = colour[c];
    }
}

void
anneal_grading_apply (const AnnealGrading *grading, const AnnealImage *image,
                      AnnealRect part)
{
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      float *rows[3];
      for (int c = 0; c < 3; c++)
        rows[c] = anneal_image_row (image, c % image->channels, y) + part.x;
      if (image->channels == 3)
        grade_row (grading, rows, part.width);
      else
        for (int x = 0; x < part.width; x++)
          rows[0][x] = look_up (&grading->brightness, rows[0][x]);
    }
}
