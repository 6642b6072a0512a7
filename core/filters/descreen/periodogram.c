#include "core/filters/descreen/periodogram.h"

#include "core/measure/quantile.h"
#include "core/transform/fourier.h"

#define SIDE ANNEAL_FOURIER_SIDE
#define LOBE ANNEAL_PEAK_LOBE
#define SURROUNDINGS ANNEAL_PEAK_SURROUNDINGS

/* Other peaks may crowd the surroundings, so a low quantile stands for them.
   A ridge that crosses them shows in a high one. */
#define LOW_SHARE 0.3
#define HIGH_SHARE 0.9

struct AnnealPeriodogram
{
  AnnealComplex spectra[ANNEAL_MAX_COLOURS][ANNEAL_FOURIER_BINS];
  float powers[3][3][ANNEAL_FOURIER_BINS]; /* The lower triangle. */
  float total[ANNEAL_FOURIER_BINS];
  double window_energy;
  AnnealBuffer memory; /* That holds all this. */
};

/* Of the frequency X, Y, in bins and of any sign. */
static int
bin_of (int x, int y)
{
  x = (x + 2 * SIDE) % SIDE;
  return 2 * x > SIDE
             ? (2 * SIDE - y) % SIDE * ANNEAL_FOURIER_COLUMNS + SIDE - x
             : (y + 2 * SIDE) % SIDE * ANNEAL_FOURIER_COLUMNS + x;
}

/* Returns the sum of the window's squares. */
static double
add_patch (AnnealPeriodogram *self, const AnnealImage *patch,
           const AnnealImage *square)
{
  for (int c = 0; c < patch->channels; c++)
    {
      anneal_fourier_windowed (patch, c, square, self->spectra[c]);
      for (int d = 0; d <= c; d++)
        for (int i = 0; i < ANNEAL_FOURIER_BINS; i++)
          self->powers[c][d][i]
              += self->spectra[c][i].re * self->spectra[d][i].re
                 + self->spectra[c][i].im * self->spectra[d][i].im;
    }
  return pow (3.0 / 8, 2) * patch->width * patch->height;
}

float
anneal_periodogram_highest (const AnnealPeriodogram *self, int x, int y,
                            int radius)
{
  float highest = 0;
  for (int j = -radius; j <= radius; j++)
    for (int i = -radius; i <= radius; i++)
      highest = MAX (highest, self->total[bin_of (x + i, y + j)]);
  return highest;
}

float
anneal_periodogram_around (const AnnealPeriodogram *self, int x, int y,
                           int distance, double share)
{
  float ring[8 * SURROUNDINGS], *next = ring;
  for (int i = -distance; i < distance; i++)
    {
      *next++ = self->total[bin_of (x + i, y - distance)];
      *next++ = self->total[bin_of (x - i, y + distance)];
      *next++ = self->total[bin_of (x + distance, y + i)];
      *next++ = self->total[bin_of (x - distance, y - i)];
    }
  return anneal_quantile (ring, next - ring, share);
}

AnnealPeak
anneal_periodogram_peak (const AnnealPeriodogram *self, int x, int y)
{
  /* Parseval's theorem, with the mirror image. */
  const double scale = 2.0 / (SIDE * SIDE);
  AnnealPeak peak
      = { .skirt = MAX (
              anneal_periodogram_around (self, x, y, SURROUNDINGS, HIGH_SHARE)
                  - 2
                        * anneal_periodogram_around (self, x, y, SURROUNDINGS,
                                                     LOW_SHARE),
              0) };
  for (int j = -LOBE; j <= LOBE; j++)
    for (int i = -LOBE; i <= LOBE; i++)
      {
        const int bin = bin_of (x + i, y + j);
        const float power = (float)(self->total[bin] * scale);
        peak.x += power * (float)(x + i);
        peak.y += power * (float)(y + j);
        peak.power += power;
        for (int c = 0; c < 3; c++)
          for (int d = 0; d < 3; d++)
            peak.powers[c][d]
                += (float)(self->powers[MAX (c, d)][MIN (c, d)][bin] * scale
                           / self->window_energy);
      }
  peak.x /= peak.power * SIDE;
  peak.y /= peak.power * SIDE;
  return peak;
}

static int
strongest_first (gconstpointer a, gconstpointer b)
{
  const float first = ((const AnnealPeak *)a)->power,
              second = ((const AnnealPeak *)b)->power;
  return (first < second) - (first > second);
}

GArray *
anneal_periodogram_peaks (const AnnealPeriodogram *self, AnnealPeakTest test)
{
  GArray *peaks = g_array_new (FALSE, FALSE, sizeof (AnnealPeak));
  for (int x = 0; x <= SIDE / 2; x++)
    for (int y = x % (SIDE / 2) == 0 ? 0 : 1 - SIDE / 2; y <= SIDE / 2; y++)
      {
        const float height = self->total[bin_of (x, y)];
        if (x * x + y * y < SURROUNDINGS * SURROUNDINGS || !(height > 0)
            || height < self->total[bin_of (x, y + 1)]
            || height < self->total[bin_of (x + 1, y)]
            || height < anneal_periodogram_highest (self, x, y, 1)
            || height < anneal_periodogram_highest (self, x, y, LOBE)
            || !test (self, x, y))
          continue;
        const AnnealPeak peak = anneal_periodogram_peak (self, x, y);
        g_array_append_val (peaks, peak);
      }
  g_array_sort (peaks, strongest_first);
  return peaks;
}

AnnealPeriodogram *
anneal_periodogram_new (const AnnealSample *sample, AnnealTask *task,
                        GError **error)
{
  AnnealBuffer memory = { 0 };
  const gsize size = anneal_round_up (sizeof (AnnealPeriodogram),
                                      ANNEAL_PAD * sizeof (float));
  if (!anneal_buffer_reserve (
          &memory, size + anneal_image_bytes (SIDE, SIDE, 1), error))
    return NULL;
  g_autoptr (AnnealPeriodogram) self = (AnnealPeriodogram *)memory.data;
  self->memory = memory;
  self->window_energy = 1e-6;
  const AnnealImage square
      = anneal_image_place (memory.data + size, SIDE, SIDE, 1);
  for (int i = 0; i < sample->count; i++)
    {
      if (!anneal_task_check (task, error))
        return NULL;
      self->window_energy += add_patch (self, &sample->patches[i], &square);
    }
  for (int i = 0; i < ANNEAL_FOURIER_BINS; i++)
    self->total[i] = (float)((self->powers[0][0][i] + self->powers[1][1][i]
                              + self->powers[2][2][i])
                             / self->window_energy);
  return g_steal_pointer (&self);
}

void
anneal_periodogram_free (AnnealPeriodogram *self)
{
  AnnealBuffer memory = self->memory;
  anneal_buffer_clear (&memory);
}
