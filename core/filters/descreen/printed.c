/* A fabric can make the same peaks as a screen.  But ink is either there or
   not: in a print the pattern is strong, and every middle tone is made of it.
 */
#include "core/filters/descreen/printed.h"

#include "core/filters/descreen/squares.h"

/* The peaks with this share of the strongest's power are the inks' own. */
#define MAIN_SHARE 0.125f

/* And those with this share are its equals. */
#define TOOTH_SHARE 0.3f

/* Printed text is lighter than this on average, and solid ink darker. */
#define DARKEST_MIDDLE 0.2f
#define LIGHTEST_MIDDLE 0.72f

/* A lighter square may be graph paper, and proves no screen. */
#define FAINT_RULING 0.93f

/* A photographed page is grey, and would pass for middle tones.  It is known
   by its paper, which shows in nearly every square and is even to within the
   first share, and by the ink that darkens some of them by the second. */
#define EVEN_PAPER 0.88f
#define INKED 0.93f
#define LEAST_PAPER 0.85
#define LEAST_INKED 0.2

/* Of the squares that a screen covers on a page. */
#define SMALLEST_PLATE 0.015

/* The least deviation of a screen in a scan, in levels, once
   the scanner's blur has weakened it. */
#define FAINTEST_SCAN 1.5

/* In at least one square, a screen's waves make this share of the variance.
   Typewriting has peaks too, but never reaches it. */
#define PURE_SHARE 0.4

/* A fence in perspective reaches it here and there.  So either this share of
   the screened squares do, or the peak is as prominent as only a machine makes
   it. */
#define USUALLY_PURE 0.25
#define SURE_PROMINENCE 400

int
anneal_count_main_peaks (const AnnealHalftone *halftone)
{
  int count = 0;
  while (count < halftone->paired
         && halftone->peaks[count].power
                >= MAIN_SHARE * halftone->peaks[0].power)
    count++;
  return count;
}

static gboolean
are_parallel (const AnnealPeak *first, const AnnealPeak *second)
{
  return fabsf (first->x * second->y - first->y * second->x)
             * anneal_peak_period (first) * anneal_peak_period (second)
         < 0.15;
}

/* Wires, slats and type are thin, so they make rows of nearly equal peaks.
   Dots make one in each direction, which outweighs its harmonics. */
static gboolean
is_made_of_lines (const AnnealHalftone *halftone)
{
  const AnnealPeak *first = halftone->peaks, *end = first + halftone->count;
  if (are_parallel (first, first + 1))
    return TRUE;
  for (const AnnealPeak *row = first;
       row < first + halftone->paired
       && (row < first + 2 || 2 * row->power > first->power);
       row++)
    {
      int teeth = 0;
      for (const AnnealPeak *peak = first; peak < end; peak++)
        teeth += are_parallel (peak, row)
                 && peak->power > TOOTH_SHARE * row->power;
      if (teeth >= 3)
        return TRUE;
    }
  return FALSE;
}

/* No weave has waves of one length in four directions. */
static gboolean
has_several_inks (const AnnealHalftone *halftone)
{
  int directions = 0;
  for (int i = 0; i < anneal_count_main_peaks (halftone); i++)
    {
      const AnnealPeak *peak = &halftone->peaks[i];
      gboolean is_new = fabs (anneal_peak_period (peak)
                                  / anneal_peak_period (halftone->peaks)
                              - 1)
                        < 0.02;
      for (const AnnealPeak *other = halftone->peaks; other < peak; other++)
        is_new &= !are_parallel (peak, other);
      directions += is_new;
    }
  return directions >= 4;
}

static double
faintest_screen (const AnnealHalftone *halftone)
{
  if (has_several_inks (halftone))
    return fmax (FAINTEST_SCAN, halftone->deviation / 3);
  const double period = anneal_peak_period (&halftone->peaks[0]),
               blur = fmax (1, period / 6);
  return fmax (
      fmax (ANNEAL_FAINTEST_PRINT * exp (-2 * pow (G_PI * blur / period, 2)),
            FAINTEST_SCAN),
      halftone->deviation / 3);
}

static GArray *
examine (const AnnealSample *sample, const AnnealHalftone *halftone,
         AnnealTask *task)
{
  return anneal_squares_examine (sample, halftone->peaks,
                                 anneal_count_main_peaks (halftone), task);
}

double
anneal_printed_share (const AnnealSample *sample,
                      const AnnealHalftone *halftone, gboolean needs_page,
                      AnnealTask *task)
{
  if (halftone->paired < 2
      || anneal_peak_period (&halftone->peaks[0]) > ANNEAL_LONGEST_PERIOD
      || is_made_of_lines (halftone))
    return 0;
  g_autoptr (GArray) squares = examine (sample, halftone, task);
  const AnnealSquare *first = (const AnnealSquare *)squares->data;
  const double faintest = faintest_screen (halftone);
  int screened = 0, pure = 0, plain = 0, paper = 0, inked = 0;
  for (const AnnealSquare *square = first; square < first + squares->len;
       square++)
    if (square->deviation >= faintest)
      {
        screened++;
        pure += square->share >= PURE_SHARE
                && square->brightness < FAINT_RULING;
      }
    else
      {
        const gboolean is_paper = square->light > EVEN_PAPER * square->paper
                                  && square->light > DARKEST_MIDDLE;
        plain += square->brightness >= DARKEST_MIDDLE
                 && square->brightness <= LIGHTEST_MIDDLE;
        paper += is_paper;
        inked += is_paper && square->brightness < INKED * square->light;
      }
  if (pure == 0
      || (pure < USUALLY_PURE * screened
          && halftone->prominence < SURE_PROMINENCE))
    return 0;
  const gboolean is_plate
      = paper > LEAST_PAPER * ((int)squares->len - screened)
        && inked > LEAST_INKED * paper && pure > SMALLEST_PLATE * squares->len;
  return (screened > plain && !needs_page) || is_plate
             ? (double)screened / squares->len
             : 0;
}

double
anneal_screened_share (AnnealImage *patch, const AnnealHalftone *halftone,
                       AnnealTask *task)
{
  g_autoptr (GArray) squares = examine (
      &(AnnealSample){ .count = 1, .patches = patch }, halftone, task);
  const double faintest = faintest_screen (halftone);
  int screened = 0;
  for (guint i = 0; i < squares->len; i++)
    screened += g_array_index (squares, AnnealSquare, i).deviation >= faintest;
  return (double)screened / MAX (squares->len, 1);
}
