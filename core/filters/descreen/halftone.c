#include "core/filters/descreen/halftone.h"

#include "core/filters/descreen/peaks.h"
#include "core/filters/descreen/printed.h"
#include "core/transform/fourier.h"
#include "core/transform/opponent.h"

#define PATCHES 24

/* How many patterns, each finer than the last, are tried as the screen. */
#define ATTEMPTS 3

/* A scanner that weakens a screen below this many levels weakens the picture's
   detail too, so the screen is treated as if it were this strong. */
#define WEAKEST_TREATED 26

/* A screen on less than this share of the sample is sampled again where it is.
 */
#define SMALL_PLATE 0.3

/* In cycles a pixel: 200 lines an inch at 300 pixels, and a little more. */
#define HIGHEST_FREQUENCY 0.72

/* How far the true period may be from the one that the user gives. */
#define TOLERANCE 1.15
#define RING_PEAKS 24

typedef struct
{
  AnnealHalftone halftone;
  gboolean printed;
  AnnealEmbossing embossing;
} Findings;

typedef struct
{
  const AnnealHalftone *halftone; /* NULL takes any patch. */
  AnnealTask *task;
} Wanted;

static gboolean
prepare_patch (AnnealImage *patch, gpointer data)
{
  const Wanted *wanted = data;
  anneal_sample_cover (patch);
  anneal_to_opponent (patch);
  return !wanted->halftone
         || anneal_screened_share (patch, wanted->halftone, wanted->task)
                > SMALL_PLATE;
}

/* Reads a SAMPLE, from where the screen KNOWN is unless that is NULL. */
static AnnealPeriodogram *
survey (AnnealProbe *probe, const AnnealHalftone *known, AnnealSample *sample,
        GError **error)
{
  return anneal_sample_select (sample, probe, ANNEAL_FOURIER_CELL, PATCHES,
                               prepare_patch, &(Wanted){ known, probe->task },
                               error)
             ? anneal_periodogram_new (sample, probe->task, error)
             : NULL;
}

static double
list_peaks (const AnnealPeriodogram *periodogram, double finer_than,
            int colours, AnnealHalftone *halftone)
{
  const double frequency
      = anneal_peaks_find (periodogram, finer_than, halftone);
  double power = 0;
  for (int i = 0; i < anneal_count_main_peaks (halftone); i++)
    power += halftone->peaks[i].power;
  halftone->deviation = ANNEAL_LEVELS * sqrt (power / colours);
  return frequency;
}

static gboolean
look_closer (AnnealProbe *probe, double finer_than, AnnealHalftone *halftone,
             GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  g_autoptr (AnnealPeriodogram) periodogram
      = survey (probe, halftone, &sample, error);
  AnnealHalftone closer = { 0 };
  if (periodogram
      && list_peaks (periodogram, finer_than, probe->format.colours, &closer)
             > 0)
    *halftone = closer;
  return periodogram != NULL;
}

static gboolean
is_bilevel (const AnnealSample *sample)
{
  gint64 between = 0, all = 0;
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    {
      const float scale = anneal_opponent_brightness (patch->channels);
      const float *row = anneal_image_row (patch, 0, patch->height / 2);
      for (int x = 0; x < patch->width; x++, all++)
        between += fabsf (scale * row[x] - 0.5f) < 0.47f;
    }
  return 100 * between < all;
}

/* The sample's mean understates a screen that covers only a SHARE of it. */
static void
strengthen (AnnealHalftone *halftone, double share)
{
  const float factor = (float)fmax (
      1 / share, pow (WEAKEST_TREATED / halftone->deviation, 2));
  halftone->deviation *= sqrtf (factor);
  for (AnnealPeak *peak = halftone->peaks;
       peak < halftone->peaks + halftone->count; peak++)
    {
      peak->power *= factor;
      peak->skirt *= factor;
      for (int c = 0; c < 3; c++)
        for (int d = 0; d < 3; d++)
          peak->powers[c][d] *= factor;
    }
}

static gboolean
find_screen (AnnealProbe *probe, const AnnealSample *sample,
             const AnnealPeriodogram *periodogram, Findings *found,
             GError **error)
{
  /* On a page, the lines of text can make stronger peaks than its picture. */
  double finer_than = 0;
  for (int attempt = 0; attempt < ATTEMPTS; attempt++)
    {
      AnnealHalftone tried = { 0 };
      const double frequency = list_peaks (periodogram, finer_than,
                                           probe->format.colours, &tried),
                   share = anneal_printed_share (sample, &tried, attempt > 0,
                                                 probe->task);
      found->printed = share > 0;
      if (attempt == 0 || found->printed)
        found->halftone = tried;
      if (found->printed)
        {
          if (share < SMALL_PLATE
              && !look_closer (probe, finer_than, &found->halftone, error))
            return FALSE;
          found->halftone.covers_all
              = share == 1
                && anneal_rect_area (probe->bounds)
                       <= PATCHES * pow (ANNEAL_FOURIER_CELL, 2);
          strengthen (&found->halftone, share < SMALL_PLATE ? 1 : share);
        }
      if (found->printed || frequency == 0)
        break;
      finer_than = 1.5 * frequency;
    }
  return TRUE;
}

static gpointer
measure (AnnealProbe *probe, GError **error)
{
  g_autofree Findings *found = g_new0 (Findings, 1);
  g_auto (AnnealSample) sample = { 0 };
  g_autoptr (AnnealPeriodogram) periodogram
      = survey (probe, NULL, &sample, error);
  if (!periodogram || !find_screen (probe, &sample, periodogram, found, error))
    return NULL;
  found->halftone.bilevel = is_bilevel (&sample);
  /* One ink's dots are a square lattice too. */
  AnnealEmbossing *embossing = &found->embossing;
  anneal_embossing_find (&sample, periodogram, probe->task, embossing);
  if (found->printed && embossing->is_square)
    embossing->count = 0;
  return g_steal_pointer (&found);
}

/* When no peak has the PERIOD that the user gave, as with line screens or
   uneven dots, assumes a wave of that period in every direction. */
static void
suppose (double period, AnnealHalftone *halftone)
{
  const float power = 0.01f;
  *halftone = (AnnealHalftone){ .period = period,
                                .deviation = ANNEAL_FAINTEST_PRINT,
                                .supposed = TRUE,
                                .count = RING_PEAKS,
                                .paired = RING_PEAKS };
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
  return fabs (log (anneal_peak_period (peak) / period)) < log (tolerance);
}

/* The inks of one print have the same period. */
static int
count_agreeing (const AnnealHalftone *halftone, double period)
{
  int agreeing = 0;
  for (int i = 0; i < anneal_count_main_peaks (halftone)
                  && period * HIGHEST_FREQUENCY >= 1;
       i++)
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
  halftone->period = anneal_peak_period (peak);
  halftone->angle
      = fmod (round (360 - atan2f (peak->y, peak->x) * 180 / G_PI), 90);
}

gboolean
anneal_halftone_find (AnnealProbe *probe, double period,
                      AnnealHalftone *halftone, AnnealEmbossing *embossing,
                      GError **error)
{
  const Findings *found
      = anneal_probe_measure (probe, "halftone", measure, error);
  if (!found)
    return FALSE;
  *halftone = found->halftone;
  embossing->count = 0;
  if (found->embossing.count > 0
      && (period == 0
          || fabs (log (found->embossing.spacing / period)) < log (TOLERANCE)))
    {
      *embossing = found->embossing;
      return TRUE;
    }
  for (int i = 0;
       i < anneal_count_main_peaks (halftone) && halftone->period == 0; i++)
    {
      const AnnealPeak *peak = &halftone->peaks[i], other = unfolded (*peak);
      if (period == 0 && found->printed)
        choose (halftone,
                count_agreeing (halftone, anneal_peak_period (&other))
                        > count_agreeing (halftone, anneal_peak_period (peak))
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
