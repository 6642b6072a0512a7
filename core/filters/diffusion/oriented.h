/* What directional and fusion share: Terebes et al., eqs. 12 and 13. */
#pragma once

#include "core/filters/diffusion/thresholds.h"
#include "core/recipe/common-parameters.h"

/* The first member of such a filter's settings. */
typedef struct
{
  double alpha, sigma, rho, step;
  int iterations;
  double *thresholds;
} AnnealOriented;

double anneal_oriented_step_limit (gconstpointer settings);

#define ANNEAL_ORIENTED_FIELD(field) \
  .name = #field, .offset = G_STRUCT_OFFSET (AnnealOriented, field)

#define ANNEAL_QUANTILE(default_value)                                        \
  .tooltip                                                                    \
      = N_ ("The share of the picture's differences that count as noise. "    \
            "Raising it smooths more, and loses junctions and fine detail."), \
      .initial = (default_value), .range = { 0, 1 }

/* alpha, sigma, rho, iterations and step.  TEST says whether they apply. */
#define ANNEAL_ORIENTED_PARAMETERS(default_iterations, default_step, test)   \
  { ANNEAL_ORIENTED_FIELD (alpha),                                           \
    .symbol = "α",                                                           \
    .label = N_ ("Smoothing across"),                                        \
    .tooltip                                                                 \
    = N_ ("The threshold across lines, as a multiple of that along them. "   \
          "Raising it cleans plain areas better, and softens lines."),       \
    .flags = ANNEAL_LOGARITHMIC,                                             \
    .initial = 0.3,                                                          \
    .range = { 0.01, 100 },                                                  \
    .slider = { 0.03, 10 },                                                  \
    .applies = (test) },                                                     \
      { ANNEAL_ORIENTED_FIELD (sigma), ANNEAL_EDGE_BLUR (0.75),              \
        .flags = ANNEAL_ADVANCED, .applies = (test) },                       \
      { ANNEAL_ORIENTED_FIELD (rho), ANNEAL_ORIENTATION_SCALE,               \
        .applies = (test) },                                                 \
      { ANNEAL_ORIENTED_FIELD (iterations),                                  \
        ANNEAL_ITERATIONS (default_iterations, 100), .applies = (test) },    \
  {                                                                          \
    ANNEAL_ORIENTED_FIELD (step), ANNEAL_STEP (default_step, 0.25),          \
        .flags = ANNEAL_ADVANCED, .ceiling = anneal_oriented_step_limit,     \
        .applies = (test),                                                   \
        .ceiling_reason = N_ ("directional diffusion is unstable above 1/4") \
  }

#define ANNEAL_ORIENTED_PLANES(colours) (2 + MAX (2 * (colours), 4))

typedef struct
{
  const AnnealOriented *settings;
  AnnealThresholds *thresholds;
  AnnealTile *tile;
  AnnealTask
      *team; /* To share the tile among; NULL if there are other tiles. */
  AnnealImage orientation, smooth,
      next; /* The last two are free between runs. */
} AnnealOrientedRun;

/* How far the orientation and one step look. */
int anneal_oriented_reach (const AnnealOriented *settings);

/* Takes its planes from TILE, and finds the orientation of the tile's image.
 */
AnnealOrientedRun anneal_oriented_start (const AnnealOriented *settings,
                                         AnnealThresholds *thresholds,
                                         AnnealTile *tile);

/* Iterates on IMAGE, which may change places with NEXT.  FALSE if cancelled.
 */
gboolean anneal_oriented_diffuse (AnnealOrientedRun *run, double quantile,
                                  AnnealImage *image);
