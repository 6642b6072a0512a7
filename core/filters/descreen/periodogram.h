/* The mean power spectrum of a sample, and the peaks in it. */
#pragma once

#include "core/measure/sample.h"

#include <math.h>

#define ANNEAL_MAX_PEAKS 128

/* In bins: the half-width of a peak, and the distance of its surroundings. */
#define ANNEAL_PEAK_LOBE 3
#define ANNEAL_PEAK_SURROUNDINGS 8

/* One wave of a pattern.  Its mirror image, at −X, −Y, is not listed. */
typedef struct
{
  float x, y;         /* In cycles a pixel. */
  float powers[3][3]; /* Its covariance between opponent channels. */
  float power;        /* Their trace. */
  float skirt; /* The power around it, where the picture modulates it. */
} AnnealPeak;

typedef struct AnnealPeriodogram AnnealPeriodogram;

/* SAMPLE is in opponent colours, and its patches fit a Fourier square. */
AnnealPeriodogram *anneal_periodogram_new (const AnnealSample *sample,
                                           AnnealTask *task, GError **error);
void anneal_periodogram_free (AnnealPeriodogram *self);

/* In all of these, X and Y are in bins, and of any sign.  Powers are summed
   over the channels, and white noise has its variance for a power. */
float anneal_periodogram_highest (const AnnealPeriodogram *self, int x, int y,
                                  int radius);

/* The power that SHARE of the bins at a DISTANCE lie below.  That is at most
   ANNEAL_PEAK_SURROUNDINGS. */
float anneal_periodogram_around (const AnnealPeriodogram *self, int x, int y,
                                 int distance, double share);

AnnealPeak anneal_periodogram_peak (const AnnealPeriodogram *self, int x,
                                    int y);

typedef gboolean (*AnnealPeakTest) (const AnnealPeriodogram *self, int x,
                                    int y);

/* The bins that are highest within a lobe, and pass TEST; the strongest first.
 */
GArray *anneal_periodogram_peaks (const AnnealPeriodogram *self,
                                  AnnealPeakTest test);

static inline float
anneal_peak_frequency (const AnnealPeak *peak)
{
  return hypotf (peak->x, peak->y);
}

static inline double
anneal_peak_period (const AnnealPeak *peak)
{
  return 1 / anneal_peak_frequency (peak);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealPeriodogram, anneal_periodogram_free)
