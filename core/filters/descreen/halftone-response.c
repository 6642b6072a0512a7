/* Wiener's filter S (S + N)⁻¹, with matrices over the opponent channels.  S is
   a picture's usual spectrum.  N is a copy of it around each of the screen's
   peaks, in that peak's own colour, since the picture modulates the dots.  So
   detail that one ink's screen hides is taken from the other inks. */
#include "core/filters/descreen/halftone-response.h"

#include <math.h>

#define COLUMNS ANNEAL_FOURIER_COLUMNS

/* The picture's power falls with this power of the frequency, and that of its
   colour differences is this share of it. */
#define FALL 3
#define COLOUR_SHARE 0.01

/* The power of a peak's sidebands, and of the paper's grain, relative to the
   picture's power at the screen's frequency. */
#define SIDEBANDS 0.012
#define GRAIN 0.1

/* Beyond this, the beats between inks lie too close to be told apart. */
#define CROWDED_PERIOD 4.0

/* In cycles a pixel.  A scan in black and white alone keeps or drops each dot
   by chance, and that noise drowns all finer detail. */
#define FINEST_BILEVEL 0.11

/* With no other ink to take detail from, wider notches do better. */
#define ONE_INK 5

/* The notches are made for a screen whose skirt is up to so many times its
   power.  Uneven dots and hard edges give it more, up to this many times that.
 */
#define USUAL_SKIRT 10
#define WIDEST_SKIRT 4

/* One ink's dots join into solid black.  Beyond this period, the eye sees the
   ripple that narrow notches leave there. */
#define VISIBLE_PERIOD 6

/* A strong screen's peak.  Weaker ones have wider sidebands for their power.
 */
#define USUAL_POWER 0.04
#define COMPRESSION 0.6

/* In pixels: a scanner's blur, which is undone up to this frequency. */
#define SCANNER_BLUR 0.4
#define SHARPENED_UP_TO 0.35

/* Paper is never quite even, so each notch has a flat bottom this wide. */
#define FLAT (1.5f / ANNEAL_FOURIER_SIDE)

/* The waves with this share of the strongest's power show where the screen is,
   to within this many periods. */
#define TELLING_SHARE 0.05f
#define TELLING_PERIODS 1.2

typedef struct
{
  float noise[3][3][COLUMNS];
} Row;

static float
alias (float frequency)
{
  return frequency - roundf (frequency);
}

static void
add_sidebands (Row *row, const AnnealPeak *peak, float sign, float y,
               float scale, const float *across)
{
  const float down = alias (y - sign * peak->y);
  float shape[COLUMNS];
  for (int x = 0; x < COLUMNS; x++)
    shape[x] = scale
               / MAX (across[x] + down * down - FLAT * FLAT, FLAT * FLAT / 64);
  for (int c = 0; c < 3; c++)
    for (int d = 0; d <= c; d++)
      for (int x = 0; x < COLUMNS; x++)
        row->noise[c][d][x] += shape[x] * peak->powers[c][d];
}

static void
solve_bin (const Row *row, int x, const double *signal, double grain,
           double gains[3][3])
{
  double sum[3][3], cofactors[3][3];
  for (int c = 0; c < 3; c++)
    for (int d = 0; d < 3; d++)
      sum[c][d] = c == d ? row->noise[c][c][x] * 1.0001 + signal[c] + grain
                         : row->noise[MAX (c, d)][MIN (c, d)][x];
  for (int c = 0; c < 3; c++)
    for (int d = 0; d < 3; d++)
      cofactors[c][d]
          = sum[(c + 1) % 3][(d + 1) % 3] * sum[(c + 2) % 3][(d + 2) % 3]
            - sum[(c + 1) % 3][(d + 2) % 3] * sum[(c + 2) % 3][(d + 1) % 3];
  const double determinant = sum[0][0] * cofactors[0][0]
                             + sum[0][1] * cofactors[0][1]
                             + sum[0][2] * cofactors[0][2];
  for (int c = 0; c < 3; c++)
    for (int d = 0; d < 3; d++)
      gains[c][d] = signal[c] * cofactors[c][d] / determinant;
}

static void
solve_row (const Row *row, int y, double period, double grain, double strength,
           AnnealHalftoneResponse *response)
{
  const double share = fmin (strength, 1);
  for (int x = 0; x < COLUMNS; x++)
    {
      const float frequency = hypotf (anneal_fourier_frequency (x),
                                      anneal_fourier_frequency (y));
      const double passed = exp (
          -2
          * pow (G_PI * SCANNER_BLUR * MIN (frequency, SHARPENED_UP_TO), 2));
      const double power
          = pow (frequency * period + 1e-6, -FALL) * passed * passed;
      double gains[3][3];
      solve_bin (
          row, x,
          (double[]){ power, COLOUR_SHARE * power, COLOUR_SHARE * power },
          grain, gains);
      for (int c = 0; c < 3; c++)
        for (int d = 0; d < 3; d++)
          response->picture[c][d].gains[y * COLUMNS + x]
              = (float)(share * gains[c][d] / passed + (1 - share) * (c == d));
    }
}

/* A narrow band around the peak, along its colour. */
static void
add_wave (const AnnealPeak *peak, float sign, double period,
          AnnealHalftoneResponse *response)
{
  int main = 0;
  for (int c = 1; c < 3; c++)
    main = peak->powers[c][c] > peak->powers[main][main] ? c : main;
  const float narrowness
      = (float)(2 * pow (G_PI * TELLING_PERIODS * period, 2));
  float across[COLUMNS];
  for (int x = 0; x < COLUMNS; x++)
    across[x] = expf (
        -narrowness
        * powf (alias (anneal_fourier_frequency (x) - sign * peak->x), 2));
  for (int y = 0; y < ANNEAL_FOURIER_SIDE; y++)
    {
      const float down = expf (
          -narrowness
          * powf (alias (anneal_fourier_frequency (y) - sign * peak->y), 2));
      for (int c = 0; c < 3 && down > 1e-4f; c++)
        for (int x = 0; x < COLUMNS; x++)
          response->halftone[c].gains[y * COLUMNS + x]
              += across[x] * down * peak->powers[c][main]
                 / sqrtf (peak->power * peak->powers[main][main]);
    }
}

/* A harmonic changes sign with the tone, so its peak can cancel while its
   sidebands stay. */
static double
modulated_power (const AnnealHalftone *halftone, const AnnealPeak *peak)
{
  const AnnealPeak *first = &halftone->peaks[0];
  return first->skirt > 0 && hypotf (peak->x, peak->y) * halftone->period > 0.7
             ? fmax (peak->power,
                     first->power * fmin (peak->skirt / first->skirt, 1))
             : peak->power;
}

double
anneal_halftone_roughness (const AnnealHalftone *halftone, int colours)
{
  const AnnealPeak *first = &halftone->peaks[0];
  return colours == 1 ? 1
                      : CLAMP (first->skirt / (USUAL_SKIRT * first->power), 1,
                               WIDEST_SKIRT);
}

static double
sideband_factor (const AnnealHalftone *halftone, int colours)
{
  return colours == 1
             ? ONE_INK
                   * CLAMP (pow (halftone->period / VISIBLE_PERIOD, 2), 1,
                            WIDEST_SKIRT)
             : anneal_halftone_roughness (halftone, colours);
}

void
anneal_halftone_design (const AnnealHalftone *halftone, int colours,
                        double strength, AnnealHalftoneResponse *response)
{
  float across[2 * ANNEAL_MAX_PEAKS][COLUMNS], scales[ANNEAL_MAX_PEAKS];
  for (int i = 0; i < 2 * halftone->count; i++)
    {
      const AnnealPeak *peak = &halftone->peaks[i / 2];
      const float sign = i % 2 ? -1 : 1;
      scales[i / 2]
          = (float)(SIDEBANDS * pow (fmax (strength, 1) / halftone->period, 2)
                    * pow (modulated_power (halftone, peak) / USUAL_POWER,
                           COMPRESSION)
                    * sideband_factor (halftone, colours) / peak->power);
      for (int x = 0; x < COLUMNS; x++)
        across[i][x]
            = powf (alias (anneal_fourier_frequency (x) - sign * peak->x), 2);
      if (peak->power >= TELLING_SHARE * halftone->peaks[0].power
          && hypotf (peak->x, peak->y)
                 >= 0.7f * hypotf (halftone->peaks[0].x, halftone->peaks[0].y))
        add_wave (peak, sign, halftone->period, response);
    }
  double grain
      = GRAIN
        * pow (fmax (colours > 1 ? halftone->period / CROWDED_PERIOD : 0, 1),
               2);
  if (halftone->bilevel)
    grain = fmax (
        grain,
        pow (FINEST_BILEVEL * halftone->period / fmax (strength, 1), -FALL));
  for (int y = 0; y < ANNEAL_FOURIER_SIDE; y++)
    {
      Row row = { 0 };
      for (int i = 0; i < 2 * halftone->count; i++)
        add_sidebands (&row, &halftone->peaks[i / 2], i % 2 ? -1 : 1,
                       anneal_fourier_frequency (y), scales[i / 2], across[i]);
      solve_row (&row, y, halftone->period, grain, strength, response);
    }
}
