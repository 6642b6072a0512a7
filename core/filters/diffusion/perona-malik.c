/* Perona and Malik's diffusion, with Smolka's cooling and Catté's blur. */
#include "core/filters/diffusion/cooling.h"

typedef struct
{
  AnnealCooling cooling;
  double beta;
  int conductivity;
} Settings;

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (beta), ANNEAL_EDGE_THRESHOLD },
  ANNEAL_GAMMA_PARAMETER (0.9),
  ANNEAL_COOLING_ITERATIONS_PARAMETER (10),
  ANNEAL_COOLING_STEP_PARAMETER,
  { ANNEAL_FIELD (conductivity), ANNEAL_CONDUCTIVITY,
    .initial = ANNEAL_RATIONAL, .choices = anneal_conductivity_choices },
  ANNEAL_NEIGHBOURS_PARAMETER,
  ANNEAL_NORM_PARAMETER,
  ANNEAL_COOLING_SIGMA_PARAMETER,
  { NULL },
};

static const AnnealPreset presets[] = {
  { "gentle", N_ ("Light grain"), "iterations=4" },
  { "heavy-noise", N_ ("Heavy noise"),
    "iterations=16 neighbours=eight sigma=0.6" },
  { "flatten", N_ ("Flatten into areas"),
    "beta=14 gamma=1 iterations=60 conductivity=exponential neighbours=eight "
    "sigma=0.8" },
  { "paper", N_ ("The paper's settings"), "beta=40 gamma=0.8" },
  { NULL },
};

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  double noise = 0;
  if (!anneal_cooling_resolve (&settings->cooling, probe,
                               settings->beta == 0 ? &noise : NULL, error))
    return FALSE;
  if (settings->beta == 0)
    settings->beta = anneal_auto_threshold (
        noise * (settings->conductivity == ANNEAL_RATIONAL ? 0.65 : 1.2));
  return TRUE;
}

static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealDiffusion hot = { .conductivity = settings->conductivity,
                                .beta = (float)settings->beta };
  anneal_cooling_run (&settings->cooling, &hot, pass, tile);
}

static void
plan (gconstpointer settings, int colours, AnnealPlan *passes)
{
  anneal_cooling_plan (settings, run, colours, passes);
}

const AnnealFilter anneal_filter_perona_malik = {
  .name = "perona-malik",
  .title = N_ ("Smooth Noise, Keep Edges (Perona-Malik)..."),
  .blurb = N_ ("Smooth away even noise and keep edges sharp"),
  .help = N_ ("Neighbouring pixels are averaged, but not across a difference "
              "much above the threshold. The threshold cools from one "
              "iteration to the next, so that detail is not worn away once "
              "the noise is gone. It leaves isolated specks alone."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
