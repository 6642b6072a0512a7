/* Terebes's directional diffusion, on its own. */
#include "core/filters/diffusion/oriented.h"

typedef struct
{
  AnnealOriented oriented;
  double beta;
} Settings;

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (beta), .symbol = "β", .label = N_ ("Smoothing along"),
    ANNEAL_QUANTILE (0.35) },
  ANNEAL_ORIENTED_PARAMETERS (30, 0.05, NULL),
  { NULL },
};

static const AnnealPreset presets[] = {
  { "engraving", N_ ("Old engraving"), "beta=0.85 alpha=7.3 iterations=60" },
  { "paper", N_ ("The paper's gentle settings"), "beta=0.35 iterations=90" },
  { "paper-strong", N_ ("The paper's strong settings"),
    "beta=0.95 iterations=90" },
  { NULL },
};

static void
diffuse (gconstpointer data, AnnealThresholds *thresholds, AnnealTile *tile)
{
  const Settings *settings = data;
  AnnealOrientedRun oriented
      = anneal_oriented_start (&settings->oriented, thresholds, tile);
  anneal_oriented_diffuse (&oriented, settings->beta, &tile->image);
}

static gboolean
resolve (gpointer settings, AnnealProbe *probe, GError **error)
{
  AnnealOriented *oriented = settings;
  return anneal_thresholds_rehearse (
      probe, diffuse, settings, ANNEAL_ORIENTED_PLANES (probe->format.colours),
      oriented->iterations, &oriented->thresholds, error);
}

static void
run (gconstpointer settings, const AnnealPass *pass G_GNUC_UNUSED,
     AnnealTile *tile)
{
  diffuse (settings,
           &(AnnealThresholds){
               .values = ((const AnnealOriented *)settings)->thresholds,
               .replays = TRUE },
           tile);
}

static void
plan (gconstpointer settings, int colours, AnnealPlan *passes)
{
  const AnnealOriented *oriented = settings;
  AnnealPass pass
      = anneal_thresholds_pass (oriented->iterations * oriented->step,
                                anneal_oriented_reach (oriented), 1);
  pass.run = run;
  pass.iterations = oriented->iterations;
  pass.scratch_planes = ANNEAL_ORIENTED_PLANES (colours);
  anneal_plan_add (passes, pass);
}

const AnnealFilter anneal_filter_directional = {
  .name = "directional",
  .title = N_ ("Clean Line Patterns (Directional)..."),
  .blurb
  = N_ ("Remove noise from lines and patterns, and keep their junctions"),
  .help = N_ ("Smoothing runs along the lines of the picture and across them, "
              "each with a threshold of its own, so that it stops at "
              "junctions and corners. The thresholds follow from the picture. "
              "It suits engravings, fabric and hatching."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
