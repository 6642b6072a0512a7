/* A step of height h, blurred by σ and then by s, has the slope g with
   1 / g² = 2π (σ² + s²) / h².  So two values of s give σ, and a third tells a
   step from a line or from texture. */
#include "core/filters/deblur/softness.h"

#include "core/kernels/kernels.h"
#include "core/measure/block-spectra.h"
#include "core/transform/opponent.h"

#include <math.h>

#define PATCH 256
#define PATCHES 24
#define LOOKS 3

/* A slope with a larger σ than this is shading, not an edge. */
#define SHADING 9

/* The lowest step that counts as an edge, in levels. */
#define LEAST_HEIGHT 25

/* How far 1 / g² at the third s may stray from the line through the other
   two. */
#define TOLERANCE 0.2

/* Many edges are soft by nature, so the picture's blur is read from this
   sharpest share of the edges, and of the lines. */
#define SHARPEST_SHARE 0.45
#define THINNEST_SHARE 0.3
#define FEWEST_EDGES 20

/* Where the softer edges are much softer than those, only the background is
   out of focus. */
#define SOFTER_SHARE 0.8
#define EVEN_FOCUS 1.4
#define SHALLOW_FOCUS 1.7

/* Likewise where this share of the edges, however faint, are much sharper than
   a wide blur: that is a subject of low contrast. */
#define SUBJECT_SHARE 0.1
#define EVEN_CRISPNESS 0.47
#define SHALLOW_CRISPNESS 0.37

/* In cycles a pixel.  Blur that ends later leaves too little floor to judge.
 */
#define CLEAR_KNEE 0.33

#define NOISE_PATCHES 16

/* Noise that is measured above the level at the knee is texture.  Beside
   artefacts, only this share of that level is noise. */
#define NOISE_OVER_KNEE 0.4

/* JPEG's error hides in plain places, where noise is measured.  Beside
   artefacts there is at least this many times the spectrum's floor. */
#define NOISE_OVER_FLOOR 2

typedef struct
{
  float variance, weight;
} Edge;

static double
squared_slope (const AnnealImage *image, int look, int x, int y)
{
  const float *row = anneal_image_row (image, look, y) + x;
  const double dx = row[1] - row[-1],
               dy = row[image->stride] - row[-image->stride];
  return (dx * dx + dy * dy) / 4;
}

static gboolean
is_steepest (const AnnealImage *looks, int x, int y, double slope)
{
  const float *row = anneal_image_row (looks, 0, y) + x;
  const int dx = fabsf (row[1] - row[-1])
                 > fabsf (row[looks->stride] - row[-looks->stride]),
            dy = !dx;
  return slope >= squared_slope (looks, 0, x - dx, y - dy)
         && slope > squared_slope (looks, 0, x + dx, y + dy);
}

/* LOOKS are the brightness blurred by 1, 2 and 3 times UNIT. */
static void
add_edges (GArray *edges, GArray *lines, const AnnealImage *looks, double unit)
{
  const double least = pow (LEAST_HEIGHT / ANNEAL_LEVELS, 2) / (2 * G_PI);
  const int rim = (int)(6 * unit);
  for (int y = rim; y < looks->height - rim; y++)
    for (int x = rim; x < looks->width - rim; x++)
      {
        const double slope = squared_slope (looks, 0, x, y);
        if (!(slope > least / (16 * unit * unit))
            || !is_steepest (looks, x, y, slope))
          continue;
        const double second = 1 / squared_slope (looks, 1, x, y),
                     third = 1 / squared_slope (looks, 2, x, y);
        const double rise = (second - 1 / slope) / (3 * unit * unit);
        /* A central difference blurs too, with a variance of 1 / 3. */
        const Edge edge
            = { (float)(1 / (slope * rise) - unit * unit - 1.0 / 3),
                (float)(1 / rise) };
        if (edge.weight > least
            && fabs ((third - second) / (5 * unit * unit * rise) - 1)
                   < TOLERANCE)
          g_array_append_val (edges, edge);
        /* Soft outlines can have sharp hair on them.  A line's slope goes as
           1 / (σ² + s²); for anything wider, this reads too high. */
        const double ratio = fmax (sqrt (slope * second), 1.001);
        const Edge line
            = { (float)(unit * unit * (4 - ratio) / (ratio - 1) - 1.0 / 3),
                (float)slope };
        g_array_append_val (lines, line);
      }
}

static int
compare_edges (gconstpointer a, gconstpointer b)
{
  const float first = ((const Edge *)a)->variance,
              second = ((const Edge *)b)->variance;
  return (first > second) - (first < second);
}

/* The σ that SHARE of the weight of EDGES lies below. */
static double
sigma_at (GArray *edges, double share)
{
  g_array_sort (edges, compare_edges);
  const Edge *edge = (const Edge *)edges->data;
  double weight = 0;
  for (guint i = 0; i < edges->len; i++)
    weight += share * edge[i].weight;
  for (; weight > edge->weight; edge++)
    weight -= edge->weight;
  return sqrt (fmax (edge->variance, 1e-4));
}

typedef struct
{
  const AnnealImage *patch;
  double unit;
  GArray *edges, *lines;
} Search;

static void
search_patch (int item, int worker G_GNUC_UNUSED, gpointer searches)
{
  const Search *search = (const Search *)searches + item;
  const AnnealImage *patch = search->patch;
  g_autofree gpointer memory
      = g_malloc0 (anneal_image_bytes (patch->width, patch->height, LOOKS));
  const AnnealImage looks
      = anneal_image_place (memory, patch->width, patch->height, LOOKS),
      luminance = anneal_image_channels (patch, 0, 1);
  for (int look = 0; look < LOOKS; look++)
    {
      const AnnealImage plane = anneal_image_channels (&looks, look, 1);
      AnnealTaps taps = anneal_gaussian (search->unit * (look + 1));
      for (int i = 0; i <= taps.radius; i++)
        taps.taps[i] *= sqrtf (anneal_opponent_brightness (patch->channels));
      anneal_kernels ()->blur (&luminance, &plane, &taps,
                               anneal_image_bounds (patch));
    }
  add_edges (search->edges, search->lines, &looks, search->unit);
}

static GArray *
new_edges (void)
{
  return g_array_new (FALSE, FALSE, sizeof (Edge));
}

typedef struct
{
  double sigma;
  double shallowness; /* From 0 to 1. */
  double crispness; /* The σ of the sharpest, however faint, over the usual. */
} Focus;

static Focus
estimate (AnnealTask *task, const AnnealSample *sample, double unit)
{
  Search searches[PATCHES] = { 0 };
  for (int i = 0; i < sample->count; i++)
    searches[i]
        = (Search){ &sample->patches[i], unit, new_edges (), new_edges () };
  const gboolean done
      = anneal_parallel_for (task, sample->count, search_patch, searches);
  g_autoptr (GArray) edges = new_edges ();
  g_autoptr (GArray) lines = new_edges ();
  for (const Search *each = searches; each < searches + sample->count; each++)
    {
      g_array_append_vals (edges, each->edges->data, each->edges->len);
      g_array_append_vals (lines, each->lines->data, each->lines->len);
      g_array_unref (each->edges);
      g_array_unref (each->lines);
    }
  if (!done || edges->len < FEWEST_EDGES)
    return (Focus){ 0, 0, 1 };
  const double usual = sigma_at (edges, SHARPEST_SHARE),
               spread = (sigma_at (edges, SOFTER_SHARE) / usual - EVEN_FOCUS)
                        / (SHALLOW_FOCUS - EVEN_FOCUS);
  const double crisp = sqrt (
      fmax (g_array_index (edges, Edge, (guint)(SUBJECT_SHARE * edges->len))
                .variance,
            0));
  return (Focus){ fmin (usual, sigma_at (lines, THINNEST_SHARE)),
                  CLAMP (spread, 0, 1), crisp / usual };
}

static gboolean
measure_noise (AnnealProbe *probe, AnnealNoise *noise, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, ANNEAL_NOISE_PATCH, NOISE_PATCHES,
                           error))
    return FALSE;
  anneal_noise_estimate (probe->task, &sample, ANNEAL_NOISE_SCALES, noise);
  return TRUE;
}

/* Brings NOISE within what the spectrum allows. */
static void
bound_noise (const AnnealRolloff *rolloff, int colours, AnnealNoise *noise)
{
  const double most
      = rolloff->knee_noise * (1 - (1 - NOISE_OVER_KNEE) * rolloff->artefacts),
      belief = fmin (most / anneal_noise_deviation (noise, 0), 1);
  for (int c = 0; c < colours; c++)
    anneal_noise_multiply (noise, c, belief);
  AnnealNoise least;
  anneal_noise_white (
      NOISE_OVER_FLOOR * rolloff->artefacts * rolloff->white_noise, &least);
  for (int scale = 0; scale < ANNEAL_NOISE_SCALES; scale++)
    for (int c = 0; c < colours; c++)
      for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
        {
          float *variance = &noise->spectra[scale][c].variances[f];
          *variance = fmaxf (*variance, least.spectra[scale][c].variances[f]);
        }
}

static gpointer
measure (AnnealProbe *probe, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, PATCH, PATCHES, error))
    return NULL;
  for (int i = 0; i < sample.count; i++)
    anneal_to_opponent (&sample.patches[i]);
  g_autofree AnnealSoftness *softness = g_new (AnnealSoftness, 1);
  Focus focus = { 0, 0, 1 };
  double crispness = 1;
  /* With an s far below σ the slopes are mostly noise, so a soft picture is
     measured again with a larger one. */
  for (int unit = 1; unit <= 4; unit *= 2)
    {
      focus = estimate (probe->task, &sample, unit);
      crispness = unit == 1 ? focus.crispness : crispness;
      if (unit > 1)
        {
          const double gap = (EVEN_CRISPNESS - crispness)
                             / (EVEN_CRISPNESS - SHALLOW_CRISPNESS);
          focus.shallowness = CLAMP (gap, focus.shallowness, 1);
        }
      if (focus.sigma > 0 && focus.sigma < 1.8 * unit)
        break;
    }
  for (int i = 0; i < sample.count; i++)
    anneal_sample_cover (&sample.patches[i]);
  if (!measure_noise (probe, &softness->noise, error)
      || !anneal_task_check (probe->task, error)
      || !anneal_rolloff_measure (&sample, focus.sigma,
                                  anneal_noise_deviation (&softness->noise, 0),
                                  &softness->rolloff, error))
    return NULL;
  bound_noise (&softness->rolloff, probe->format.colours, &softness->noise);
  /* A subject in focus is as sharp as its lens and its camera allow, unless
     the whole picture was blurred afterwards, down to a floor of white noise.
   */
  const double doubt = focus.shallowness
                       * (softness->rolloff.knee > CLEAR_KNEE
                              ? 1
                              : fmin (4 * softness->rolloff.artefacts, 1));
  softness->edges = focus.sigma;
  softness->sigma
      = focus.sigma > SHADING
            ? 0
            : (1 - doubt) * fmin (focus.sigma, softness->rolloff.most_blur);
  return g_steal_pointer (&softness);
}

const AnnealSoftness *
anneal_softness_measure (AnnealProbe *probe, GError **error)
{
  return anneal_probe_measure (probe, "softness", measure, error);
}
