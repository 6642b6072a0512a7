#include "core/analysis/noise.h"

#include "core/analysis/blocks.h"
#include "core/analysis/quantile.h"

#include <math.h>
#include <string.h>

/* The share of the blocks that is taken to show nothing but noise. */
#define FLATTEST 0.07
#define FEWEST_BLOCKS 24
#define STEEPEST_GAIN 1.3    /* From one tone to the next. */
#define VISIBLE_BLOTCHES 1.0 /* In levels. */
#define LEAST_EVENNESS 0.5   /* That a camera's noise shows. */
#define LEAST_BELIEF 0.4
#define NEGLIGIBLE 1e-12f

/* Picking blocks for their low energy, and then measuring that same energy,
   reads too low.  So the frequencies are split in two folds, and each picks
   the blocks on which the other is measured.  Both hold even and odd
   frequencies, or a symmetric pattern could hide from one. */
static int
fold_of (int f)
{
  return (f % ANNEAL_BLOCK / 2 + f / ANNEAL_BLOCK / 2) % 2;
}

/* 0, 1 and 2 for the highest octave of a block and the two below. */
static int
band_of (int f)
{
  const int highest = MAX (f % ANNEAL_BLOCK, f / ANNEAL_BLOCK);
  return highest >= 4 ? 0 : highest >= 2 ? 1 : 2;
}

typedef struct
{
  const AnnealBlockSpectrum *blocks;
  int count, colours;
  AnnealSpectrum *spectra; /* One for each colour: the estimate so far. */
  float *scores[2]; /* Each block's energy in a fold, over the noise's. */
  float *sorted;
} Fit;

static int
tone_of (const AnnealBlockSpectrum *block)
{
  return (int)(CLAMP (block->brightness, 0, 1) * (ANNEAL_TONES - 1) + 0.5f);
}

static float
weighted_energy (const float *energies, const float *weights)
{
  float sums[ANNEAL_BLOCK] = { 0 };
  for (int v = 0; v < ANNEAL_FREQUENCIES; v += ANNEAL_BLOCK)
    for (int u = 0; u < ANNEAL_BLOCK; u++)
      sums[u] += energies[v + u] * weights[v + u];
  return ((sums[0] + sums[1]) + (sums[2] + sums[3]))
         + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

/* Detail shows first at low frequencies and in luminance, so they count most.
 */
static void
score_blocks (const Fit *fit)
{
  for (int fold = 0; fold < 2; fold++)
    {
      float weights[ANNEAL_MAX_COLOURS][ANNEAL_FREQUENCIES] = { 0 };
      for (int c = 0; c < fit->colours; c++)
        for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
          if (fold_of (f) == fold)
            weights[c][f] = (float)((c ? 0.4 : 1) * pow (2.5, band_of (f))
                                    / fit->spectra[c].variances[f]);
      for (int i = 0; i < fit->count; i++)
        {
          fit->scores[fold][i] = 0;
          for (int c = 0; c < fit->colours; c++)
            fit->scores[fold][i]
                += weighted_energy (fit->blocks[i].energies[c], weights[c])
                   / fit->spectra[c].gains[tone_of (&fit->blocks[i])];
        }
    }
}

/* The score in FOLD up to which blocks of TONE, or of any if that is -1, count
   as flat; -1 if there are too few to tell. */
static float
find_limit (const Fit *fit, int fold, int tone)
{
  int count = 0;
  for (int i = 0; i < fit->count; i++)
    if (tone < 0 || tone_of (&fit->blocks[i]) == tone)
      fit->sorted[count++] = fit->scores[fold][i];
  if (count < (tone < 0 ? 1 : 3 * FEWEST_BLOCKS))
    return -1;
  return anneal_quantile (
      fit->sorted, count,
      CLAMP ((double)FEWEST_BLOCKS / count, FLATTEST, 0.5));
}

static void
fit_variances (const Fit *fit)
{
  for (int fold = 0; fold < 2; fold++)
    {
      const float limit = find_limit (fit, !fold, -1);
      double sums[ANNEAL_MAX_COLOURS][ANNEAL_FREQUENCIES] = { 0 };
      int count = 0;
      for (int i = 0; i < fit->count; i++)
        /* The second test drops the few that hid their detail from one fold.
         */
        if (fit->scores[!fold][i] <= limit
            && fit->scores[fold][i] <= 5 * limit)
          {
            count++;
            for (int c = 0; c < fit->colours; c++)
              for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
                sums[c][f]
                    += fit->blocks[i].energies[c][f]
                       / fit->spectra[c].gains[tone_of (&fit->blocks[i])];
          }
      for (int c = 0; c < fit->colours; c++)
        for (int f = 1; f < ANNEAL_FREQUENCIES && count > 0; f++)
          if (fold_of (f) == fold)
            fit->spectra[c].variances[f]
                = (float)(sums[c][f] / count) + NEGLIGIBLE;
    }
}

/* The energy of TONE's flat blocks in channel C over the spectrum's, or 0. */
static double
measure_gain (const Fit *fit, int c, int tone, const float *limits)
{
  double sum = 0, expected = 0;
  for (int fold = 0; fold < 2; fold++)
    {
      float weights[ANNEAL_FREQUENCIES] = { 0 };
      for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
        if (fold_of (f) == fold && band_of (f) < 2)
          weights[f] = (band_of (f) ? 0.5f : 1) / fit->spectra[c].variances[f];
      for (int i = 0; i < fit->count; i++)
        if (fit->scores[!fold][i] <= limits[!fold]
            && tone_of (&fit->blocks[i]) == tone)
          {
            sum += weighted_energy (fit->blocks[i].energies[c], weights);
            expected += weighted_energy (fit->spectra[c].variances, weights);
          }
    }
  return expected > 0 ? sum / expected + 1e-3 : 0;
}

/* A tone that only occurs in texture reads too high, never too low.  Noise
   changes slowly with tone, so each is held down by its neighbours. */
static void
smooth_gains (const double *measured, float *gains)
{
  for (int tone = 0; tone < ANNEAL_TONES; tone++)
    {
      double gain = INFINITY, nearest = 1;
      for (int distance = ANNEAL_TONES; distance >= 0; distance--)
        for (int other = 0; other < ANNEAL_TONES; other++)
          if (measured[other] > 0 && ABS (other - tone) == distance)
            {
              /* Clipping can make the two ends fall steeply. */
              const gboolean end = other == 0 || other == ANNEAL_TONES - 1;
              gain
                  = fmin (gain, measured[other] * pow (STEEPEST_GAIN, distance)
                                    * (end && distance ? 2.5 : 1));
              nearest = measured[other];
            }
      gains[tone] = (float)fmin (gain, nearest);
    }
}

static void
fit_gains (const Fit *fit)
{
  double measured[ANNEAL_MAX_COLOURS][ANNEAL_TONES] = { 0 };
  for (int tone = 0; tone < ANNEAL_TONES; tone++)
    {
      const float limits[2]
          = { find_limit (fit, 0, tone), find_limit (fit, 1, tone) };
      for (int c = 0; c < fit->colours; c++)
        measured[c][tone] = measure_gain (fit, c, tone, limits);
    }
  for (int c = 0; c < fit->colours; c++)
    smooth_gains (measured[c], fit->spectra[c].gains);
}

/* Makes the gains average 1 over the picture, so that the variances alone say
   how noisy it is. */
static void
normalise_gains (const Fit *fit)
{
  for (AnnealSpectrum *spectrum = fit->spectra;
       spectrum < fit->spectra + fit->colours; spectrum++)
    {
      double sum = 0;
      for (int i = 0; i < fit->count; i++)
        sum += spectrum->gains[tone_of (&fit->blocks[i])];
      for (int tone = 0; tone < ANNEAL_TONES; tone++)
        spectrum->gains[tone] /= (float)(sum / fit->count);
      for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
        spectrum->variances[f] *= (float)(sum / fit->count);
    }
}

/* Whether what the flat blocks hold is the same everywhere, as noise is.  Then
   how flat a block is in one fold says nothing about the other, and this is
   near 1.  In texture, the flattest blocks are flatter in both. */
static double
measure_evenness (const Fit *fit)
{
  double sums[2] = { 0 }, counts[2] = { 0 };
  for (int fold = 0; fold < 2; fold++)
    {
      memcpy (fit->sorted, fit->scores[fold], sizeof (float) * fit->count);
      const float limits[]
          = { anneal_quantile (fit->sorted, fit->count, 0.04),
              anneal_quantile (fit->sorted, fit->count, 0.25) };
      for (int i = 0; i < fit->count; i++)
        if (fit->scores[fold][i] <= limits[1])
          {
            const int group = fit->scores[fold][i] > limits[0];
            sums[group] += logf (fit->scores[!fold][i] + NEGLIGIBLE);
            counts[group]++;
          }
    }
  return counts[1] > 0 ? exp (sums[0] / counts[0] - sums[1] / counts[1]) : 1;
}

/* SPECTRA come with a first guess.  Only the finest scale has enough blocks
   for the gains.  Returns the evenness. */
static double
fit_scale (const GArray *blocks, int colours, gboolean finest,
           AnnealSpectrum *spectra)
{
  const int count = (int)blocks->len;
  g_autofree float *memory = g_new0 (float, 3 * (gsize)count);
  const Fit fit = { (const AnnealBlockSpectrum *)blocks->data,
                    count,
                    colours,
                    spectra,
                    { memory, memory + count },
                    memory + 2 * count };
  for (int round = 0; round < 2; round++)
    {
      score_blocks (&fit);
      fit_variances (&fit);
      if (finest && round == 0)
        {
          score_blocks (&fit);
          fit_gains (&fit);
        }
    }
  if (finest)
    normalise_gains (&fit);
  return measure_evenness (&fit);
}

static double
band_mean (const AnnealSpectrum *spectrum, int band)
{
  double sum = 0;
  int count = 0;
  for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
    if (band_of (f) == band)
      {
        sum += spectrum->variances[f];
        count++;
      }
  return sum / count;
}

/* Even flat blocks hold some of the picture at low frequencies.  Its power
   keeps rising there, whereas that of noise levels off: so from one octave to
   the next, the noise may rise only by a root of its last rise. */
static void
cap_low_frequencies (AnnealNoise *noise, int scales, int c)
{
  double power = band_mean (&noise->spectra[0][c], 1),
         caps[ANNEAL_NOISE_SCALES + 2] = { INFINITY, power };
  double rise = fmax (power / band_mean (&noise->spectra[0][c], 0), 1);
  for (int octave = 2; octave < scales + 2; octave++)
    {
      /* Averaging 2×2 pixels leaves a quarter of the power. */
      const int scale = MIN (octave - 1, scales - 1);
      const double measured = ldexp (
          band_mean (&noise->spectra[scale][c], octave - scale), 2 * scale);
      rise = CLAMP (measured / power, 1, pow (rise, c ? 0.7 : 0.4));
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
          if (band_of (f) == band)
            spectrum->variances[f]
                = (float)(spectrum->variances[f] * share) + NEGLIGIBLE;
      }
}

/* The colour differences hold little detail, so they tell what kind of noise
   this is better than luminance does. */
static void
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
            spectra[c].variances[f]
                *= (float)pow (boosts[c > 0][scale + band_of (f)], processed);
        }
    }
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
                + NEGLIGIBLE;
        for (int tone = 0; tone < ANNEAL_TONES; tone++)
          noise->spectra[scale][c].gains[tone] = 1;
      }
}

void
anneal_noise_estimate (AnnealSample *sample, int scales, AnnealNoise *noise)
{
  anneal_noise_white (0, noise);
  if (anneal_blocks_are_drawn (sample))
    return;
  anneal_blocks_prepare (sample);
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
      g_autoptr (GArray) blocks = anneal_blocks_transform (sample, step);
      const double even = blocks->len > 0
                              ? fit_scale (blocks, colours, scale == 0,
                                           noise->spectra[scale])
                              : 1;
      evenness = scale == 0 ? even : evenness;
      if (scale + 1 < scales)
        anneal_blocks_halve (sample);
    }
  for (int c = 0; c < colours; c++)
    cap_low_frequencies (noise, scales, c);
  if (colours == 3)
    use_colour_evidence (noise, scales, evenness);

  /* In a picture that is texture all over, most of what was measured is that.
   */
  const float belief
      = (float)CLAMP (pow (evenness / LEAST_EVENNESS, 2), LEAST_BELIEF, 1);
  for (int scale = 0; scale < scales; scale++)
    for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
      noise->spectra[scale][0].variances[f] *= belief;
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

static gpointer
measure_finest_scale (AnnealProbe *probe, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, ANNEAL_NOISE_PATCH, 16, error))
    return NULL;
  AnnealNoise *noise = g_new (AnnealNoise, 1);
  anneal_noise_estimate (&sample, 1, noise);
  return noise;
}

gboolean
anneal_noise_distance (AnnealProbe *probe, double *distance, GError **error)
{
  const AnnealNoise *noise
      = anneal_probe_measure (probe, "noise", measure_finest_scale, error);
  if (!noise)
    return FALSE;
  double variance = 0;
  for (int c = 0; c < probe->format.colours; c++)
    variance += pow (anneal_noise_deviation (noise, c), 2);
  /* Rounding to 8 bits makes about this much. */
  *distance = MAX (sqrt (2 * variance), 0.4);
  return TRUE;
}
