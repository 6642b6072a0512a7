/* What perona-malik and forward-backward share: explicit diffusion whose
   thresholds cool from one iteration to the next. */
#pragma once

#include "core/kernels/kernels.h"
#include "core/recipe/common-parameters.h"

enum
{
  ANNEAL_FOUR,
  ANNEAL_EIGHT
};
enum
{
  ANNEAL_L2,
  ANNEAL_L1
};

/* The first member of such a filter's settings. */
typedef struct
{
  double gamma, step, sigma;
  int iterations, neighbours, norm;
} AnnealCooling;

extern const AnnealChoice anneal_neighbour_choices[], anneal_norm_choices[];

double anneal_cooling_step_limit (gconstpointer settings);

#define ANNEAL_COOLING_FIELD(field) \
  .name = #field, .offset = G_STRUCT_OFFSET (AnnealCooling, field)

#define ANNEAL_GAMMA_PARAMETER(default_value)                                \
  {                                                                          \
    ANNEAL_COOLING_FIELD (gamma),                                            \
        .symbol = "γ", .label = N_ ("Cooling"),                              \
        .tooltip = N_ ("Each iteration multiplies the threshold by this. "   \
                       "Raising it cools more slowly, and so smooths more; " \
                       "1 does not cool at all."),                           \
        .initial = (default_value), .range = { 0.01, 1 },                    \
        .slider                                                              \
        = { 0.3,                                                             \
            1 }                                                              \
  }

#define ANNEAL_COOLING_ITERATIONS_PARAMETER(default_value)                    \
  {                                                                           \
    ANNEAL_COOLING_FIELD (iterations), ANNEAL_ITERATIONS (default_value, 100) \
  }

#define ANNEAL_COOLING_STEP_PARAMETER                                      \
  {                                                                        \
    ANNEAL_COOLING_FIELD (step), ANNEAL_STEP (0, 0.25),                    \
        .flags = ANNEAL_AUTO | ANNEAL_ADVANCED,                            \
        .ceiling = anneal_cooling_step_limit,                              \
        .ceiling_reason = N_ ("diffusion is unstable above 1/4 with four " \
                              "neighbours, and above 1/8 with eight")      \
  }

#define ANNEAL_NEIGHBOURS_PARAMETER                                         \
  {                                                                         \
    ANNEAL_COOLING_FIELD (neighbours),                                      \
        .label = N_ ("Neighbours"),                                         \
        .tooltip = N_ ("Eight neighbours treat diagonal edges better, and " \
                       "take longer."),                                     \
        .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED,                    \
        .choices = anneal_neighbour_choices                                 \
  }

#define ANNEAL_NORM_PARAMETER                                               \
  {                                                                         \
    ANNEAL_COOLING_FIELD (norm),                                            \
        .label = N_ ("Colour distance"),                                    \
        .tooltip = N_ ("How the differences in red, green and blue add up " \
                       "to the height of an edge."),                        \
        .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED,                    \
        .choices = anneal_norm_choices                                      \
  }

#define ANNEAL_COOLING_SIGMA_PARAMETER                  \
  {                                                     \
    ANNEAL_COOLING_FIELD (sigma), ANNEAL_EDGE_BLUR (0), \
        .flags = ANNEAL_ADVANCED                        \
  }

/* Resolves the step, and gives the noise as the chosen norm and blur see it.
 */
gboolean anneal_cooling_resolve (AnnealCooling *cooling, AnnealProbe *probe,
                                 double *noise, GError **error);

void anneal_cooling_plan (const AnnealCooling *cooling, AnnealPassFunc run,
                          int colours, AnnealPlan *plan);

/* Runs PASS's iterations.  HOT has the conductivity and its first thresholds,
   in levels. */
void anneal_cooling_run (const AnnealCooling *cooling,
                         const AnnealDiffusion *hot, const AnnealPass *pass,
                         AnnealTile *tile);
