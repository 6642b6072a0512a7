/* A fabric can make the same peaks as a screen.  But ink is either there or
   not: in a print the pattern is strong, and every middle tone is made of it.
 */
#include "core/filters/descreen/halftone.h"

#include "core/filters/descreen/peaks.h"
#include "core/transform/fourier.h"
#include "core/transform/opponent.h"

#include <complex.h>
#include <math.h>

#define PATCHES 24

/* The peaks with this share of the strongest's power are the inks' own. */
#define MAIN_SHARE 0.125f

/* Printed text is lighter than this on average, and solid ink darker. */
#define DARKEST_MIDDLE 0.2f
#define LIGHTEST_MIDDLE 0.72f

/* The side of the squares in which the screen's strength is measured: this
   many periods, within these limits in pixels. */
#define BLOCK_PERIODS 6
#define SMALLEST_BLOCK 20
#define LARGEST_BLOCK 120

/* The least deviation of a screen, in levels: on a faded print, and in its
   scan once the scanner's blur has weakened it. */
#define FAINTEST_PRINT 30
#define FAINTEST_SCAN 1.5

/* In at least one square, a screen's waves make this share of the variance.
   Typewriting has peaks too, but never reaches it. */
#define PURE_SHARE 0.4

/* In cycles a pixel: 200 lines an inch at 300 pixels, and a little more. */
#define HIGHEST_FREQUENCY 0.72

/* How far the true period may be from the one that the user gives. */
#define TOLERANCE 1.15
#define RING_PEAKS 24

typedef struct
{
  AnnealHalftone halftone;
  gboolean printed;
} Findings;

static double
period_of (const AnnealPeak *peak)
{
  return 1 / hypotf (peak->x, peak->y);
}

static int
count_main_peaks (const AnnealHalftone *halftone)
{
  int count = 0;
  while (count < MIN (halftone->count, 12)
         && halftone->peaks[count].power
                >= MAIN_SHARE * halftone->peaks[0].power)
    count++;
  return count;
}

/* The variance that one wave gives to BLOCK, summed over its channels. */
static double
power_in_block (const AnnealImage *block, const float *means,
                const AnnealPeak *peak)
{
  float complex across[LARGEST_BLOCK], down[LARGEST_BLOCK];
  const int side = block->width;
  for (int i = 0; i < side; i++)
    {
      const float window = 2 * anneal_hann (i, side) / (float)side,
                  turn = 2 * (float)G_PI * (float)i;
      across[i] = window * cexpf (I * turn * peak->x);
      down[i] = window * cexpf (I * turn * peak->y);
    }
  double power = 0;
  for (int c = 0; c < block->channels; c++)
    {
      float complex sum = 0;
      for (int y = 0; y < side; y++)
        {
          float complex line = 0;
          for (int x = 0; x < side; x++)
            line += (anneal_image_row (block, c, y)[x] - means[c]) * across[x];
          sum += line * down[y];
        }
      power += 2 * pow (cabsf (sum), 2);
    }
  return power;
}

typedef struct
{
  gboolean is_middle;
  double deviation; /* Of the main waves, in levels. */
  double share;     /* Theirs, of the variance of the luminance. */
} Block;

static Block
examine (const AnnealImage *block, const AnnealHalftone *halftone)
{
  const float area = (float)(block->width * block->height);
  float means[ANNEAL_MAX_COLOURS] = { 0 };
  for (int c = 0; c < block->channels; c++)
    for (int y = 0; y < block->height; y++)
      for (int x = 0; x < block->width; x++)
        means[c] += anneal_image_row (block, c, y)[x] / area;
  double power = 0, variance = 1e-12;
  for (int i = 0, count = count_main_peaks (halftone); i < count; i++)
    power += power_in_block (block, means, &halftone->peaks[i]);
  for (int y = 0; y < block->height; y++)
    for (int x = 0; x < block->width; x++)
      variance
          += powf (anneal_image_row (block, 0, y)[x] - means[0], 2) / area;
  const float brightness
      = means[0] * anneal_opponent_brightness (block->channels);
  return (Block){ brightness >= DARKEST_MIDDLE
                      && brightness <= LIGHTEST_MIDDLE,
                  ANNEAL_LEVELS * sqrt (power / block->channels),
                  power / variance };
}

static gboolean
looks_printed (const AnnealSample *sample, const AnnealHalftone *halftone)
{
  const double period = period_of (&halftone->peaks[0]),
               blur = fmax (1, period / 6);
  const double faintest
      = fmax (fmax (FAINTEST_PRINT * exp (-2 * pow (G_PI * blur / period, 2)),
                    FAINTEST_SCAN),
              halftone->deviation / 3);
  const int side
      = CLAMP ((int)(BLOCK_PERIODS * period), SMALLEST_BLOCK, LARGEST_BLOCK),
      step = MAX (side, 56);
  int screened = 0, pure = 0, plain = 0;
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    for (int y = 0; y + side <= patch->height; y += step)
      for (int x = 0; x + side <= patch->width; x += step)
        {
          const AnnealImage square
              = anneal_image_crop (patch, (AnnealRect){ x, y, side, side });
          const Block block = examine (&square, halftone);
          screened += block.deviation >= faintest;
          pure += block.deviation >= faintest && block.share >= PURE_SHARE;
          plain += block.deviation < faintest && block.is_middle;
        }
  return screened > plain && pure > 0;
}

static gpointer
measure (AnnealProbe *probe, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, ANNEAL_FOURIER_CELL, PATCHES,
                           error))
    return NULL;
  for (int i = 0; i < sample.count; i++)
    {
      anneal_sample_cover (&sample.patches[i]);
      anneal_to_opponent (&sample.patches[i]);
    }
  g_autofree Findings *found = g_new0 (Findings, 1);
  AnnealHalftone *halftone = &found->halftone;
  if (!anneal_peaks_find (&sample, halftone, error))
    return NULL;
  double power = 0;
  for (int i = 0; i < count_main_peaks (halftone); i++)
    power += halftone->peaks[i].power;
  halftone->deviation = ANNEAL_LEVELS * sqrt (power / probe->format.colours);
  found->printed = halftone->count >= 2
                   && period_of (&halftone->peaks[0]) <= ANNEAL_LONGEST_PERIOD
                   && looks_printed (&sample, halftone);
  return g_steal_pointer (&found);
}

/* When no peak has the PERIOD that the user gave, as with line screens or
   uneven dots, assumes a wave of that period in every direction. */
static void
suppose (double period, AnnealHalftone *halftone)
{
  const float power = 0.01f;
  *halftone = (AnnealHalftone){ .period = period,
                                .deviation = FAINTEST_PRINT,
                                .supposed = TRUE,
                                .count = RING_PEAKS };
  for (int i = 0; i < RING_PEAKS; i++)
    halftone->peaks[i]
        = (AnnealPeak){ (float)(cos (G_PI * i / RING_PEAKS) / period),
                        (float)(sin (G_PI * i / RING_PEAKS) / period),
                        { { power }, { 0, power }, { 0, 0, power } },
                        3 * power,
                        0 };
}

/* A wave of less than two pixels shows up as a longer one.  This is the wave
   that PEAK would then be. */
static AnnealPeak
unfolded (AnnealPeak peak)
{
  float *larger = fabsf (peak.x) > fabsf (peak.y) ? &peak.x : &peak.y;
  *larger -= copysignf (1, *larger);
  return peak;
}

static gboolean
has_period (const AnnealPeak *peak, double period, double tolerance)
{
  return fabs (log (period_of (peak) / period)) < log (tolerance);
}

/* The inks of one print have the same period. */
static int
count_agreeing (const AnnealHalftone *halftone, double period)
{
  int agreeing = 0;
  for (int i = 0;
       i < count_main_peaks (halftone) && period * HIGHEST_FREQUENCY >= 1; i++)
    {
      const AnnealPeak other = unfolded (halftone->peaks[i]);
      agreeing += has_period (&halftone->peaks[i], period, 1.01)
                  || has_period (&other, period, 1.01);
    }
  return agreeing;
}

static void
choose (AnnealHalftone *halftone, const AnnealPeak *peak)
{
  halftone->period = period_of (peak);
  halftone->angle
      = fmod (round (360 - atan2f (peak->y, peak->x) * 180 / G_PI), 90);
}

gboolean
anneal_halftone_find (AnnealProbe *probe, double period,
                      AnnealHalftone *halftone, GError **error)
{
  const Findings *found
      = anneal_probe_measure (probe, "halftone", measure, error);
  if (!found)
    return FALSE;
  *halftone = found->halftone;
  for (int i = 0; i < count_main_peaks (halftone) && halftone->period == 0;
       i++)
    {
      const AnnealPeak *peak = &halftone->peaks[i], other = unfolded (*peak);
      if (period == 0 && found->printed)
        choose (halftone, count_agreeing (halftone, period_of (&other))
                                  > count_agreeing (halftone, period_of (peak))
                              ? &other
                              : peak);
      else if (period > 0 && has_period (peak, period, TOLERANCE))
        choose (halftone, peak);
      else if (period > 0 && has_period (&other, period, TOLERANCE))
        choose (halftone, &other);
    }
  if (period > 0 && halftone->period == 0)
    suppose (period, halftone);
  return TRUE;
}
