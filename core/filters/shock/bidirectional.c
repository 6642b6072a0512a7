/* Wang, Huang and Huang, "A new image enhancement algorithm based on
   bidirectional diffusion", §3. */
#include "core/filters/shock/edge-flow.h"

/* An iteration compares the gradients of neighbouring pixels. */
#define REACH 2

typedef struct
{
  double alpha, beta, threshold, tolerance;
  int agreement, iterations;
} Settings;

static const AnnealParameter parameters[] = {
  /* The time step is 1, so these ranges are the limits of stability. */
  { ANNEAL_FIELD (alpha), ANNEAL_FORWARD_RATE, .initial = 0.015,
    .range = { 0, 0.25 }, .slider = { 0, 0.1 } },
  { ANNEAL_FIELD (beta), ANNEAL_BACKWARD_RATE, .initial = 0.03,
    .range = { 0, 0.5 }, .slider = { 0, 0.2 } },
  { ANNEAL_FIELD (threshold), .label = N_ ("Edges from"),
    .tooltip = N_ ("The least slope of an edge, as a share of the brightness "
                   "there. Raising it sharpens fewer edges."),
    .initial = 0.05, .range = { 0, 10 }, .slider = { 0, 0.3 } },
  { ANNEAL_FIELD (tolerance), .label = N_ ("Direction tolerance"),
    .tooltip = N_ ("How many degrees a neighbour's slope may turn and still "
                   "agree. Raising it takes more pixels for edges."),
    .flags = ANNEAL_ADVANCED, .initial = 30, .range = { 1, 89 } },
  { ANNEAL_FIELD (agreement), .label = N_ ("Agreeing neighbours"),
    .tooltip
    = N_ ("How many of the eight neighbours must slope the same way. Raising "
          "it keeps noise from being sharpened, and misses fine edges."),
    .type = ANNEAL_INTEGER, .flags = ANNEAL_ADVANCED, .initial = 3,
    .range = { 1, 8 } },
  { ANNEAL_FIELD (iterations), ANNEAL_ITERATIONS (12, 60) },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "crisp", N_ ("Crisp edges"), "beta=0.08 threshold=0.02" },
  { "noisy", N_ ("Soft and noisy"), "alpha=0.05 beta=0.06 agreement=5" },
  { "paper", N_ ("The paper's settings"), "agreement=8 iterations=1" },
  { NULL },
};

static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealRule rule
      = { ANNEAL_BIDIRECTIONAL_RULE,
          .alpha = (float)settings->alpha,
          .beta = (float)settings->beta,
          .threshold = (float)settings->threshold,
          .tolerance = (float)(settings->tolerance * G_PI / 180),
          .agreement = settings->agreement };
  AnnealEdgeFlow flow = anneal_edge_flow_start (tile);
  for (int remaining = pass->iterations - 1; remaining >= 0; remaining--)
    {
      const AnnealRect live = anneal_tile_live (tile, remaining * REACH);
      anneal_kernels ()->median (&flow.luminance, &flow.guide, 1, live);
      anneal_edge_flow_step (&flow, rule, 1, FALSE, live);
      if (!anneal_tile_tick (tile))
        break;
    }
}

static void
plan (gconstpointer settings, int colours, AnnealPlan *passes)
{
  const AnnealPass pass
      = { .run = run, .scratch_planes = ANNEAL_EDGE_FLOW_PLANES (colours) };
  anneal_plan_add_iterations (passes, pass,
                              ((const Settings *)settings)->iterations, REACH);
}

const AnnealFilter anneal_filter_bidirectional = {
  .name = "bidirectional",
  .title = N_ ("Gently Sharpen and Smooth (Bidirectional)..."),
  .blurb = N_ ("Sharpen true edges a little, and smooth everything else"),
  .help
  = N_ ("A pixel counts as an edge if its slope is steep for its brightness "
        "and its neighbours slope the same way. Edges are steepened, and all "
        "else is smoothed, so that noise is not sharpened with them."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .plan = plan,
};
