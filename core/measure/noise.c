#include "core/measure/noise.h"

#include "core/measure/block-spectra.h"
#include "core/measure/noise-fit.h"
#include "core/transform/opponent.h"

#include <math.h>
#include <string.h>

/* In levels.  Fainter colour noise says nothing about its origin. */
#define VISIBLE_BLOTCHES 1.0

/* In levels.  So little may be uneven, or vanish in places. */
#define FAINT_NOISE 2.5

/* The least evenness of a camera's noise, and the share of the variance that
   is believed far below it. */
#define LEAST_EVENNESS 0.5
#define LEAST_BELIEF 0.4

/* How many times a picture's power rises from the finest octave to the next.
 */
#define STEEPEST_PICTURE 24

static double
band_mean (const AnnealSpectrum *spectrum, int band)
{
  double sum = 0;
  int count = 0;
  for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
    if (anneal_frequency_band (f) == band)
      {
        sum += spectrum->variances[f];
        count++;
      }
  return sum / count;
}

/* Even flat blocks hold some of the picture at low frequencies.  Its power
   keeps rising there, whereas that of noise levels off: so from one octave to
   the next, the noise may rise only by a root of its last rise.  Coarse grain
   levels off later; it rises more steeply than any picture, and is even. */
static void
cap_low_frequencies (AnnealNoise *noise, int scales, int c, double evenness)
{
  double power = band_mean (&noise->spectra[0][c], 1),
         caps[ANNEAL_NOISE_SCALES + 2] = { INFINITY, power };
  double rise = fmax (power / band_mean (&noise->spectra[0][c], 0), 1);
  const double grain = CLAMP (rise / STEEPEST_PICTURE - 1, 0, 1)
                       * CLAMP (10 * (evenness - LEAST_EVENNESS) + 1, 0, 1),
               root = c ? 0.7 : 0.4 + 0.3 * grain;
  for (int octave = 2; octave < scales + 2; octave++)
    {
      /* Averaging 2×2 pixels leaves a quarter of the power. */
      const int scale = MIN (octave - 1, scales - 1);
      const double measured = ldexp (
          band_mean (&noise->spectra[scale][c], octave - scale), 2 * scale);
      rise = CLAMP (measured / power, 1, pow (rise, root));
      caps[octave] = power *= rise;
    }
  for (int scale = 0; scale < scales; scale++)
    for (int band = scale == 0 ? 2 : 0; band < 3; band++)
      {
        AnnealSpectrum *spectrum = &noise->spectra[scale][c];
        const double share = fmin (ldexp (caps[scale + band], -2 * scale)
                                       / band_mean (spectrum, band),
                                   1);
        for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
          if (anneal_frequency_band (f) == band)
            spectrum->variances[f]
                = (float)(spectrum->variances[f] * share) + ANNEAL_NO_NOISE;
      }
}

/* The colour differences hold little detail, so they tell what kind of noise
   this is better than luminance does.  Returns how far they vouch for that in
   luminance, from 0 to 1. */
static double
use_colour_evidence (AnnealNoise *noise, int scales, double evenness)
{
  const AnnealSpectrum *finest = noise->spectra[0];
  const double fine
      = (band_mean (&finest[1], 0) + band_mean (&finest[2], 0)) / 2;
  const double wider
      = (band_mean (&finest[1], 1) + band_mean (&finest[2], 1)) / 2;

  /* Noise that is this strong in colour is independent between red, green and
     blue.  Then luminance has no more of it, and the excess is texture;
     unless it is coarse and even, as the grain of a print is. */
  const double coarseness
      = band_mean (&finest[0], 1) / band_mean (&finest[0], 0);
  const gboolean independent = fine > 0.4 * band_mean (&finest[0], 0)
                               && wider < 3 * fine
                               && !(coarseness > 3 && evenness > 0.8);

  /* Noise this coarse, in colour too, has been through a camera's processing,
     which flattens plain areas and leaves more of it beside detail. */
  const double processed
      = CLAMP ((fmin (wider / fine, coarseness) - 2) / 3, 0, 1)
        * CLAMP (sqrt (wider) * ANNEAL_LEVELS / VISIBLE_BLOTCHES, 0, 1);
  noise->processed = (float)processed;
  /* Of the variance, by octave: for luminance, and for colour. */
  static const double boosts[2][ANNEAL_NOISE_SCALES + 2]
      = { { 5, 2, 1.2, 1.4, 1.4 }, { 4, 5, 3, 1.5, 1.5 } };

  for (int scale = 0; scale < scales; scale++)
    {
      AnnealSpectrum *spectra = noise->spectra[scale];
      for (int tone = 0; tone < ANNEAL_TONES && independent; tone++)
        spectra[0].gains[tone]
            = (spectra[1].gains[tone] + spectra[2].gains[tone]) / 2;
      for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
        {
          if (independent)
            spectra[0].variances[f] = fminf (
                spectra[0].variances[f],
                1.05f * (spectra[1].variances[f] + spectra[2].variances[f])
                    / 2);
          for (int c = 0; c < 3; c++)
            spectra[c].variances[f] *= (float)pow (
                boosts[c > 0][scale + anneal_frequency_band (f)], processed);
        }
    }
  return independent ? 1 : processed;
}

/* Lowers the deviation in channel C to FAINT_NOISE as DOUBT goes to 1. */
static void
doubt_strong_noise (AnnealNoise *noise, int colours, int c, double doubt)
{
  const double excess = anneal_noise_deviation (noise, c)
                        * anneal_opponent_brightness (colours) / FAINT_NOISE;
  if (excess > 1 && doubt > 0)
    anneal_noise_multiply (noise, c, pow (excess, -fmin (doubt, 1)));
}

double
anneal_noise_coarseness (const AnnealNoise *noise, int colours)
{
  double powers[2] = { 0 };
  for (int c = 0; c < colours; c++)
    for (int band = 0; band < 2; band++)
      powers[band] += band_mean (&noise->spectra[0][c], band);
  return powers[1] / powers[0];
}

void
anneal_noise_white (double sigma, AnnealNoise *noise)
{
  noise->processed = 0;
  for (int scale = 0; scale < ANNEAL_NOISE_SCALES; scale++)
    for (int c = 0; c < ANNEAL_MAX_COLOURS; c++)
      {
        for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
          noise->spectra[scale][c].variances[f]
              = (float)ldexp (pow (sigma / ANNEAL_LEVELS, 2), -2 * scale)
                + ANNEAL_NO_NOISE;
        for (int tone = 0; tone < ANNEAL_TONES; tone++)
          noise->spectra[scale][c].gains[tone] = 1;
      }
}

void
anneal_noise_multiply (AnnealNoise *noise, int channel, double multiple)
{
  for (int scale = 0; scale < ANNEAL_NOISE_SCALES; scale++)
    for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
      {
        float *variance = &noise->spectra[scale][channel].variances[f];
        *variance = (float)fmax (*variance * multiple * multiple, 1e-14);
      }
}

void
anneal_noise_estimate (AnnealTask *task, AnnealSample *sample, int scales,
                       AnnealNoise *noise)
{
  anneal_noise_white (0, noise);
  AnnealBlockShares shares;
  if (!anneal_blocks_prepare (task, sample, &shares))
    return;
  const int colours = sample->patches[0].channels;
  double evenness = 1;
  for (int scale = 0; scale < scales; scale++)
    {
      for (int c = 0; c < colours && scale > 0; c++)
        memcpy (noise->spectra[scale][c].gains, noise->spectra[0][c].gains,
                sizeof noise->spectra[0][c].gains);
      /* An odd step cuts across JPEG's blocks, as the filter's will. */
      const int step = scale > 0                           ? 3
                       : scales > 1 && sample->count <= 16 ? 5
                                                           : 7;
      g_autoptr (GArray) blocks = anneal_blocks_transform (task, sample, step);
      const double even
          = blocks->len > 0 ? anneal_noise_fit (
                task, blocks, colours, scale == 0, noise->spectra[scale])
                            : 1;
      evenness = scale == 0 ? even : evenness;
      if (scale + 1 < scales)
        anneal_blocks_halve (sample);
    }
  for (int c = 0; c < colours; c++)
    cap_low_frequencies (noise, scales, c, evenness);
  const double vouched
      = colours == 3 ? use_colour_evidence (noise, scales, evenness) : 0;

  /* In a picture that is texture all over, most of what was measured is that.
   */
  const float belief
      = (float)CLAMP (pow (evenness / LEAST_EVENNESS, 2), LEAST_BELIEF, 1);
  for (int scale = 0; scale < scales; scale++)
    for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
      noise->spectra[scale][0].variances[f] *= belief;

  /* Strong noise is even, and leaves no blank cells scattered through it, as
     compression does round text and in skies.  Nor does it leave even paper
     between letters. */
  const double uneven = CLAMP ((0.55 - evenness) / 0.15, 0, 1) * (1 - vouched),
               patchy = fmax ((shares.beside_blank - 0.1) / 0.15, shares.page);
  for (int c = 0; c < colours; c++)
    doubt_strong_noise (noise, colours, c, c ? patchy : fmax (patchy, uneven));
}

double
anneal_noise_deviation (const AnnealNoise *noise, int channel)
{
  /* The mean of a block is not measured; it is like the lowest frequencies. */
  const AnnealSpectrum *spectrum = &noise->spectra[0][channel];
  return ANNEAL_LEVELS
         * sqrt ((48 * band_mean (spectrum, 0) + 12 * band_mean (spectrum, 1)
                  + 4 * band_mean (spectrum, 2))
                 / ANNEAL_FREQUENCIES);
}

static double
total_variance (const AnnealNoise *noise, int colours)
{
  double variance = 0;
  for (int c = 0; c < colours; c++)
    variance += pow (anneal_noise_deviation (noise, c), 2);
  return variance;
}

double
anneal_noise_mean_deviation (const AnnealNoise *noise, int colours)
{
  return sqrt (total_variance (noise, colours) / colours);
}

static gpointer
measure_finest_scale (AnnealProbe *probe, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, ANNEAL_NOISE_PATCH, 16, error))
    return NULL;
  AnnealNoise *noise = g_new (AnnealNoise, 1);
  anneal_noise_estimate (probe->task, &sample, 1, noise);
  return noise;
}

gboolean
anneal_noise_distance (AnnealProbe *probe, double *distance, GError **error)
{
  const AnnealNoise *noise
      = anneal_probe_measure (probe, "noise", measure_finest_scale, error);
  if (!noise)
    return FALSE;
  const double variance = total_variance (noise, probe->format.colours);
  /* Rounding to 8 bits makes about this much. */
  *distance = MAX (sqrt (2 * variance), 0.4);
  return TRUE;
}

double
anneal_noise_full_deviation (const AnnealNoise *noise, int channel)
{
  double sum
      = 48 * band_mean (&noise->spectra[0][channel], 0)
        + 4 * band_mean (&noise->spectra[ANNEAL_NOISE_SCALES - 1][channel], 2);
  for (int scale = 0; scale < ANNEAL_NOISE_SCALES; scale++)
    sum += 12 * band_mean (&noise->spectra[scale][channel], 1);
  return ANNEAL_LEVELS * sqrt (sum / ANNEAL_FREQUENCIES);
}
