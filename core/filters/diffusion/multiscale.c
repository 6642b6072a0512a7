/* Platero et al., "Analytical approximations for nonlinear diffusion time in
   multiscale edge enhancement". */
#include "core/filters/diffusion/splitting.h"
#include "core/recipe/common-parameters.h"

#include <math.h>

#define LEAST_TIME 1e-30

typedef struct
{
  double alpha, p, k;
  int iterations;
} Settings;

static gboolean
time_is_derived (gconstpointer settings)
{
  return ((const Settings *)settings)->k == 0;
}

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (alpha), .symbol = "α", .label = N_ ("Lowest edge to keep"),
    .tooltip = N_ ("As a fraction of the way from black to white. Raising it "
                   "merges areas that differ more."),
    .flags = ANNEAL_LOGARITHMIC, .initial = 0.1, .range = { 0.001, 1 },
    .slider = { 0.01, 1 }, .applies = time_is_derived },
  { ANNEAL_FIELD (p), .symbol = "p", .label = N_ ("Edge preference"),
    .tooltip = N_ ("0 blurs evenly and 1 is total variation. Raising it "
                   "further makes areas flatter and their edges steeper."),
    .initial = 3, .range = { 0, 8 }, .slider = { 0, 4 } },
  { ANNEAL_FIELD (k), .symbol = "k", .label = N_ ("Time step"),
    .tooltip = N_ ("The time that each iteration diffuses for; Auto derives "
                   "it from α. Raising it simplifies the picture more."),
    .flags = ANNEAL_AUTO | ANNEAL_LOGARITHMIC, .range = { LEAST_TIME, 1e30 },
    .slider = { 1e-7, 0.1 } },
  { ANNEAL_FIELD (iterations), ANNEAL_ITERATIONS (10, 30) },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "denoise", N_ ("Remove noise"), "alpha=0.2 p=1" },
  { "poster", N_ ("Flat areas, like a poster"), "alpha=0.4 p=2.5" },
  { "paper", N_ ("The paper's settings"), "alpha=0.3 p=3" },
  { "paper-volume", N_ ("The paper's settings for a volume"),
    "alpha=0.1 p=3 iterations=5" },
  { NULL },
};

static gboolean
resolve (gpointer data, AnnealProbe *probe G_GNUC_UNUSED,
         GError **error G_GNUC_UNUSED)
{
  Settings *settings = data;
  if (settings->k == 0) /* Eq. 6. */
    settings->k = fmax (2 * pow (settings->alpha, settings->p)
                            / (10 * settings->iterations),
                        LEAST_TIME);
  return TRUE;
}

static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  anneal_split_and_solve (tile, settings->p, settings->k, pass->iterations);
}

static void
plan (gconstpointer settings, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  anneal_plan_add (
      passes,
      (AnnealPass){ .run = run,
                    .margin = ANNEAL_WHOLE_PICTURE,
                    .iterations = ((const Settings *)settings)->iterations });
}

const AnnealFilter anneal_filter_multiscale = {
  .name = "multiscale",
  .title = N_ ("Simplify into Flat Areas (Multiscale)..."),
  .blurb = N_ ("Flatten noise and faint detail, and keep the higher edges"),
  .help = N_ ("You choose the lowest edge worth keeping, and the diffusion "
              "time follows from it. Areas become flat and the edges between "
              "them steep. It suits documents, drawings and scientific "
              "pictures more than portraits."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
