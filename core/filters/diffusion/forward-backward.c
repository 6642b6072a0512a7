/* Smolka, "On the application of the forward and backward diffusion scheme for
   image enhancement". */
#include "core/filters/diffusion/cooling.h"

#include <math.h>

enum
{
  EXPONENTIAL,
  RATIONAL,
  GILBOA
};

typedef struct
{
  AnnealCooling cooling;
  double beta1, beta2, width, ratio;
  int conductivity, limit;
} Settings;

static const AnnealChoice conductivities[] = {
  [EXPONENTIAL] = { "exponential", N_ ("Exponential") },
  [RATIONAL] = { "rational", N_ ("Rational") },
  [GILBOA] = { "gilboa", N_ ("Two bands (Gilboa)") },
  { NULL },
};

static gboolean
is_gilboa (gconstpointer settings)
{
  return ((const Settings *)settings)->conductivity == GILBOA;
}

static double
beta1_limit (gconstpointer data)
{
  const Settings *settings = data;
  return nextafter (
      settings->beta2 > 0 ? settings->beta2 : ANNEAL_MAX_THRESHOLD, 0);
}

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (beta1), .symbol = "β₁", .label = N_ ("Smooth below"),
    .tooltip
    = N_ ("Differences below about this many levels are smoothed. Raising it "
          "removes more noise; too low a value sharpens the noise instead."),
    .flags = ANNEAL_AUTO | ANNEAL_LOGARITHMIC, ANNEAL_THRESHOLD_RANGE,
    .ceiling = beta1_limit,
    .ceiling_reason = N_ ("beta1 must stay below beta2") },
  { ANNEAL_FIELD (beta2), .symbol = "β₂", .label = N_ ("Sharpen around"),
    .tooltip = N_ ("Edges of about this many levels are steepened. Raising it "
                   "sharpens more strongly, and reaches higher edges."),
    .flags = ANNEAL_AUTO | ANNEAL_LOGARITHMIC,
    .range = { 0.02, ANNEAL_MAX_THRESHOLD }, .slider = { 2, 600 } },
  ANNEAL_GAMMA_PARAMETER (0.8),
  ANNEAL_COOLING_ITERATIONS_PARAMETER (4),
  ANNEAL_COOLING_STEP_PARAMETER,
  { ANNEAL_FIELD (conductivity), ANNEAL_CONDUCTIVITY, .initial = RATIONAL,
    .choices = conductivities },
  ANNEAL_NEIGHBOURS_PARAMETER,
  ANNEAL_NORM_PARAMETER,
  ANNEAL_COOLING_SIGMA_PARAMETER,
  { ANNEAL_FIELD (width), .symbol = "w", .label = N_ ("Sharpening band"),
    .tooltip = N_ ("Edges within this many levels of β₂ are steepened. "
                   "Raising it sharpens a wider range of edges."),
    .flags = ANNEAL_AUTO | ANNEAL_ADVANCED | ANNEAL_LOGARITHMIC,
    ANNEAL_THRESHOLD_RANGE, .applies = is_gilboa },
  { ANNEAL_FIELD (ratio), .symbol = "α", .label = N_ ("Sharpening strength"),
    .tooltip = N_ ("The backward flow as a share of the forward flow. Raising "
                   "it sharpens more."),
    .flags = ANNEAL_AUTO, .range = { 0.001, 1 }, .applies = is_gilboa },
  { ANNEAL_FIELD (limit), .label = N_ ("Prevent overshoot"),
    .tooltip = N_ ("Keeps each pixel within the range of its neighbours. "
                   "Without it, sharpening makes halos."),
    .type = ANNEAL_BOOLEAN, .flags = ANNEAL_ADVANCED, .initial = TRUE },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "crisp", N_ ("Crisp edges"), "gamma=0.7 iterations=7" },
  { "heavy-noise", N_ ("Heavy noise"),
    "gamma=0.9 iterations=8 neighbours=eight" },
  { "paper", N_ ("The paper's settings"),
    "beta1=40 beta2=80 gamma=0.5 iterations=5 limit=false" },
  { NULL },
};

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  double noise = 0;
  if (!anneal_cooling_resolve (&settings->cooling, probe,
                               settings->beta1 == 0 ? &noise : NULL, error))
    return FALSE;
  if (settings->beta1 == 0)
    {
      /* Noise that falls in the backward range is amplified, so β₁ starts well
         above it. */
      static const double headroom[]
          = { [EXPONENTIAL] = 2.8, [RATIONAL] = 2.1, [GILBOA] = 2.1 };
      settings->beta1
          = anneal_auto_threshold (noise * headroom[settings->conductivity]);
      if (settings->beta2 > 0 && settings->beta1 >= settings->beta2)
        settings->beta1 = settings->beta2 / 2;
    }
  if (settings->beta2 == 0)
    settings->beta2 = MIN (2 * settings->beta1, ANNEAL_MAX_THRESHOLD);
  if (settings->width == 0)
    settings->width
        = anneal_auto_threshold ((settings->beta2 - settings->beta1) / 2);
  /* α = k_f / (2 k_b), under eq. 4. */
  if (settings->ratio == 0)
    settings->ratio
        = MAX (round (500 * settings->beta1 / settings->beta2), 1) / 1000;
  return TRUE;
}

static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealDiffusion hot = {
    .conductivity = ANNEAL_EXPONENTIAL_PAIR + settings->conductivity,
    .beta = (float)settings->beta1,
    .beta2 = (float)settings->beta2,
    .width = (float)settings->width,
    .ratio = (float)settings->ratio,
    .limit = settings->limit,
  };
  anneal_cooling_run (&settings->cooling, &hot, pass, tile);
}

static void
plan (gconstpointer data, int colours, AnnealPlan *passes)
{
  const Settings *settings = data;
  anneal_cooling_plan (&settings->cooling, run, colours, passes);
}

const AnnealFilter anneal_filter_forward_backward = {
  .name = "forward-backward",
  .title = N_ ("Smooth and Sharpen (Forward-Backward)..."),
  .blurb = N_ ("Smooth away noise and steepen edges in one go"),
  .help = N_ ("Diffusion runs forwards across small differences, which "
              "smooths them, and backwards across larger ones, which steepens "
              "them. Both thresholds cool from one iteration to the next. It "
              "suits pictures that are both noisy and a little soft."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
