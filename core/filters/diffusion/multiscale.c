/* Platero et al., "Analytical approximations for nonlinear diffusion time in
   multiscale edge enhancement". */
#include "core/kernels/kernels.h"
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

enum
{
  X,
  Y,
  Z,
  AXES
};

typedef struct
{
  AnnealImplicit step;
  const AnnealTile *tile;
  AnnealImage next;
  int axis, groups; /* Of lines, in each sheet. */
} Sweep;

/* A sheet is a slice; or, for the third axis, one row of every slice. */
static AnnealImage
sheet_of (const AnnealImage *stack, int slices, int axis, int index)
{
  const int rows = stack->height / slices;
  AnnealImage sheet = anneal_image_crop (
      stack, (AnnealRect){ 0, axis == Z ? index : index * rows, stack->width,
                           axis == Z ? slices : rows });
  sheet.stride *= axis == Z ? rows : 1;
  return sheet;
}

static void
sweep_lines (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  const Sweep *sweep = data;
  const AnnealImage from = sheet_of (&sweep->tile->image, sweep->tile->slices,
                                     sweep->axis, item / sweep->groups);
  const AnnealImage to = sheet_of (&sweep->next, sweep->tile->slices,
                                   sweep->axis, item / sweep->groups);
  anneal_kernels ()->implicit (&sweep->step, &from, &to,
                               item % sweep->groups * ANNEAL_IMPLICIT_LINES);
}

/* Additive operator splitting: the mean over the m axes of (I - m k A)⁻¹ u. */
static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  const int lengths[AXES]
      = { tile->image.width, tile->image.height / tile->slices, tile->slices };
  const int m = (lengths[X] > 1) + (lengths[Y] > 1) + (lengths[Z] > 1);
  if (m == 0)
    return;
  Sweep sweep = { .step = { .p = (float)settings->p,
                            .log2_time = (float)log2 (m * settings->k),
                            .share = 1.0f / (float)m },
                  .tile = tile,
                  .next = anneal_tile_take (tile, tile->image.channels) };
  for (int i = 0; i < pass->iterations; i++)
    {
      sweep.step.adds = FALSE;
      for (sweep.axis = X; sweep.axis < AXES; sweep.axis++)
        if (lengths[sweep.axis] > 1)
          {
            sweep.step.along_x = sweep.axis == X;
            sweep.groups = anneal_divide_up (lengths[sweep.axis == X ? Y : X],
                                             ANNEAL_IMPLICIT_LINES);
            anneal_parallel_for (
                tile->task, sweep.groups * lengths[sweep.axis == Z ? Y : Z],
                sweep_lines, &sweep);
            sweep.step.adds = TRUE;
          }
      anneal_image_swap (&tile->image, &sweep.next);
      if (!anneal_tile_tick (tile))
        break;
    }
}

static void
plan (gconstpointer settings, int colours, AnnealPlan *passes)
{
  anneal_plan_add (
      passes,
      (AnnealPass){ .run = run,
                    .margin = ANNEAL_WHOLE_PICTURE,
                    .iterations = ((const Settings *)settings)->iterations,
                    .scratch_planes = colours });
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
