#include "core/measure/noise-fit.h"

#include "core/measure/block-spectra.h"
#include "core/measure/quantile.h"

#include <math.h>
#include <string.h>

/* The share of the blocks that is taken to show nothing but noise. */
#define FLATTEST 0.07
#define FEWEST_BLOCKS 24

/* From one tone to the next, unless the tone is plain. */
#define STEEPEST_GAIN 1.3

/* A tone is plain, and shows only noise, if this many times its flat blocks
   hold hardly more than they do. */
#define PLAIN_MULTIPLE 4
#define LEAST_LIKENESS 0.75
#define FULL_LIKENESS 0.88
#define LEAST_COLOUR 0.1

/* Even then.  Beside a tone with no noise at all, its gain would leave the
   others no digits. */
#define MOST_RAISED 100

/* Picking blocks for their low energy, and then measuring that same energy,
   reads too low.  So the frequencies are split in two folds, and each picks
   the blocks on which the other is measured.  Both hold even and odd
   frequencies, or a symmetric pattern could hide from one. */
static int
fold_of (int f)
{
  return (f % ANNEAL_BLOCK / 2 + f / ANNEAL_BLOCK / 2) % 2;
}

typedef struct
{
  AnnealTask *task;
  const AnnealBlockSpectrum *blocks;
  int count, colours;
  const guint8 *tones;     /* Of each block. */
  AnnealSpectrum *spectra; /* One for each colour: the estimate so far. */
  float *scores[2]; /* Each block's energy in a fold, over the noise's. */
  float *sorted[2]; /* Room for each fold's quantiles. */
  float limits[2];  /* The score up to which a block is flat in a fold. */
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
score_fold (int fold, int worker G_GNUC_UNUSED, gpointer data)
{
  const Fit *fit = data;
  float weights[ANNEAL_MAX_COLOURS][ANNEAL_FREQUENCIES] = { 0 };
  for (int c = 0; c < fit->colours; c++)
    for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
      if (fold_of (f) == fold)
        weights[c][f]
            = (float)((c ? 0.4 : 1) * pow (2.5, anneal_frequency_band (f))
                      / fit->spectra[c].variances[f]);
  for (int i = 0; i < fit->count; i++)
    {
      float score = 0;
      for (int c = 0; c < fit->colours; c++)
        score += weighted_energy (fit->blocks[i].energies[c], weights[c])
                 / fit->spectra[c].gains[fit->tones[i]];
      fit->scores[fold][i] = score;
    }
}

static void
in_each_fold (Fit *fit, AnnealWorkFunc work)
{
  anneal_parallel_for (fit->task, 2, work, fit);
}

/* The score in FOLD up to which blocks of TONE, or of any if that is -1, count
   as flat, or of MULTIPLE times as many; -1 if there are too few to tell. */
static float
find_limit (const Fit *fit, int fold, int tone, int multiple)
{
  int count = 0;
  for (int i = 0; i < fit->count; i++)
    if (tone < 0 || fit->tones[i] == tone)
      fit->sorted[fold][count++] = fit->scores[fold][i];
  if (count < (tone < 0 ? 1 : 3 * FEWEST_BLOCKS))
    return -1;
  return anneal_quantile (
      fit->sorted[fold], count,
      fmin (multiple * CLAMP ((double)FEWEST_BLOCKS / count, FLATTEST, 0.5),
            0.8));
}

static void
limit_fold (int fold, int worker G_GNUC_UNUSED, gpointer data)
{
  Fit *fit = data;
  fit->limits[fold] = find_limit (fit, fold, -1, 1);
}

static void
fit_variances (int fold, int worker G_GNUC_UNUSED, gpointer data)
{
  const Fit *fit = data;
  /* The second drops the few that hid their detail from the other fold.  A
     pattern all over the picture must not make it drop them all. */
  const float limit = fit->limits[!fold],
              own_limit = fmaxf (5 * limit, 2 * fit->limits[fold]);
  double sums[ANNEAL_MAX_COLOURS][ANNEAL_FREQUENCIES] = { 0 };
  int count = 0;
  for (int i = 0; i < fit->count; i++)
    if (fit->scores[!fold][i] <= limit && fit->scores[fold][i] <= own_limit)
      {
        count++;
        for (int c = 0; c < fit->colours; c++)
          {
            const float gain = fit->spectra[c].gains[fit->tones[i]];
            for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
              sums[c][f] += fit->blocks[i].energies[c][f] / gain;
          }
      }
  for (int c = 0; c < fit->colours; c++)
    for (int f = 1; f < ANNEAL_FREQUENCIES && count > 0; f++)
      if (fold_of (f) == fold)
        fit->spectra[c].variances[f]
            = (float)(sums[c][f] / count) + ANNEAL_NO_NOISE;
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
        if (fold_of (f) == fold && anneal_frequency_band (f) < 2)
          weights[f] = (anneal_frequency_band (f) ? 0.5f : 1)
                       / fit->spectra[c].variances[f];
      for (int i = 0; i < fit->count; i++)
        if (fit->scores[!fold][i] <= limits[!fold] && fit->tones[i] == tone)
          {
            sum += weighted_energy (fit->blocks[i].energies[c], weights);
            expected += weighted_energy (fit->spectra[c].variances, weights);
          }
    }
  return expected > 0 ? sum / expected + 1e-3 : 0;
}

/* A tone that only occurs in texture reads too high, never too low.  Noise
   changes slowly with tone, so each is held down by its neighbours, as far as
   it is not PLAIN. */
static void
smooth_gains (const double *measured, const double *plain, float *gains)
{
  for (int tone = 0; tone < ANNEAL_TONES; tone++)
    {
      double gain = INFINITY, nearest = 1, belief = 0;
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
              belief = plain[other];
            }
      const double held = fmin (gain, nearest);
      gains[tone]
          = (float)(held * pow (fmin (nearest / held, MOST_RAISED), belief));
    }
}

/* Dense text is all alike too, but has no fine noise in colour.  From 0 to 1.
 */
static double
colour_evidence (const Fit *fit, double (*gains)[ANNEAL_TONES], int tone)
{
  double powers[2] = { 0 };
  for (int c = 0; c < fit->colours; c++)
    for (int f = 1; f < ANNEAL_FREQUENCIES; f++)
      if (anneal_frequency_band (f) < 2)
        powers[c > 0] += gains[c][tone] * fit->spectra[c].variances[f];
  return powers[0] > 0 ? CLAMP (powers[1] / powers[0] / LEAST_COLOUR - 1, 0, 1)
                       : 0;
}

static void
fit_gains (const Fit *fit)
{
  double measured[ANNEAL_MAX_COLOURS][ANNEAL_TONES] = { 0 },
         plain[ANNEAL_TONES] = { 0 };
  for (int tone = 0; tone < ANNEAL_TONES; tone++)
    {
      const float limits[2]
          = { find_limit (fit, 0, tone, 1), find_limit (fit, 1, tone, 1) },
          wider[2] = { find_limit (fit, 0, tone, PLAIN_MULTIPLE),
                       find_limit (fit, 1, tone, PLAIN_MULTIPLE) };
      for (int c = 0; c < fit->colours; c++)
        measured[c][tone] = measure_gain (fit, c, tone, limits);
      const double likeness
          = measured[0][tone]
            / fmax (measure_gain (fit, 0, tone, wider), 1e-3);
      plain[tone] = colour_evidence (fit, measured, tone)
                    * CLAMP ((likeness - LEAST_LIKENESS)
                                 / (FULL_LIKENESS - LEAST_LIKENESS),
                             0, 1);
    }
  for (int c = 0; c < fit->colours; c++)
    smooth_gains (measured[c], plain, fit->spectra[c].gains);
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
        sum += spectrum->gains[fit->tones[i]];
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
      memcpy (fit->sorted[fold], fit->scores[fold],
              sizeof (float) * fit->count);
      const float limits[]
          = { anneal_quantile (fit->sorted[fold], fit->count, 0.04),
              anneal_quantile (fit->sorted[fold], fit->count, 0.25) };
      for (int i = 0; i < fit->count; i++)
        if (fit->scores[fold][i] <= limits[1])
          {
            const int group = fit->scores[fold][i] > limits[0];
            sums[group] += logf (fit->scores[!fold][i] + ANNEAL_NO_NOISE);
            counts[group]++;
          }
    }
  return counts[1] > 0 ? exp (sums[0] / counts[0] - sums[1] / counts[1]) : 1;
}

double
anneal_noise_fit (AnnealTask *task, const GArray *blocks, int colours,
                  gboolean finest, AnnealSpectrum *spectra)
{
  const int count = (int)blocks->len;
  g_autofree float *memory = g_new0 (float, 4 * (gsize)count);
  g_autofree guint8 *tones = g_new (guint8, count);
  for (int i = 0; i < count; i++)
    tones[i] = tone_of (&g_array_index (blocks, AnnealBlockSpectrum, i));
  Fit fit = { task,
              (const AnnealBlockSpectrum *)blocks->data,
              count,
              colours,
              tones,
              spectra,
              { memory, memory + count },
              { memory + 2 * count, memory + 3 * count },
              { 0 } };
  for (int round = 0; round < 2; round++)
    {
      in_each_fold (&fit, score_fold);
      in_each_fold (&fit, limit_fold);
      in_each_fold (&fit, fit_variances);
      if (finest && round == 0)
        {
          in_each_fold (&fit, score_fold);
          fit_gains (&fit);
        }
    }
  if (finest)
    normalise_gains (&fit);
  return measure_evenness (&fit);
}
