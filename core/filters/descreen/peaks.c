#include "core/filters/descreen/peaks.h"

#include "core/transform/fourier.h"

#define SIDE ANNEAL_FOURIER_SIDE

/* How far a peak stands above those, and how much weaker its partner at a
   right angle may be. */
#define PROMINENCE 8
#define IMBALANCE 8

/* In cycles a pixel: the lines of a page make their strong peaks below this.
 */
#define FINER_THAN_TEXT 0.12

/* A page that is photographed at a slant, or is not flat, puts the partner
   further off, by this share of the frequency, and blurs one of the two more.
   Only a peak that is this prominent, and finer than text, is believed then.
 */
#define SLANT 0.14
#define SLANTED_IMBALANCE 40
#define SLANTED_PROMINENCE 30

/* A peak this far above nearly all of its surroundings is no part of a ridge.
 */
#define ISOLATION 2.5

/* How much an ink's frequency may differ from the strongest's, and the least
   share of its power. */
#define INK_TOLERANCE 0.1f
#define FAINTEST_INK 0.02f

/* The harmonics of a screen finer than this fold back to anywhere.  So do
   those of a much finer one with this share of its power. */
#define FOLDING_FREQUENCY 0.33f
#define FOLDING_SHARE 0.15f

/* A coarse peak without a partner can be a beat only if it has less than this
   share of the inks' power, and stands out this clearly.  Lines of text make
   upright ones. */
#define FAINT_BEAT 0.5f
#define BEAT_ISOLATION 4

/* How many of the strongest peaks are tried as the parents of a beat. */
#define PARENTS 32

/* Two waves for each of four inks, and their first harmonics. */
#define MOST_PAIRED 12

/* Other peaks may crowd the surroundings, so a low quantile stands for them.
 */
static float
prominence (const AnnealPeriodogram *self, int x, int y)
{
  return anneal_periodogram_highest (self, x, y, 1)
         / anneal_periodogram_around (self, x, y, ANNEAL_PEAK_SURROUNDINGS,
                                      0.3);
}

static float
isolation (const AnnealPeriodogram *self, int x, int y)
{
  return anneal_periodogram_highest (self, x, y, 1)
         / anneal_periodogram_around (self, x, y, ANNEAL_PEAK_SURROUNDINGS,
                                      0.95);
}

static gboolean
has_slanted_partner (const AnnealPeriodogram *self, int x, int y, float height)
{
  const int reach = (int)(SLANT * hypot (x, y));
  for (int j = x - reach; j <= x + reach; j++)
    for (int i = -y - reach; i <= -y + reach; i++)
      if (SLANTED_IMBALANCE * anneal_periodogram_highest (self, i, j, 0)
              > height
          && prominence (self, i, j) > PROMINENCE
          && isolation (self, i, j) > ISOLATION)
        return TRUE;
  return FALSE;
}

/* A fence or a blind makes peaks too, but in one direction only. */
static gboolean
is_paired (const AnnealPeriodogram *self, int x, int y)
{
  const float height = anneal_periodogram_highest (self, x, y, 1);
  if (!(prominence (self, x, y) >= PROMINENCE))
    return FALSE;
  return (IMBALANCE * anneal_periodogram_highest (self, -y, x, 1) > height
          && 2 * prominence (self, -y, x) > PROMINENCE)
         || (hypot (x, y) > FINER_THAN_TEXT * SIDE
             && prominence (self, x, y) > SLANTED_PROMINENCE
             && isolation (self, x, y) > ISOLATION
             && has_slanted_partner (self, x, y, height));
}

/* Once there is a screen, lone peaks are its too: an ink that covers little, a
   harmonic, or an echo that JPEG made. */
static gboolean
is_peak (const AnnealPeriodogram *self, int x, int y)
{
  return is_paired (self, x, y)
         || (2 * prominence (self, x, y) > PROMINENCE
             && isolation (self, x, y) > ISOLATION);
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

static int
column_of (const AnnealPeak *peak)
{
  return (int)lroundf (peak->x * SIDE);
}

static int
row_of (const AnnealPeak *peak)
{
  return (int)lroundf (peak->y * SIDE);
}

/* Below a screen's frequency, edges and lines of text make peaks too.  Only
   beats between the inks' own waves and their harmonics are kept there. */
static gboolean
belongs (const AnnealPeriodogram *self, const AnnealPeak *peak,
         const AnnealPeak *main, const GPtrArray *parents, gboolean folds)
{
  const float frequency = anneal_peak_frequency (peak);
  if (frequency > (1 - INK_TOLERANCE) * anneal_peak_frequency (main))
    return TRUE;
  const int x = column_of (peak), y = row_of (peak);
  const gboolean is_alone = isolation (self, x, y) > BEAT_ISOLATION,
                 is_upright = MIN (ABS (x), ABS (y)) <= 1,
                 is_faint = peak->power < FAINT_BEAT * main->power;
  if ((is_faint || folds) && frequency > FINER_THAN_TEXT
      && is_paired (self, x, y) && isolation (self, x, y) > ISOLATION)
    return TRUE;
  return (is_beat (peak, parents) || (folds && is_alone))
         && (is_paired (self, x, y) ? peak->power < main->power
                                    : is_faint && is_alone && !is_upright);
}

static void
choose_peaks (const AnnealPeriodogram *self, const GArray *peaks,
              const AnnealPeak *main, AnnealHalftone *halftone)
{
  const AnnealPeak *first = (const AnnealPeak *)peaks->data,
                   *end = first + peaks->len;
  gboolean folds = FALSE;
  for (const AnnealPeak *peak = first; peak < end; peak++)
    folds
        |= peak->power > FOLDING_SHARE * main->power
           && anneal_peak_frequency (peak)
                  > FOLDING_FREQUENCY * (peak->power < main->power ? 1.5f : 1);
  g_autoptr (GPtrArray) inks = g_ptr_array_new (),
                        parents = g_ptr_array_new ();
  for (const AnnealPeak *peak = first; peak < end && inks->len < PARENTS;
       peak++)
    if (fabsf (anneal_peak_frequency (peak) / anneal_peak_frequency (main) - 1)
            < INK_TOLERANCE
        && peak->power > FAINTEST_INK * main->power)
      g_ptr_array_add (inks, (gpointer)peak);
  for (const AnnealPeak *peak = first; peak < end && parents->len < PARENTS;
       peak++)
    if (g_ptr_array_find (inks, peak, NULL) || is_beat (peak, inks))
      g_ptr_array_add (parents, (gpointer)peak);

  int others = 0;
  AnnealPeak rest[ANNEAL_MAX_PEAKS];
  for (const AnnealPeak *peak = first;
       peak < end && halftone->paired + others < ANNEAL_MAX_PEAKS; peak++)
    if (!belongs (self, peak, main, parents, folds))
      continue;
    else if (halftone->paired < MOST_PAIRED
             && is_paired (self, column_of (peak), row_of (peak)))
      halftone->peaks[halftone->paired++] = *peak;
    else
      rest[others++] = *peak;
  halftone->count = halftone->paired;
  for (int i = 0; i < others; i++)
    halftone->peaks[halftone->count++] = rest[i];
}

double
anneal_peaks_find (const AnnealPeriodogram *periodogram, double finer_than,
                   AnnealHalftone *halftone)
{
  g_autoptr (GArray) paired
      = anneal_periodogram_peaks (periodogram, is_paired);
  const AnnealPeak *main = NULL;
  for (guint i = 0; i < paired->len; i++)
    {
      const AnnealPeak *peak = &g_array_index (paired, AnnealPeak, i);
      if (anneal_peak_frequency (peak) <= finer_than
          || isolation (periodogram, column_of (peak), row_of (peak))
                 < ISOLATION)
        continue;
      if (!main
          || peak->power * anneal_peak_frequency (peak)
                 > main->power * anneal_peak_frequency (main))
        main = peak;
    }
  halftone->count = halftone->paired = 0;
  if (!main)
    return 0;
  g_autoptr (GArray) peaks = anneal_periodogram_peaks (periodogram, is_peak);
  halftone->prominence
      = prominence (periodogram, column_of (main), row_of (main));
  choose_peaks (periodogram, peaks, main, halftone);
  return anneal_peak_frequency (main);
}
