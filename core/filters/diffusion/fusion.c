/* Terebes et al., "A combined fusion-diffusion approach for image filtering
   and enhancement", §III. */
#include "core/filters/diffusion/oriented.h"
#include "core/recipe/pipeline.h"
#include "core/transform/pyramid.h"

#include <math.h>

/* The longest that another filter diffuses for at its defaults. */
#define OTHER_BRANCH_TIME 16

enum
{
  DIRECTIONAL,
  PERONA_MALIK
};

typedef struct
{
  AnnealOriented oriented;
  double beta1, beta2, gamma;
  int rounds, levels, branch1, branch2;
} Settings;

static const AnnealChoice branches[] = {
  [DIRECTIONAL] = { "directional", N_ ("Directional") },
  [PERONA_MALIK] = { "perona-malik", N_ ("Perona-Malik") },
  { "coherence", N_ ("Tensor: coherence") },
  { "trace", N_ ("Tensor: trace") },
  { "curvature", N_ ("Tensor: curvature") },
  { NULL },
};

static gboolean
first_is_directional (gconstpointer settings)
{
  return ((const Settings *)settings)->branch1 == DIRECTIONAL;
}

static gboolean
second_is_directional (gconstpointer settings)
{
  return ((const Settings *)settings)->branch2 == DIRECTIONAL;
}

static gboolean
either_is_directional (gconstpointer settings)
{
  return first_is_directional (settings) || second_is_directional (settings);
}

#define BRANCH                                                              \
  .tooltip = N_ ("The filter that this branch runs in each round. All but " \
                 "the directional one run at their own defaults."),         \
  .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED, .choices = branches

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (beta1), .symbol = "β₁", .label = N_ ("First smoothing"),
    ANNEAL_QUANTILE (0.35), .applies = first_is_directional },
  { ANNEAL_FIELD (beta2), .symbol = "β₂", .label = N_ ("Second smoothing"),
    ANNEAL_QUANTILE (0.95), .applies = second_is_directional },
  ANNEAL_ORIENTED_PARAMETERS (5, 0.1, either_is_directional),
  { ANNEAL_FIELD (rounds), .label = N_ ("Rounds"),
    .tooltip = N_ ("How many times the branches run and are fused. Raising it "
                   "smooths more, and takes longer."),
    .type = ANNEAL_INTEGER, .initial = 3, .range = { 1, 100 },
    .slider = { 1, 12 } },
  { ANNEAL_FIELD (levels), .label = N_ ("Pyramid levels"),
    .tooltip = N_ ("Raising it chooses between the branches separately for "
                   "coarser detail too."),
    .type = ANNEAL_INTEGER, .flags = ANNEAL_ADVANCED, .initial = 2,
    .range = { 1, 8 } },
  { ANNEAL_FIELD (gamma), .symbol = "γ", .label = N_ ("Match threshold"),
    .tooltip = N_ ("The branches are averaged where they match better than "
                   "this. Raising it takes the more detailed one more often."),
    .initial = 0.5, .range = { 0, 0.99 } },
  { ANNEAL_FIELD (branch1), .label = N_ ("First branch"), BRANCH },
  { ANNEAL_FIELD (branch2), .label = N_ ("Second branch"), BRANCH },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "engraving", N_ ("Old engraving"),
    "beta1=0.85 beta2=0.42 alpha=7.3 rounds=4 iterations=15 step=0.05" },
  { "paper", N_ ("The paper's settings"), "rounds=6 iterations=15 step=0.05" },
  { NULL },
};

static gboolean
outer_task_goes_on (const AnnealProgress *progress G_GNUC_UNUSED,
                    gpointer task)
{
  return anneal_task_advance (task, 0);
}

/* Perona-Malik's threshold is the one thing that another filter measures. */
static AnnealRecipe *
recipe_for (int branch, AnnealThresholds *thresholds, gboolean *measures)
{
  g_autofree char *text = g_strconcat (
      branch == PERONA_MALIK ? "" : "tensor model=", branches[branch].name,
      NULL);
  AnnealRecipe *recipe = anneal_recipe_parse (text, NULL);
  const AnnealStep *step = recipe->steps[0];
  double beta;
  *measures = branch == PERONA_MALIK;
  if (*measures && anneal_thresholds_replay (thresholds, &beta))
    *measures = !anneal_parameter_set (
        anneal_filter_find_parameter (step->filter, "beta", NULL),
        step->settings, beta, NULL);
  return recipe;
}

/* Runs another filter on IMAGE, which changes places with the run's next. */
static gboolean
run_other_filter (int branch, AnnealOrientedRun *oriented, AnnealImage *image)
{
  AnnealTile *tile = oriented->tile;
  gboolean measures;
  g_autoptr (AnnealRecipe) recipe
      = recipe_for (branch, oriented->thresholds, &measures);
  const AnnealFormat format = { .colours = image->channels };
  const AnnealPixels from
      = anneal_pixels_of_image (image, anneal_image_bounds (image), format);
  const AnnealPixels to
      = anneal_pixels_of_image (&oriented->next, from.rect, format);
  AnnealMemorySource source = anneal_memory_source (&from);
  AnnealTask task = { .threads = oriented->team ? tile->task->threads : 1,
                      .progress = outer_task_goes_on,
                      .progress_data = tile->task };
  g_autoptr (AnnealPipeline) pipeline
      = anneal_pipeline_new (recipe, &source.source, NULL);
  const gboolean done
      = anneal_pipeline_render (pipeline, &to, &task, &tile->error);
  const AnnealStep *step = anneal_pipeline_recipe (pipeline)->steps[0];
  if (measures)
    anneal_thresholds_record (
        oriented->thresholds,
        anneal_parameter_get (
            anneal_filter_find_parameter (step->filter, "beta", NULL),
            step->settings));
  anneal_source_forget (&source.source);
  anneal_image_swap (image, &oriented->next);
  return done && anneal_tile_tick (tile);
}

static gboolean
run_branch (AnnealOrientedRun *oriented, int branch, double quantile,
            AnnealImage *image)
{
  return branch == DIRECTIONAL
             ? anneal_oriented_diffuse (oriented, quantile, image)
             : run_other_filter (branch, oriented, image);
}

static void
fuse (gconstpointer data, AnnealThresholds *thresholds, AnnealTile *tile)
{
  const Settings *settings = data;
  AnnealOrientedRun oriented
      = anneal_oriented_start (&settings->oriented, thresholds, tile);
  AnnealImage second = anneal_tile_take (tile, tile->image.channels);
  for (int round = 0; round < settings->rounds; round++)
    {
      anneal_image_copy (&tile->image, &second);
      if (!run_branch (&oriented, settings->branch1, settings->beta1,
                       &tile->image)
          || !run_branch (&oriented, settings->branch2, settings->beta2,
                          &second)
          || !anneal_pyramid_fuse (oriented.team, &tile->image, &second,
                                   settings->levels, settings->gamma,
                                   tile->arena, &tile->error))
        break;
    }
}

static int
count_iterations (const Settings *settings)
{
  const int directional
      = first_is_directional (settings) + second_is_directional (settings);
  return settings->rounds
         * (directional * settings->oriented.iterations + 2 - directional);
}

static int
count_planes (int colours)
{
  return ANNEAL_ORIENTED_PLANES (colours) + colours;
}

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  return anneal_thresholds_rehearse (
      probe, fuse, settings, count_planes (probe->format.colours),
      count_iterations (settings), &settings->oriented.thresholds, error);
}

static void
run (gconstpointer settings, const AnnealPass *pass G_GNUC_UNUSED,
     AnnealTile *tile)
{
  fuse (settings,
        &(AnnealThresholds){ .values
                             = ((const AnnealOriented *)settings)->thresholds,
                             .replays = TRUE },
        tile);
}

/* The pyramid only carries differences between the branches, which are small
   and fine, so half of its full reach is enough. */
static void
plan (gconstpointer data, int colours, AnnealPlan *passes)
{
  const Settings *settings = data;
  const double time = fmax (
      settings->oriented.iterations * settings->oriented.step,
      first_is_directional (settings) && second_is_directional (settings)
          ? 0
          : OTHER_BRANCH_TIME);
  AnnealPass pass = anneal_thresholds_pass (
      settings->rounds * time,
      anneal_oriented_reach (&settings->oriented) + (2 << settings->levels),
      1 << settings->levels);
  pass.run = run;
  pass.iterations = count_iterations (settings);
  pass.scratch_planes = count_planes (colours);
  anneal_plan_add (passes, pass);
}

const AnnealFilter anneal_filter_fusion = {
  .name = "fusion",
  .title = N_ ("Clean Engravings and Textures (Fusion)..."),
  .blurb
  = N_ ("Combine a gentle and a strong smoothing, taking the best of each"),
  .help
  = N_ ("Two diffusions run side by side: one keeps fine detail, the other "
        "removes noise well. After each round their results are fused, scale "
        "by scale, in favour of the one with more structure. It suits "
        "patterns with both fine and coarse parts."),
  .diffuses = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
