/* The earlier models in Wang, Huang and Huang, "A new image enhancement
   algorithm based on bidirectional diffusion", §2. */
#include "core/filters/shock/edge-flow.h"
#include "core/transform/parallel-rows.h"

enum
{
  OSHER_RUDIN,
  ALVAREZ_MAZORRA,
  COUPLED,
  ADAPTIVE
};

typedef struct
{
  double step, sigma, smoothing, threshold1, threshold2, l1, l2, alpha, beta,
      threshold;
  int model, iterations;
} Settings;

static const AnnealChoice models[] = {
  [OSHER_RUDIN] = { "osher-rudin", N_ ("Plain (Osher-Rudin)") },
  [ALVAREZ_MAZORRA] = { "alvarez-mazorra", N_ ("Smoothed (Alvarez-Mazorra)") },
  [COUPLED] = { "coupled", N_ ("Three zones (coupled)") },
  [ADAPTIVE] = { "adaptive", N_ ("Two zones (adaptive)") },
  { NULL },
};

static int
model_of (gconstpointer settings)
{
  return ((const Settings *)settings)->model;
}

static gboolean
is_smoothed (gconstpointer settings)
{
  return model_of (settings) == ALVAREZ_MAZORRA;
}

static gboolean
is_coupled (gconstpointer settings)
{
  return model_of (settings) == COUPLED;
}

static gboolean
is_adaptive (gconstpointer settings)
{
  return model_of (settings) == ADAPTIVE;
}

static gboolean
has_blur (gconstpointer settings)
{
  return is_smoothed (settings) || is_coupled (settings);
}

/* A shock moves a pixel at most halfway to its neighbour at 1/2, and diffusion
   at the rate c is stable up to 1 / (4 c). */
static double
step_limit (gconstpointer data)
{
  const Settings *settings = data;
  const double inverses[]
      = { 2, 2 + 4 * settings->smoothing, 4, 4 * MAX (settings->alpha, 0.5) };
  return 1 / inverses[settings->model];
}

#define SLOPE(default_value, slider_maximum)        \
  .initial = (default_value), .range = { 0, 1000 }, \
  .slider = { 0, (slider_maximum) }

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (model), .label = N_ ("Model"),
    .tooltip
    = N_ ("Plain sharpens noise too. Smoothed also evens out along edges. The "
          "other two smooth plain areas and sharpen only edges."),
    .type = ANNEAL_CHOICE, .initial = COUPLED, .choices = models },
  { ANNEAL_FIELD (iterations), ANNEAL_ITERATIONS (6, 40) },
  { ANNEAL_FIELD (step), ANNEAL_STEP (0.1, 0.5), .flags = ANNEAL_ADVANCED,
    .ceiling = step_limit,
    .ceiling_reason
    = N_ ("the models are stable up to 1/2, 1 / (2 + 4 smoothing), 1/4 and 1 "
          "/ (4 alpha) in turn, and none above 1/2") },
  { ANNEAL_FIELD (sigma), ANNEAL_EDGE_BLUR (1), .applies = has_blur },
  { ANNEAL_FIELD (smoothing), .symbol = "c", .label = N_ ("Smoothing along"),
    .tooltip = N_ ("Raising it makes edges less ragged, and rounds corners."),
    .initial = 0.5, .range = { 0, 10 }, .slider = { 0, 2 },
    .applies = is_smoothed },
  { ANNEAL_FIELD (threshold1), .symbol = "T₁",
    .label = N_ ("Strong edges from"),
    .tooltip = N_ ("Slopes of more levels a pixel than this are sharpened "
                   "fully. Raising it sharpens less."),
    SLOPE (6, 30), .applies = is_coupled },
  { ANNEAL_FIELD (threshold2), .symbol = "T₂",
    .label = N_ ("Plain areas up to"),
    .tooltip
    = N_ ("Slopes of fewer levels a pixel than this are only smoothed. "
          "Raising it removes more noise, and faint detail."),
    SLOPE (2, 10), .applies = is_coupled },
  { ANNEAL_FIELD (l1), .symbol = "l₁", .label = N_ ("Keep corners"),
    .tooltip = N_ ("Raising it smooths less along edges that bend."),
    .flags = ANNEAL_ADVANCED, .initial = 1, .range = { 0, 1000 },
    .slider = { 0, 20 }, .applies = is_coupled },
  { ANNEAL_FIELD (l2), .symbol = "l₂", .label = N_ ("Sharpen weak edges"),
    .tooltip
    = N_ ("Raising it sharpens the slopes between the two thresholds more."),
    .flags = ANNEAL_ADVANCED, .initial = 0.1, .range = { 0, 1000 },
    .slider = { 0, 2 }, .applies = is_coupled },
  { ANNEAL_FIELD (alpha), ANNEAL_FORWARD_RATE, .initial = 0.5,
    .range = { 0, 10 }, .slider = { 0, 2 }, .applies = is_adaptive },
  { ANNEAL_FIELD (beta), ANNEAL_BACKWARD_RATE, .initial = 0.5,
    .range = { 0, 10 }, .slider = { 0, 2 }, .applies = is_adaptive },
  { ANNEAL_FIELD (threshold), .label = N_ ("Edges from"),
    .tooltip
    = N_ ("Slopes of more levels a pixel than this are sharpened, and the "
          "rest smoothed. Raising it sharpens less noise, and fewer edges."),
    SLOPE (8, 30), .applies = is_adaptive },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "text", N_ ("Blurred text and line art"),
    "model=alvarez-mazorra iterations=12 step=0.2" },
  { "noisy", N_ ("Soft and noisy"),
    "sigma=1.5 threshold1=8 threshold2=4 iterations=8" },
  { "steps", N_ ("Hard steps"), "model=osher-rudin iterations=20 step=0.3" },
  { NULL },
};

static AnnealTaps
blur_of (const Settings *settings)
{
  return anneal_gaussian (has_blur (settings) ? settings->sigma : 0);
}

static int
reach_of (const Settings *settings, const AnnealTaps *blur)
{
  return 1 + blur->radius + is_coupled (settings);
}

/* The iterations after this one need MARGIN around the wanted pixels. */
static void
iterate (const Settings *settings, AnnealEdgeFlow *flow,
         const AnnealTaps *blur, int margin)
{
  const AnnealRect live
      = anneal_tile_live (flow->tile, margin),
      guided = anneal_tile_live (flow->tile, margin + is_coupled (settings));
  if (is_adaptive (settings))
    {
      /* As written, eq. 10 diverges: hence the limit. */
      anneal_edge_flow_step (
          flow,
          (AnnealRule){ ANNEAL_ADAPTIVE_RULE, .alpha = (float)settings->alpha,
                        .beta = (float)settings->beta,
                        .threshold
                        = (float)(settings->threshold / ANNEAL_LEVELS) },
          settings->step, TRUE, live);
      return;
    }
  const AnnealImage across = anneal_image_channels (&flow->rates, 0, 1);
  anneal_kernels ()->across (
      &flow->luminance, &across,
      anneal_tile_live (flow->tile, margin + reach_of (settings, blur) - 1));
  anneal_kernels ()->blur (&across, &flow->guide, blur, guided);
  if (!is_coupled (settings))
    {
      anneal_edge_flow_step (
          flow,
          (AnnealRule){ ANNEAL_SHOCK_RULE,
                        .alpha = is_smoothed (settings)
                                     ? (float)settings->smoothing
                                     : 0 },
          settings->step, FALSE, live);
      return;
    }
  AnnealRule rule
      = { ANNEAL_COUPLED_SHOCK_RULE,
          .threshold = (float)(settings->threshold1 / ANNEAL_LEVELS),
          .threshold2 = (float)(settings->threshold2 / ANNEAL_LEVELS),
          .l1 = (float)settings->l1,
          .l2 = (float)(settings->l2 * ANNEAL_LEVELS),
          .origin = &flow->tile->state };
  anneal_edge_flow_step (flow, rule, settings->step, FALSE, guided);
  rule.kind = ANNEAL_COUPLED_SMOOTH_RULE;
  anneal_edge_flow_step (flow, rule, settings->step, FALSE, live);
}

static void
run (gconstpointer settings, const AnnealPass *pass, AnnealTile *tile)
{
  const AnnealTaps blur = blur_of (settings);
  AnnealEdgeFlow flow = anneal_edge_flow_start (tile);
  if (is_coupled (settings) && pass->first)
    anneal_blur (NULL, &flow.luminance, &tile->state, &blur);
  anneal_image_pad (&tile->state, 1);
  for (int remaining = pass->iterations - 1; remaining >= 0; remaining--)
    {
      iterate (settings, &flow, &blur, remaining * reach_of (settings, &blur));
      if (!anneal_tile_tick (tile))
        break;
    }
}

static void
plan (gconstpointer data, int colours, AnnealPlan *passes)
{
  const Settings *settings = data;
  const AnnealTaps blur = blur_of (settings);
  const AnnealPass pass
      = { .run = run,
          .scratch_planes = ANNEAL_EDGE_FLOW_PLANES (colours),
          .state_planes = is_coupled (settings) };
  anneal_plan_add_iterations (passes, pass, settings->iterations,
                              reach_of (settings, &blur));
}

const AnnealFilter anneal_filter_shock = {
  .name = "shock",
  .title = N_ ("Steepen Soft Edges (Shock)..."),
  .blurb = N_ ("Turn blurred edges into steps, without halos"),
  .help = N_ ("Each side of a blurred edge is pushed towards the tone of the "
              "area that it belongs to. It suits text, line art and drawings; "
              "on photographs, many iterations look painted."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .plan = plan,
};
