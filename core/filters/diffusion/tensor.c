/* Weickert's and Tschumperlé's diffusions, as in Terebes et al., "A combined
   fusion-diffusion approach for image filtering and enhancement", §II. */
#include "core/kernels/kernels.h"
#include "core/measure/structure.h"
#include "core/recipe/common-parameters.h"

#include <math.h>

#define TRACE_TENSOR_TIME 1
#define MOST_STEPS_A_TENSOR 4

enum
{
  COHERENCE,
  TRACE,
  CURVATURE
};

typedef struct
{
  double sigma, rho, step, alpha, contrast, p1, p2;
  int model, iterations;
} Settings;

static const AnnealChoice models[] = {
  [COHERENCE] = { "coherence", N_ ("Join up lines (coherence)") },
  [TRACE] = { "trace", N_ ("Spare edges (trace)") },
  [CURVATURE] = { "curvature", N_ ("Follow curves (curvature)") },
  { NULL },
};

/* What `auto' means for each model. */
static const struct
{
  int iterations;
  double step;
} usual[] = {
  [COHERENCE] = { 6, 0.2 }, [TRACE] = { 40, 0.25 }, [CURVATURE] = { 1, 32 }
};

static gboolean
is_coherence (gconstpointer settings)
{
  return ((const Settings *)settings)->model == COHERENCE;
}

static gboolean
has_exponents (gconstpointer settings)
{
  return !is_coherence (settings);
}

static double
step_limit (gconstpointer settings)
{
  return ((const Settings *)settings)->model == CURVATURE ? 200 : 0.25;
}

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (model), .label = N_ ("Model"),
    .tooltip
    = N_ ("Coherence smooths along lines, and bends corners. Trace smooths "
          "less the stronger an edge is. Curvature does so along curves."),
    .type = ANNEAL_CHOICE, .choices = models },
  { ANNEAL_FIELD (sigma), ANNEAL_EDGE_BLUR (0.75), .flags = ANNEAL_ADVANCED },
  { ANNEAL_FIELD (rho), ANNEAL_ORIENTATION_SCALE },
  { ANNEAL_FIELD (iterations), ANNEAL_ITERATIONS (0, 100),
    .flags = ANNEAL_AUTO },
  { ANNEAL_FIELD (step), ANNEAL_STEP (0, 100),
    .flags = ANNEAL_AUTO | ANNEAL_LOGARITHMIC, .ceiling = step_limit,
    .ceiling_reason = N_ ("the coherence and trace models are unstable above "
                          "1/4, and curves are followed up to 200") },
  { ANNEAL_FIELD (alpha), .symbol = "α", .label = N_ ("Smoothing across"),
    .tooltip = N_ ("The smoothing that happens in every direction. Raising it "
                   "removes more noise, and blurs lines."),
    .initial = 0.001, .range = { 0, 1 }, .slider = { 0, 0.4 },
    .applies = is_coherence },
  { ANNEAL_FIELD (contrast), .label = N_ ("Faintest line"),
    .tooltip = N_ ("In levels for each pixel. Raising it leaves fainter lines "
                   "alone, and makes fewer streaks out of noise."),
    .flags = ANNEAL_LOGARITHMIC, .initial = 1, .range = { 0.01, 1000 },
    .slider = { 0.1, 50 }, .applies = is_coherence },
  { ANNEAL_FIELD (p1), .symbol = "p₁", .label = N_ ("Protect across"),
    .tooltip = N_ ("Raising it smooths less across edges."), .initial = 1,
    .range = { 0, 8 }, .slider = { 0, 2 }, .applies = has_exponents },
  { ANNEAL_FIELD (p2), .symbol = "p₂", .label = N_ ("Protect along"),
    .tooltip
    = N_ ("Raising it smooths less along edges, and keeps corners sharper."),
    .initial = 0.5, .range = { 0, 8 }, .slider = { 0, 2 },
    .applies = has_exponents },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "fingerprint", N_ ("Fingerprints and wood grain"), "rho=4 iterations=30" },
  { "photograph", N_ ("Noisy photograph"), "model=curvature rho=1" },
  { "paper", N_ ("The paper's coherence settings"),
    "model=coherence sigma=0.5 rho=1.5 iterations=17" },
  { "paper-trace", N_ ("The paper's trace settings"),
    "model=trace sigma=0.5 rho=1.5 p1=1 p2=0.5" },
  { NULL },
};

static Settings
with_usual_values (Settings settings)
{
  settings.iterations = settings.iterations ? settings.iterations
                                            : usual[settings.model].iterations;
  settings.step
      = settings.step > 0 ? settings.step : usual[settings.model].step;
  return settings;
}

static gboolean
resolve (gpointer settings, AnnealProbe *probe G_GNUC_UNUSED,
         GError **error G_GNUC_UNUSED)
{
  *(Settings *)settings = with_usual_values (*(Settings *)settings);
  return TRUE;
}

static AnnealStructure
structure_of (const Settings *settings)
{
  /* Halving the exponents gives √T, which the curves follow. */
  const double root = settings->model == CURVATURE ? 0.5 : 1;
  return (AnnealStructure){
    anneal_gaussian (settings->sigma),
    anneal_gaussian (settings->rho),
    { settings->model == COHERENCE ? ANNEAL_COHERENCE_TENSOR
                                   : ANNEAL_TRACE_TENSOR,
      (float)settings->alpha, (float)pow (settings->contrast, 4),
      (float)(settings->p1 * root), (float)(settings->p2 * root) }
  };
}

/* Samples a standard deviation apart keep the Gaussian's variance; they are
   closer only where they would cut corners. */
static AnnealCurves
curves_of (const Settings *settings)
{
  const double deviation = sqrt (2 * settings->step),
               stride = fmin (deviation, 4);
  return (AnnealCurves){ (int)lround (2.5 * deviation / stride), (float)stride,
                         (float)(2 * settings->step) };
}

/* The trace model's tensor is small, so the picture changes slowly: it is
   found anew only when this much time has passed. */
static int
steps_a_tensor (const Settings *settings)
{
  return settings->model == TRACE ? (int)CLAMP (
             TRACE_TENSOR_TIME / settings->step, 1, MOST_STEPS_A_TENSOR)
                                  : 1;
}

static int
step_reach (const Settings *settings)
{
  const AnnealCurves curves = curves_of (settings);
  return 1
         + (settings->model == CURVATURE
                ? (int)ceilf ((float)curves.count * curves.stride)
                : 0);
}

/* A pass is one tensor, and the steps that use it. */
static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealStructure structure = structure_of (settings);
  const AnnealCurves curves = curves_of (settings);
  const AnnealImage tensor = anneal_tile_take (tile, 3),
                    scratch = anneal_tile_take (tile, 3);
  AnnealImage next = anneal_image_channels (&scratch, 0, tile->image.channels);
  anneal_structure_steer (NULL, &structure, &tile->image, &scratch, &tensor);
  anneal_image_pad (&tensor, 1);
  for (int remaining = pass->iterations - 1; remaining >= 0; remaining--)
    {
      const AnnealRect live = anneal_tile_live (tile, remaining);
      anneal_image_pad (&tile->image, 1);
      if (settings->model == CURVATURE)
        anneal_kernels ()->follow (&curves, &tile->image, &tensor, &next,
                                   live);
      else
        anneal_kernels ()->tensor_step (&tile->image, &tensor, &next,
                                        (float)settings->step,
                                        settings->model == COHERENCE, live);
      anneal_image_swap (&tile->image, &next);
      if (!anneal_tile_tick (tile))
        break;
    }
}

static void
plan (gconstpointer data, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  const Settings settings = with_usual_values (*(const Settings *)data);
  const AnnealStructure structure = structure_of (&settings);
  for (int first = 0; first < settings.iterations;
       first += steps_a_tensor (&settings))
    {
      const int steps
          = MIN (steps_a_tensor (&settings), settings.iterations - first);
      anneal_plan_add (
          passes, (AnnealPass){ .run = run,
                                .margin = anneal_structure_reach (&structure)
                                          + steps * step_reach (&settings),
                                .iterations = steps,
                                .scratch_planes = 6 });
    }
}

const AnnealFilter anneal_filter_tensor = {
  .name = "tensor",
  .title = N_ ("Smooth Along Lines (Tensor Diffusion)..."),
  .blurb = N_ ("Smooth along lines and edges, not across them"),
  .help
  = N_ ("The direction of lines is measured around each pixel, and smoothing "
        "follows it. It closes gaps in strokes and calms ragged edges. It "
        "suits fingerprints, hair, wood, engravings and handwriting."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
