#include "core/filters/descreen/peaks.h"

#include "core/measure/quantile.h"
#include "core/transform/fourier.h"

#include <math.h>
#include <string.h>

#define SIDE ANNEAL_FOURIER_SIDE

/* In bins: the half-width of a peak, and the distance of its surroundings. */
#define LOBE 3
#define SURROUNDINGS 8

/* How far a peak stands above those, and how much weaker its partner at a
   right angle may be. */
#define PROMINENCE 8
#define IMBALANCE 8

/* Other peaks may crowd the surroundings, so a low quantile stands for them.
   A ridge that crosses them shows in a high one. */
#define LOW_SHARE 0.3
#define HIGH_SHARE 0.9

/* How much an ink's frequency may differ from the strongest's, and the least
   share of its power. */
#define INK_TOLERANCE 0.1f
#define FAINTEST_INK 0.02f

/* The harmonics of a screen finer than this fold back to anywhere. */
#define FOLDING_FREQUENCY 0.33f

/* How many of the strongest peaks are tried as the parents of a beat. */
#define PARENTS 32

typedef struct
{
  AnnealComplex spectra[ANNEAL_MAX_COLOURS][ANNEAL_FOURIER_BINS];
  float powers[3][3][ANNEAL_FOURIER_BINS]; /* The lower triangle. */
  float total[ANNEAL_FOURIER_BINS];
} Periodogram;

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
add_patch (Periodogram *self, const AnnealImage *patch,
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

static float
highest_near (const Periodogram *self, int x, int y, int radius)
{
  float highest = 0;
  for (int j = -radius; j <= radius; j++)
    for (int i = -radius; i <= radius; i++)
      highest = MAX (highest, self->total[bin_of (x + i, y + j)]);
  return highest;
}

/* The power that SHARE of the surroundings of a bin lie below. */
static float
power_around (const Periodogram *self, int x, int y, double share)
{
  float ring[8 * SURROUNDINGS], *next = ring;
  for (int i = -SURROUNDINGS; i < SURROUNDINGS; i++)
    {
      *next++ = self->total[bin_of (x + i, y - SURROUNDINGS)];
      *next++ = self->total[bin_of (x - i, y + SURROUNDINGS)];
      *next++ = self->total[bin_of (x + SURROUNDINGS, y + i)];
      *next++ = self->total[bin_of (x - SURROUNDINGS, y - i)];
    }
  return anneal_quantile (ring, G_N_ELEMENTS (ring), share);
}

/* A fence or a blind makes peaks too, but in one direction only. */
static gboolean
is_peak (const Periodogram *self, int x, int y)
{
  const float height = self->total[bin_of (x, y)];
  if (hypot (x, y) < SURROUNDINGS || !(height > 0)
      || height < self->total[bin_of (x, y + 1)]
      || height < self->total[bin_of (x + 1, y)]
      || height < highest_near (self, x, y, 1)
      || height < highest_near (self, x, y, LOBE)
      || height < PROMINENCE * power_around (self, x, y, LOW_SHARE))
    return FALSE;
  const float partner = highest_near (self, -y, x, 1);
  return IMBALANCE * partner > height
         && 2 * partner > PROMINENCE * power_around (self, -y, x, LOW_SHARE);
}

static AnnealPeak
measure_peak (const Periodogram *self, int x, int y, double scale)
{
  AnnealPeak peak
      = { .skirt = MAX (power_around (self, x, y, HIGH_SHARE)
                            - 2 * power_around (self, x, y, LOW_SHARE),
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
                += (float)(self->powers[MAX (c, d)][MIN (c, d)][bin] * scale);
      }
  peak.x /= peak.power * SIDE;
  peak.y /= peak.power * SIDE;
  return peak;
}

static GArray *
list_peaks (const Periodogram *self, double window_energy)
{
  GArray *peaks = g_array_new (FALSE, FALSE, sizeof (AnnealPeak));
  for (int x = 0; x <= SIDE / 2; x++)
    for (int y = x % (SIDE / 2) == 0 ? 0 : 1 - SIDE / 2; y <= SIDE / 2; y++)
      if (is_peak (self, x, y))
        {
          /* Parseval's theorem, with the mirror image. */
          const AnnealPeak peak
              = measure_peak (self, x, y, 2 / (window_energy * SIDE * SIDE));
          g_array_append_val (peaks, peak);
        }
  return peaks;
}

/* Whether PEAK is the sum or the difference of two PARENTS. */
static gboolean
is_beat (const AnnealPeak *peak, const GPtrArray *parents)
{
  for (guint i = 0; i < parents->len; i++)
    for (guint j = 0; j <= i; j++)
      for (int signs = 0; signs < 4; signs++)
        {
          const AnnealPeak *a = parents->pdata[i], *b = parents->pdata[j];
          const float first = signs & 1 ? 1 : -1, second = signs & 2 ? 1 : -1;
          if (hypotf (remainderf (first * a->x + second * b->x - peak->x, 1),
                      remainderf (first * a->y + second * b->y - peak->y, 1))
                  * SIDE
              < 1)
            return TRUE;
        }
  return FALSE;
}

static float
frequency_of (const AnnealPeak *peak)
{
  return hypotf (peak->x, peak->y);
}

/* Below a screen's frequency, edges and lines of text make peaks too.  Only
   beats between the inks' own waves and their harmonics are kept there. */
static void
choose_peaks (const Periodogram *self, const GArray *peaks,
              AnnealHalftone *halftone)
{
  const AnnealPeak *first = (const AnnealPeak *)peaks->data,
                   *end = first + peaks->len, *main = first;
  for (const AnnealPeak *peak = first; peak < end; peak++)
    if (peak->power * frequency_of (peak) > main->power * frequency_of (main))
      main = peak;
  g_autoptr (GPtrArray) inks = g_ptr_array_new (),
                        parents = g_ptr_array_new ();
  for (const AnnealPeak *peak = first; peak < end && inks->len < PARENTS;
       peak++)
    if (fabsf (frequency_of (peak) / frequency_of (main) - 1) < INK_TOLERANCE
        && peak->power > FAINTEST_INK * main->power)
      g_ptr_array_add (inks, (gpointer)peak);
  for (const AnnealPeak *peak = first; peak < end && parents->len < PARENTS;
       peak++)
    if (g_ptr_array_find (inks, peak, NULL) || is_beat (peak, inks))
      g_ptr_array_add (parents, (gpointer)peak);

  for (const AnnealPeak *peak = first;
       peak < end && halftone->count < ANNEAL_MAX_PEAKS; peak++)
    {
      const int x = (int)lroundf (peak->x * SIDE),
                y = (int)lroundf (peak->y * SIDE);
      if (frequency_of (peak) > (1 - INK_TOLERANCE) * frequency_of (main)
          || is_beat (peak, parents)
          || (frequency_of (main) > FOLDING_FREQUENCY
              && highest_near (self, x, y, 1)
                     > PROMINENCE * power_around (self, x, y, HIGH_SHARE)))
        halftone->peaks[halftone->count++] = *peak;
    }
}

static int
strongest_first (gconstpointer a, gconstpointer b)
{
  const float first = ((const AnnealPeak *)a)->power,
              second = ((const AnnealPeak *)b)->power;
  return (first < second) - (first > second);
}

gboolean
anneal_peaks_find (const AnnealSample *sample, AnnealHalftone *halftone,
                   GError **error)
{
  AnnealBuffer block = { 0 };
  if (!anneal_buffer_reserve (
          &block, sizeof (Periodogram) + anneal_image_bytes (SIDE, SIDE, 1),
          error))
    return FALSE;
  Periodogram *self = (Periodogram *)block.data;
  const AnnealImage square = anneal_image_place (self + 1, SIDE, SIDE, 1);
  double energy = 0;
  for (int i = 0; i < sample->count; i++)
    energy += add_patch (self, &sample->patches[i], &square);
  for (int i = 0; i < ANNEAL_FOURIER_BINS; i++)
    self->total[i] = self->powers[0][0][i] + self->powers[1][1][i]
                     + self->powers[2][2][i];

  g_autoptr (GArray) peaks = list_peaks (self, energy);
  g_array_sort (peaks, strongest_first);
  halftone->count = 0;
  if (peaks->len > 0)
    choose_peaks (self, peaks, halftone);
  anneal_buffer_clear (&block);
  return TRUE;
}
