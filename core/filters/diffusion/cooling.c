#include "core/filters/diffusion/cooling.h"

#include "core/measure/noise.h"

#include <math.h>

/* Nothing flows once a threshold has cooled by this factor, and its square is
   still a normal float. */
#define COLDEST 1e-13

const AnnealChoice anneal_neighbour_choices[]
    = { { "four", N_ ("Four") }, { "eight", N_ ("Eight") }, { NULL } };

const AnnealChoice anneal_norm_choices[]
    = { { "l2", N_ ("Euclidean (L2)") }, { "l1", N_ ("Sum (L1)") }, { NULL } };

double
anneal_cooling_step_limit (gconstpointer settings)
{
  return ((const AnnealCooling *)settings)->neighbours == ANNEAL_EIGHT
             ? 1.0 / 8
             : 1.0 / 4;
}

/* The share of white noise's differences between neighbours that a blur lets
   through. */
static double
blurred_share (double sigma)
{
  const AnnealTaps taps = anneal_gaussian (sigma);
  double squares = 0, products = 0;
  for (int i = -taps.radius; i <= taps.radius; i++)
    {
      squares += taps.taps[ABS (i)] * taps.taps[ABS (i)];
      products
          += i < taps.radius ? taps.taps[ABS (i)] * taps.taps[ABS (i + 1)] : 0;
    }
  return sqrt (squares * (squares - products));
}

gboolean
anneal_cooling_resolve (AnnealCooling *cooling, AnnealProbe *probe,
                        double *noise, GError **error)
{
  if (cooling->step == 0)
    cooling->step = cooling->neighbours == ANNEAL_EIGHT ? 0.1 : 0.2;
  if (!noise)
    return TRUE;
  if (!anneal_noise_distance (probe, noise, error))
    return FALSE;
  /* The mean l1 norm of three normal variables is 3/2 of their mean l2 norm.
   */
  *noise *= blurred_share (cooling->sigma)
            * (cooling->norm == ANNEAL_L1 && probe->format.colours == 3 ? 1.5
                                                                        : 1);
  return TRUE;
}

void
anneal_cooling_plan (const AnnealCooling *cooling, AnnealPassFunc run,
                     int colours, AnnealPlan *plan)
{
  const int blur = anneal_gaussian (cooling->sigma).radius;
  const AnnealPass pass = { .run = run, .scratch_planes = blur ? colours : 0 };
  anneal_plan_add_iterations (plan, pass, cooling->iterations, 1 + blur);
}

void
anneal_cooling_run (const AnnealCooling *cooling, const AnnealDiffusion *hot,
                    const AnnealPass *pass, AnnealTile *tile)
{
  const AnnealKernels *kernels = anneal_kernels ();
  const AnnealTaps taps = anneal_gaussian (cooling->sigma);
  const AnnealImage edges
      = anneal_tile_take (tile, taps.radius ? tile->image.channels : 0);

  AnnealDiffusion diffusion = *hot;
  diffusion.step = (float)cooling->step;
  diffusion.diagonals = cooling->neighbours == ANNEAL_EIGHT;
  diffusion.l1 = cooling->norm == ANNEAL_L1;
  diffusion.edges = taps.radius ? &edges : NULL;
  for (int i = 0; i < pass->iterations; i++)
    {
      /* β(t + 1) = γ β(t): Smolka, "Forward and backward diffusion", §4. */
      const double scale
          = fmax (pow (cooling->gamma, pass->first_iteration + i), COLDEST)
            / ANNEAL_LEVELS;
      diffusion.beta = (float)(hot->beta * scale);
      diffusion.beta2 = (float)(hot->beta2 * scale);
      diffusion.width = (float)(hot->width * scale);

      const int remaining = (pass->iterations - 1 - i) * (1 + taps.radius);
      if (taps.radius)
        kernels->blur (&tile->image, &edges, &taps,
                       anneal_tile_live (tile, remaining + 1));
      kernels->diffuse (&diffusion, &tile->image, &tile->image,
                        anneal_tile_live (tile, remaining));
      if (!anneal_tile_tick (tile))
        break;
    }
}
