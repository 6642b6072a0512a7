/* Tiles, a fabric or a fence can make a lattice of peaks too.  But a paper's
   is exact, has no colour, lies over everything, and has a picture under it.
 */
#include "core/filters/descreen/embossing.h"

#include "core/filters/descreen/squares.h"
#include "core/measure/quantile.h"
#include "core/transform/fourier.h"

#define SIDE ANNEAL_FOURIER_SIDE

/* In bins: the distance of a peak's surroundings, which is less than a
   screen's since these peaks lie closer; and how far it may be from the
   lattice. */
#define SURROUNDINGS 5
#define TOLERANCE 1.3

/* How far a peak stands above most of those, and above nearly all.  A known
   point of the lattice needs only the last. */
#define PROMINENCE 5
#define ISOLATION 2
#define FAINTEST_RIPPLE 1.7f

/* How many of the strongest peaks are tried as the lattice's axes. */
#define AXES 8

/* The least shares of the peaks' power that lie on the lattice, and that are
   in luminance. */
#define ON_LATTICE 0.6
#define COLOURLESS 0.85

/* Two crossing waves are a weave.  Bumps make waves in more directions, with
   at least this share of the strongest's power. */
#define DIRECTIONS 3
#define TELLING_SHARE 0.03

/* Of the strongest waves, in levels.  JPEG's blocks and a sensor's mosaic stay
   below the first; what passes the second is the subject. */
#define FAINTEST 1.2
#define DEEPEST 30

/* Glints fade out on a light ground.  Of the places darker than this, only a
   few may have less than WEAK times the usual depth. */
#define LIGHT 0.7f
#define WEAK 0.35f
#define MOST_WEAK_DARK 0.08
#define MOST_WEAK 0.4

/* The least range of brightness that is a picture. */
#define LEAST_RANGE 0.08f

/* The most cotangent between the axes of a square lattice; a honeycomb has
 * 0.58. */
#define SKEW 0.25

#define STEEPEST_SLOPE 1.6

typedef struct
{
  double ax, ay, bx, by; /* Its axes, in cycles a pixel. */
} Lattice;

static double
cell_area (const Lattice *lattice)
{
  return lattice->ax * lattice->by - lattice->ay * lattice->bx;
}

/* Whether PEAK is at a point of LATTICE; STEPS along the axes lead there. */
static gboolean
locate (const Lattice *lattice, const AnnealPeak *peak, double *steps)
{
  steps[0] = round ((peak->x * lattice->by - peak->y * lattice->bx)
                    / cell_area (lattice));
  steps[1] = round ((peak->y * lattice->ax - peak->x * lattice->ay)
                    / cell_area (lattice));
  return SIDE
             * hypot (
                 steps[0] * lattice->ax + steps[1] * lattice->bx - peak->x,
                 steps[0] * lattice->ay + steps[1] * lattice->by - peak->y)
         < TOLERANCE;
}

/* Moves the axes to fit the PEAKS on LATTICE by least squares.  Returns their
   power. */
static double
refine (Lattice *lattice, const GArray *peaks)
{
  double power = 0, aa = 0, ab = 0, bb = 0, xs[2] = { 0 }, ys[2] = { 0 };
  for (guint i = 0; i < peaks->len; i++)
    {
      const AnnealPeak *peak = &g_array_index (peaks, AnnealPeak, i);
      double steps[2];
      if (!locate (lattice, peak, steps))
        continue;
      power += peak->power;
      aa += steps[0] * steps[0];
      ab += steps[0] * steps[1];
      bb += steps[1] * steps[1];
      for (int axis = 0; axis < 2; axis++)
        {
          xs[axis] += steps[axis] * peak->x;
          ys[axis] += steps[axis] * peak->y;
        }
    }
  const double determinant = aa * bb - ab * ab;
  if (determinant > 0)
    *lattice = (Lattice){ (bb * xs[0] - ab * xs[1]) / determinant,
                          (bb * ys[0] - ab * ys[1]) / determinant,
                          (aa * xs[1] - ab * xs[0]) / determinant,
                          (aa * ys[1] - ab * ys[0]) / determinant };
  return power;
}

/* The strongest PEAKS, and then their sums and differences: a coarse lattice's
   own axes may be hidden under the picture. */
static GArray *
list_axes (const GArray *peaks)
{
  GArray *axes = g_array_new (FALSE, FALSE, sizeof (AnnealPeak));
  const AnnealPeak *peak = (const AnnealPeak *)peaks->data;
  const guint count = MIN (peaks->len, AXES);
  g_array_append_vals (axes, peak, count);
  for (guint i = 0; i < count; i++)
    for (guint j = 0; j < 2 * i; j++)
      {
        const float sign = j % 2 ? 1 : -1;
        const AnnealPeak axis = { .x = peak[i].x + sign * peak[j / 2].x,
                                  .y = peak[i].y + sign * peak[j / 2].y };
        if (anneal_peak_frequency (&axis) * SIDE >= ANNEAL_PEAK_SURROUNDINGS
            && anneal_peak_frequency (&axis) < anneal_peak_frequency (peak))
          g_array_append_val (axes, axis);
      }
  return axes;
}

/* The lattice that holds most of the power of PEAKS, and that power. */
static double
fit_lattice (const GArray *peaks, Lattice *best)
{
  g_autoptr (GArray) axes = list_axes (peaks);
  double most = 0;
  for (guint i = 1; i < axes->len; i++)
    for (guint j = 0; j < i; j++)
      {
        const AnnealPeak *a = &g_array_index (axes, AnnealPeak, j),
                         *b = &g_array_index (axes, AnnealPeak, i);
        Lattice lattice = { a->x, a->y, b->x, b->y };
        /* Its shortest two axes are at 60° or more. */
        if (fabs (cell_area (&lattice))
            < 0.8 * anneal_peak_frequency (a) * anneal_peak_frequency (b))
          continue;
        refine (&lattice, peaks);
        const double power = refine (&lattice, peaks);
        /* A denser lattice catches more peaks by chance. */
        if (power > 1.08 * most)
          {
            most = power;
            *best = lattice;
          }
      }
  return most;
}

/* Lists in WAVES the strongest of PEAKS on LATTICE in each of the first
   DIRECTIONS.  Returns whether there are so many. */
static gboolean
choose_waves (const Lattice *lattice, const GArray *peaks, AnnealPeak *waves)
{
  int count = 0;
  for (guint i = 0; i < peaks->len && count < DIRECTIONS; i++)
    {
      const AnnealPeak *peak = &g_array_index (peaks, AnnealPeak, i);
      double steps[2];
      gboolean is_new
          = locate (lattice, peak, steps)
            && (count == 0 || peak->power > TELLING_SHARE * waves[0].power);
      for (int j = 0; j < count; j++)
        is_new &= fabsf (peak->x * waves[j].y - peak->y * waves[j].x)
                  > 0.2f * anneal_peak_frequency (peak)
                        * anneal_peak_frequency (&waves[j]);
      if (is_new)
        waves[count++] = *peak;
    }
  return count == DIRECTIONS;
}

static gboolean
covers_a_picture (const GArray *squares)
{
  const int count = (int)squares->len;
  if (count < 2)
    return FALSE;
  const AnnealSquare *square = (const AnnealSquare *)squares->data;
  g_autofree float *values = g_new (float, count);
  for (int i = 0; i < count; i++)
    values[i] = square[i].brightness;
  const float range = anneal_quantile (values, count, 0.95)
                      - anneal_quantile (values, count, 0.05);
  for (int i = 0; i < count; i++)
    values[i] = square[i].deviation;
  const float usual = anneal_quantile (values, count, 0.7);
  int dark = 0, weak = 0, weak_dark = 0;
  for (int i = 0; i < count; i++)
    {
      dark += square[i].brightness < LIGHT;
      weak += square[i].deviation < WEAK * usual;
      weak_dark += square[i].deviation < WEAK * usual
                   && square[i].brightness < LIGHT;
    }
  return range > LEAST_RANGE && usual > FAINTEST && usual < DEEPEST
         && weak <= MOST_WEAK * count && weak_dark <= MOST_WEAK_DARK * dark;
}

/* A line through the squares' depths, held level where their tones say little.
 */
static double
fit_slope (const GArray *squares)
{
  double total = 0, tones = 0, depths = 0, spread = 0, products = 0;
  for (guint i = 0; i < squares->len; i++)
    {
      const AnnealSquare *square = &g_array_index (squares, AnnealSquare, i);
      const double weight = square->share + 1e-6,
                   tone = square->brightness - 0.5;
      total += weight;
      tones += weight * tone;
      depths += weight * square->deviation;
      spread += weight * tone * tone;
      products += weight * tone * square->deviation;
    }
  const double rise = (products - tones * depths / total)
                      / (spread - tones * tones / total + 1e-3 * total),
               slope = rise * total / fmax (depths - rise * tones, 1e-6);
  return CLAMP (slope, -STEEPEST_SLOPE, STEEPEST_SLOPE);
}

static int
purest_first (gconstpointer a, gconstpointer b)
{
  const float first = ((const AnnealRipple *)a)->purity,
              second = ((const AnnealRipple *)b)->purity;
  return (first < second) - (first > second);
}

static void
list_ripples (const Lattice *lattice, const AnnealPeriodogram *periodogram,
              AnnealEmbossing *embossing)
{
  g_autoptr (GArray) ripples
      = g_array_new (FALSE, FALSE, sizeof (AnnealRipple));
  const int reach = SIDE / ANNEAL_PEAK_SURROUNDINGS;
  double shortest = INFINITY;
  for (int i = 0; i <= reach; i++)
    for (int j = i == 0 ? 1 : -reach; j <= reach; j++)
      {
        const double x = i * lattice->ax + j * lattice->bx,
                     y = i * lattice->ay + j * lattice->by;
        shortest = fmin (shortest, hypot (x, y));
        if (fmax (fabs (x), fabs (y)) >= 0.5
            || hypot (x, y) * SIDE < SURROUNDINGS)
          continue;
        const int column = (int)lround (x * SIDE),
                  row = (int)lround (y * SIDE);
        const float height
            = anneal_periodogram_highest (periodogram, column, row, 0),
            ground = anneal_periodogram_around (periodogram, column, row,
                                                SURROUNDINGS, 0.5);
        if (height > FAINTEST_RIPPLE * ground)
          g_array_append_vals (
              ripples,
              &(AnnealRipple){ (float)x, (float)y, 1 - ground / height }, 1);
      }
  g_array_sort (ripples, purest_first);
  embossing->spacing = shortest / fabs (cell_area (lattice));
  embossing->count = (int)MIN (ripples->len, ANNEAL_MAX_PEAKS);
  for (int i = 0; i < embossing->count; i++)
    embossing->ripples[i] = g_array_index (ripples, AnnealRipple, i);
}

static gboolean
is_peak (const AnnealPeriodogram *periodogram, int x, int y)
{
  const float height = anneal_periodogram_highest (periodogram, x, y, 0);
  return height > PROMINENCE
                      * anneal_periodogram_around (periodogram, x, y,
                                                   SURROUNDINGS, 0.5)
         && height > ISOLATION
                         * anneal_periodogram_around (periodogram, x, y,
                                                      SURROUNDINGS, 0.95);
}

void
anneal_embossing_find (const AnnealSample *sample,
                       const AnnealPeriodogram *periodogram, AnnealTask *task,
                       AnnealEmbossing *embossing)
{
  embossing->count = 0;
  g_autoptr (GArray) peaks = anneal_periodogram_peaks (periodogram, is_peak);
  g_array_set_size (peaks, MIN (peaks->len, ANNEAL_MAX_PEAKS));
  double power = 0, luminance = 0;
  for (guint i = 0; i < peaks->len; i++)
    {
      power += g_array_index (peaks, AnnealPeak, i).power;
      luminance += g_array_index (peaks, AnnealPeak, i).powers[0][0];
    }
  Lattice lattice = { 0 };
  AnnealPeak waves[DIRECTIONS];
  if (fit_lattice (peaks, &lattice) <= ON_LATTICE * power
      || luminance < COLOURLESS * power
      || !choose_waves (&lattice, peaks, waves))
    return;
  g_autoptr (GArray) squares
      = anneal_squares_examine (sample, waves, DIRECTIONS, task);
  if (!covers_a_picture (squares))
    return;
  embossing->slope = fit_slope (squares);
  embossing->is_square
      = fabs (lattice.ax * lattice.bx + lattice.ay * lattice.by)
        < SKEW * fabs (cell_area (&lattice));
  list_ripples (&lattice, periodogram, embossing);
}
