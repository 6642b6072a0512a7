/* Smolka, "Modified biased anisotropic diffusion for color image processing".
 */
#include "core/kernels/kernels.h"
#include "core/measure/noise.h"
#include "core/recipe/common-parameters.h"

enum
{
  NONE,
  GAUSSIAN,
  MARGINAL_MEDIAN,
  VECTOR_MEDIAN,
  TRIMMED_VECTOR_MEDIAN
};
enum
{
  START_PREFILTERED,
  START_INPUT
};

typedef struct
{
  double alpha, beta, step;
  int iterations, conductivity, prefilter, radius, start;
} Settings;

static const AnnealChoice prefilters[] = {
  [NONE] = { "none", N_ ("None") },
  [GAUSSIAN] = { "gaussian", N_ ("Gaussian blur") },
  [MARGINAL_MEDIAN] = { "marginal-median", N_ ("Median of each channel") },
  [VECTOR_MEDIAN] = { "vector-median", N_ ("Vector median") },
  [TRIMMED_VECTOR_MEDIAN]
  = { "trimmed-vector-median", N_ ("Trimmed vector median") },
  { NULL },
};

static const AnnealChoice starts[] = {
  [START_PREFILTERED] = { "prefiltered", N_ ("The prefiltered picture") },
  [START_INPUT] = { "input", N_ ("The original") },
  { NULL },
};

static gboolean
has_prefilter (gconstpointer settings)
{
  return ((const Settings *)settings)->prefilter != NONE;
}

static double
step_limit (gconstpointer settings)
{
  return 1 / (8 + ((const Settings *)settings)->alpha);
}

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (alpha), .symbol = "α", .label = N_ ("Fidelity"),
    .tooltip = N_ ("How strongly the result is pulled back to the prefiltered "
                   "picture. Raising it keeps more detail, and more noise."),
    .initial = 0.35, .range = { 0, 100 }, .slider = { 0, 2 } },
  { ANNEAL_FIELD (beta), ANNEAL_EDGE_THRESHOLD },
  { ANNEAL_FIELD (iterations), ANNEAL_ITERATIONS (10, 100) },
  { ANNEAL_FIELD (step), ANNEAL_STEP (0.1, 0.125), .flags = ANNEAL_ADVANCED,
    .ceiling = step_limit,
    .ceiling_reason
    = N_ ("biased diffusion is unstable above 1 / (8 + alpha)") },
  { ANNEAL_FIELD (conductivity), ANNEAL_CONDUCTIVITY,
    .initial = ANNEAL_EXPONENTIAL, .choices = anneal_conductivity_choices },
  { ANNEAL_FIELD (prefilter), .label = N_ ("Prefilter"),
    .tooltip
    = N_ ("What takes the specks out before the diffusion. The medians keep "
          "edges; the vector median makes no new colours."),
    .type = ANNEAL_CHOICE, .initial = TRIMMED_VECTOR_MEDIAN,
    .choices = prefilters },
  { ANNEAL_FIELD (radius), .label = N_ ("Prefilter radius"),
    .tooltip = N_ ("In pixels. Raising it removes larger specks, and finer "
                   "detail with them."),
    .type = ANNEAL_INTEGER, .initial = 1,
    .range = { 1, ANNEAL_MAX_MEDIAN_RADIUS }, .applies = has_prefilter },
  { ANNEAL_FIELD (start), .label = N_ ("Start from"),
    .tooltip = N_ ("Starting from the original keeps more detail, but needs "
                   "about four times the iterations to remove specks."),
    .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED, .choices = starts,
    .applies = has_prefilter },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "hot-pixels", N_ ("Hot pixels"), "prefilter=vector-median iterations=2" },
  { "large-specks", N_ ("Large specks"),
    "prefilter=marginal-median radius=2 iterations=5" },
  { "no-specks", N_ ("Noise without specks"), "prefilter=none" },
  { "paper", N_ ("The paper's settings"),
    "alpha=0.35 beta=40 prefilter=vector-median" },
  { NULL },
};

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  double noise = 0;
  if (settings->beta > 0)
    return TRUE;
  if (!anneal_noise_distance (probe, &noise, error))
    return FALSE;
  /* The prefilter has taken out much of the noise before diffusion starts. */
  static const double remaining[] = { [NONE] = 0.55,
                                      [GAUSSIAN] = 0.12,
                                      [MARGINAL_MEDIAN] = 0.22,
                                      [VECTOR_MEDIAN] = 0.32,
                                      [TRIMMED_VECTOR_MEDIAN] = 0.22 };
  settings->beta = anneal_auto_threshold (
      noise
      * remaining[settings->start == START_INPUT ? NONE : settings->prefilter]
      * (settings->conductivity == ANNEAL_RATIONAL ? 0.75 : 1));
  return TRUE;
}

static void
make_guide (const Settings *settings, const AnnealTile *tile)
{
  const AnnealKernels *kernels = anneal_kernels ();
  const AnnealRect all = anneal_image_bounds (&tile->image);
  const AnnealTaps taps = anneal_gaussian (settings->radius);
  if (settings->prefilter == NONE)
    anneal_image_copy (&tile->image, &tile->state);
  else if (settings->prefilter == GAUSSIAN)
    kernels->blur (&tile->image, &tile->state, &taps, all);
  else if (settings->prefilter == MARGINAL_MEDIAN)
    kernels->median (&tile->image, &tile->state, settings->radius, all);
  else
    kernels->vector_median (&tile->image, &tile->state, settings->radius,
                            settings->prefilter == TRIMMED_VECTOR_MEDIAN, all);
  if (settings->start == START_PREFILTERED)
    anneal_image_copy (&tile->state, &tile->image);
}

static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  if (pass->first)
    make_guide (settings, tile);
  const AnnealDiffusion diffusion = {
    .conductivity = settings->conductivity,
    .diagonals = TRUE,
    .step = (float)settings->step,
    /* This paper's exponential is exp (-s² / 2), eq. 3. */
    .beta
    = (float)(settings->beta / ANNEAL_LEVELS
              * (settings->conductivity == ANNEAL_EXPONENTIAL ? G_SQRT2 : 1)),
    .bias = (float)settings->alpha,
    .guide = &tile->state,
  };
  for (int remaining = pass->iterations - 1; remaining >= 0; remaining--)
    {
      anneal_kernels ()->diffuse (&diffusion, &tile->image, &tile->image,
                                  anneal_tile_live (tile, remaining));
      if (!anneal_tile_tick (tile))
        break;
    }
}

static void
plan (gconstpointer data, int colours, AnnealPlan *passes)
{
  const Settings *settings = data;
  const int margin = settings->prefilter == GAUSSIAN
                         ? anneal_gaussian (settings->radius).radius
                         : settings->radius;
  const AnnealPass pass = { .run = run,
                            .margin = has_prefilter (settings) ? margin : 0,
                            .state_planes = colours };
  anneal_plan_add_iterations (passes, pass, settings->iterations, 1);
}

const AnnealFilter anneal_filter_biased = {
  .name = "biased",
  .title = N_ ("Remove Specks and Noise (Biased Diffusion)..."),
  .blurb = N_ ("Remove isolated specks and even noise together"),
  .help
  = N_ ("A prefilter takes the specks out. Diffusion then smooths what noise "
        "is left, while being pulled back towards the prefiltered picture, so "
        "that it settles instead of wearing the picture away."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
