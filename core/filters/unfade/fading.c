/* No one cue can be trusted: a picture may hold no white, no black, or mostly
   one colour.  So each is an expectation with a deviation, and the correction
   original = gain × faded − lift  is their weighted least-squares fit. */
#include "core/filters/unfade/fading.h"

#define UNKNOWNS 6

/* Colours are judged along three axes.  Daylight and most things in it vary
   from blue to amber, and very little from green to magenta. */
enum
{
  DARKNESS,
  COOLNESS,
  GREENNESS
};

static const double axes[3][3] = { { 1.0 / 3, 1.0 / 3, 1.0 / 3 },
                                   { 0.5, 0, -0.5 },
                                   { 0.25, -0.5, 0.25 } };

typedef struct
{
  double usual[3], deviation[3]; /* Along the axes. */
} Expectation;

/* In a photograph on film that has not faded. */
static const Expectation usual_tones[ANNEAL_TONES] = {
  [ANNEAL_TONE_WHITE] = { { 0.07, -0.06, 0.02 }, { 0.05, 0.13, 0.025 } },
  [ANNEAL_TONE_LIGHT] = { { 0.2, -0.03, 0 }, { 1, 0.25, 0.1 } },
  [ANNEAL_TONE_MIDDLE] = { { 0.77, -0.08, 0.012 }, { 0.3, 0.08, 0.03 } },
  [ANNEAL_TONE_DARK] = { { 1.9, -0.08, 0 }, { 2, 0.13, 0.13 } },
  [ANNEAL_TONE_BLACK] = { { 2.4, 0, 0 }, { 0.25, 0.3, 0.25 } },
};
static const Expectation usual_shading = { { 0 }, { INFINITY, 0.12, 0.045 } };

/* In a correction. */
static const Expectation usual_gain = { { 1.3 }, { 0.3, 0.75, 0.75 } };
static const Expectation usual_lift = { { 0.25 }, { 0.16, 0.4, 0.4 } };

/* Of twelve squares.  Nine in ten photographs with generated fading stay below
   the first, and with their dyes below the last. */
#define USUAL_MISFIT 11
#define WORST_MISFIT 16
#define MOST_GAINED 1.3

/* A dye has lost at least this share in a picture that has faded.  Without
   that it is only dim, or lit by coloured light. */
#define LEAST_LOSS 0.07

/* A picture less surely faded than this is left alone. */
#define LEAST_CERTAINTY 0.5

/* In density, between the channels of the middle tone.  More is paint. */
#define DEEPEST_CAST 1.0

/* Below this variety a picture has one tone.  Sepia yellows unevenly, and is
   allowed more. */
#define LEAST_VARIETY 0.1
#define SEPIA_VARIETY 0.17

/* The values that a monochrome print's white and black are brought to; the
   most that its densities are multiplied by; and the most density that its
   middle tone gains, since a pale portrait may never have had a black. */
#define PRINT_WHITE 0.96
#define PRINT_BLACK 0.06
#define PRINT_GAIN 3.0
#define PRINT_DARKENING 0.2

static double
along (int axis, const double *colour)
{
  return axes[axis][0] * colour[0] + axes[axis][1] * colour[1]
         + axes[axis][2] * colour[2];
}

static double
least (const double *colour)
{
  return fmin (colour[0], fmin (colour[1], colour[2]));
}

static double
most (const double *colour)
{
  return fmax (colour[0], fmax (colour[1], colour[2]));
}

/* The normal equations, with their right side as the last column. */
typedef double Equations[UNKNOWNS][UNKNOWNS + 1];

/* Expects it of gain × COLOUR + LIFTS × lift. */
static void
expect (Equations equations, const Expectation *expectation,
        const double *colour, double lifts)
{
  for (int axis = 0; axis < 3; axis++)
    {
      double row[UNKNOWNS + 1] = { [UNKNOWNS] = expectation->usual[axis] };
      for (int c = 0; c < 3; c++)
        {
          row[c] = axes[axis][c] * colour[c];
          row[3 + c] = axes[axis][c] * lifts;
        }
      for (int i = 0; i < UNKNOWNS; i++)
        for (int j = 0; j <= UNKNOWNS; j++)
          equations[i][j]
              += row[i] * row[j] / pow (expectation->deviation[axis], 2);
    }
}

/* Leaves the solution in the last column.  The matrix is positive definite, so
   it needs no pivoting. */
static void
solve (Equations equations)
{
  for (int i = 0; i < UNKNOWNS; i++)
    {
      for (int j = UNKNOWNS; j >= i; j--)
        equations[i][j] /= equations[i][i];
      for (int other = 0; other < UNKNOWNS; other++)
        for (int j = UNKNOWNS; j >= i && other != i; j--)
          equations[other][j] -= equations[other][i] * equations[i][j];
    }
}

static AnnealFading
estimate_dyes (const AnnealPalette *palette)
{
  Equations equations = { 0 };
  for (int tone = 0; tone < ANNEAL_TONES; tone++)
    expect (equations, &usual_tones[tone], palette->tones[tone], -1);
  expect (equations, &usual_shading, palette->shading, 0);
  expect (equations, &usual_gain, (double[]){ 1, 1, 1 }, 0);
  expect (equations, &usual_lift, (double[]){ 0, 0, 0 }, 1);
  solve (equations);

  AnnealFading fading;
  for (int c = 0; c < 3; c++)
    {
      /* The base is no darker than the picture's white, or highlights would be
         lost, and no lighter than the file's.  The middle tone stays put. */
      const double gain = fmax (equations[c][UNKNOWNS], 1 / ANNEAL_MOST_KEPT),
                   stain = equations[3 + c][UNKNOWNS] / gain,
                   middle = palette->tones[ANNEAL_TONE_MIDDLE][c];
      fading.stain[c] = CLAMP (stain, 0, palette->tones[ANNEAL_TONE_WHITE][c]);
      const double kept = fmax (middle - fading.stain[c], 0.05)
                          / (gain * fmax (middle - stain, 0.05));
      fading.kept[c] = CLAMP (kept, ANNEAL_LEAST_KEPT, ANNEAL_MOST_KEPT);
    }
  return fading;
}

static double
grey_of (const double *densities)
{
  return (anneal_density_value (densities[0])
          + anneal_density_value (densities[1])
          + anneal_density_value (densities[2]))
         / 3;
}

/* The paper keeps its colour, so its lightest channel sets the limit. */
static AnnealFading
estimate_silver (const AnnealPalette *palette)
{
  const double *paper = palette->tones[ANNEAL_TONE_WHITE];
  const double room
      = fmax (PRINT_WHITE - anneal_density_value (least (paper)), 0);
  const double white = anneal_density (grey_of (paper)),
               black
               = anneal_density (grey_of (palette->tones[ANNEAL_TONE_BLACK])),
               new_white = anneal_density (grey_of (paper) + room),
               new_black = fmax (anneal_density (PRINT_BLACK), black);
  const double middle
      = anneal_density (grey_of (palette->tones[ANNEAL_TONE_MIDDLE])),
      ratio = fmax ((black - white) / fmax (new_black - new_white, 1e-3),
                    (middle - white) / (middle + PRINT_DARKENING - new_white)),
      kept = CLAMP (ratio, 1 / PRINT_GAIN, 1),
      stain = white - kept * new_white;
  return (AnnealFading){ { kept, kept, kept }, { stain, stain, stain } };
}

AnnealFading
anneal_fading_estimate (const AnnealPalette *palette, gboolean monochrome)
{
  if (palette->blank)
    return (AnnealFading){ { 1, 1, 1 }, { 0 } };
  return monochrome ? estimate_silver (palette) : estimate_dyes (palette);
}

/* A slide with only its magenta left has one tone too, but no print was toned
   like that. */
gboolean
anneal_fading_is_monochrome (const AnnealPalette *palette)
{
  const double *middle = palette->tones[ANNEAL_TONE_MIDDLE];
  const gboolean is_sepia
      = along (COOLNESS, middle) < -0.1
        && along (COOLNESS, palette->tones[ANNEAL_TONE_LIGHT]) < -0.03;
  return palette->variety < (is_sepia ? SEPIA_VARIETY : LEAST_VARIETY)
         && fabs (along (GREENNESS, middle))
                < 0.04 + 0.25 * fabs (along (COOLNESS, middle));
}

/* The logarithm of the odds that a colour picture has faded.  A sunset or a
   field is of one colour too, but it has a bright or neutral white or a deep
   black, and it is vivid, or all soft cloud.  The weights are rounded from
   logistic regressions on photographs with and without generated fading. */
static double
odds_of_fading (const AnnealPalette *palette)
{
  const double *white = palette->tones[ANNEAL_TONE_WHITE],
               *middle = palette->tones[ANNEAL_TONE_MIDDLE];
  double black[3], shading[3];
  for (int c = 0; c < 3; c++)
    {
      black[c] = anneal_density_value (palette->tones[ANNEAL_TONE_BLACK][c]);
      shading[c] = log (palette->shading[c]);
    }
  const double dull_white = 1 - anneal_density_value (least (white)),
               magenta_black = fmin (along (GREENNESS, black), least (black)),
               vividness = most (middle) - least (middle);
  const double no_white = 16 * fmin (dull_white, 0.4),
               no_black = 22 * fmin (most (black), 0.2)
                          - 8 * fmin (least (black), 0.08),
               cast = 100 * CLAMP (magenta_black, 0, 0.035)
                      + 8 * CLAMP (black[2] - black[0], 0, 0.15)
                      + 15 * fmin (fabs (along (GREENNESS, shading)), 0.2)
                      + 27 * fmin (fabs (along (GREENNESS, white)), 0.08),
               scenery = 9 * fmax (vividness - 0.6, 0)
                         + 14 * fmax (0.1 - (most (white) - least (white)), 0)
                         + 400 * fmax (0.025 - palette->detail, 0);
  return no_white + no_black + cast - scenery - 7.2;
}

/* The squares of how far COLOUR's hue is from what is expected, in deviations.
 */
static double
misfit (const Expectation *expectation, const double *colour)
{
  double sum = 0;
  for (int axis = COOLNESS; axis <= GREENNESS; axis++)
    sum += pow ((along (axis, colour) - expectation->usual[axis])
                    / expectation->deviation[axis],
                2);
  return sum;
}

/* How well fading explains the picture, from 0 to 1.  It does not if no
   dye has lost density, or one must have gained it, as in a night sky; nor if
   even the best correction leaves colours that no photograph has, as in a
   drawing. */
static double
plausibility (const AnnealPalette *palette)
{
  const AnnealFading fading = estimate_dyes (palette);
  double corrected[3];
  for (int c = 0; c < 3; c++)
    corrected[c] = palette->shading[c] / fading.kept[c];
  double sum = misfit (&usual_shading, corrected);
  for (int tone = 0; tone < ANNEAL_TONES; tone++)
    {
      for (int c = 0; c < 3; c++)
        corrected[c]
            = (palette->tones[tone][c] - fading.stain[c]) / fading.kept[c];
      sum += misfit (&usual_tones[tone], corrected);
    }
  const double *middle = palette->tones[ANNEAL_TONE_MIDDLE];
  return CLAMP ((DEEPEST_CAST - (most (middle) - least (middle))) / 0.2, 0, 1)
         * CLAMP ((WORST_MISFIT - sum) / (WORST_MISFIT - USUAL_MISFIT), 0, 1)
         * CLAMP ((1 - least (fading.kept) - LEAST_LOSS) / 0.1, 0, 1)
         * CLAMP ((MOST_GAINED - most (fading.kept)) / 0.1, 0, 1);
}

double
anneal_fading_certainty (const AnnealPalette *palette, gboolean monochrome)
{
  if (palette->blank)
    return 0;
  const double unused_range
      = grey_of (palette->tones[ANNEAL_TONE_BLACK]) + 1
        - anneal_density_value (least (palette->tones[ANNEAL_TONE_WHITE]));
  if (monochrome)
    return CLAMP ((unused_range - 0.17) / 0.08, 0, 1);
  const double odds = odds_of_fading (palette),
               certainty = CLAMP (odds + 0.2, 0, 1) * plausibility (palette);
  return certainty < LEAST_CERTAINTY ? 0 : certainty;
}
