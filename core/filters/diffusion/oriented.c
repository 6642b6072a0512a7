#include "core/filters/diffusion/oriented.h"

#include "core/kernels/kernels.h"
#include "core/measure/quantile.h"
#include "core/measure/structure.h"

#include <math.h>

/* K is the quantile of a lattice of about this many pixels. */
#define MOST_SAMPLES 20000

/* K is never 0: a thousandth of a level. */
#define LEAST_THRESHOLD 4e-6

double
anneal_oriented_step_limit (gconstpointer settings G_GNUC_UNUSED)
{
  return 0.25;
}

int
anneal_oriented_reach (const AnnealOriented *settings)
{
  return anneal_gaussian (settings->sigma).radius
         + anneal_gaussian (settings->rho).radius + 3;
}

AnnealOrientedRun
anneal_oriented_start (const AnnealOriented *settings,
                       AnnealThresholds *thresholds, AnnealTile *tile)
{
  AnnealTask *team
      = thresholds->values && thresholds->replays ? NULL : tile->task;
  const int colours = tile->image.channels;
  const AnnealImage planes
      = anneal_tile_take (tile, ANNEAL_ORIENTED_PLANES (colours));
  const AnnealImage tensor = anneal_image_channels (&planes, 0, 3),
                    scratch = anneal_image_channels (&planes, 3, 3);
  const AnnealStructure structure = { anneal_gaussian (settings->sigma),
                                      anneal_gaussian (settings->rho),
                                      { .kind = ANNEAL_ORIENTATION } };
  anneal_structure_steer (team, &structure, &tile->image, &scratch, &tensor);
  return (AnnealOrientedRun){ settings,
                              thresholds,
                              tile,
                              team,
                              anneal_image_channels (&planes, 0, 2),
                              anneal_image_channels (&planes, 2, colours),
                              anneal_image_channels (&planes, 2 + colours,
                                                     colours) };
}

typedef struct
{
  const AnnealImage *image, *orientation;
  int spacing, columns;
  float *squares;
} Lattice;

static void
sample_row (int row, int worker G_GNUC_UNUSED, gpointer data)
{
  const Lattice *lattice = data;
  float *squares = lattice->squares + 2 * row * lattice->columns;
  for (int x = 0, y = row * lattice->spacing; x < lattice->image->width;
       x += lattice->spacing)
    for (int way = -1; way <= 1; way += 2, squares++)
      for (int c = 0; c < lattice->image->channels; c++)
        {
          const double d
              = anneal_bicubic (
                    lattice->image, c, x, y,
                    (double)way
                        * anneal_image_sample (lattice->orientation, 0, x, y),
                    (double)way
                        * anneal_image_sample (lattice->orientation, 1, x, y))
                - anneal_image_sample (lattice->image, c, x, y);
          *squares += (float)(d * d);
        }
}

/* K along the structure, eq. 12. */
static double
find_threshold (const AnnealOrientedRun *run, const AnnealImage *image,
                double quantile)
{
  const int spacing = (int)ceil (
      sqrt (anneal_rect_area (anneal_image_bounds (image)) / MOST_SAMPLES));
  const int columns = anneal_divide_up (image->width, spacing),
            rows = anneal_divide_up (image->height, spacing);
  g_autofree float *squares = g_new0 (float, 2 * (gsize)columns * rows);
  anneal_parallel_for (
      run->tile->task, rows, sample_row,
      &(Lattice){ image, &run->orientation, spacing, columns, squares });
  return fmax (
      sqrtf (anneal_quantile (squares, 2 * (gsize)columns * rows, quantile)),
      LEAST_THRESHOLD);
}

typedef struct
{
  AnnealDirectional step;
  const AnnealImage *from, *to;
} Step;

static void
step_rows (AnnealRect part, gconstpointer data)
{
  const Step *step = data;
  anneal_kernels ()->directional (&step->step, step->from, step->to, part);
}

gboolean
anneal_oriented_diffuse (AnnealOrientedRun *run, double quantile,
                         AnnealImage *image)
{
  const AnnealOriented *settings = run->settings;
  const AnnealTaps taps = anneal_gaussian (settings->sigma);
  for (int i = 0; i < settings->iterations; i++)
    {
      double along;
      if (!anneal_thresholds_replay (run->thresholds, &along))
        {
          along = find_threshold (run, image, quantile);
          anneal_thresholds_record (run->thresholds, along);
        }
      const Step step = { { (float)settings->step, (float)pow (along, -2),
                            (float)pow (along * settings->alpha, -2),
                            &run->orientation, &run->smooth },
                          image,
                          &run->next };
      anneal_blur (run->team, image, &run->smooth, &taps);
      anneal_image_pad (image, 2);
      anneal_image_pad (&run->smooth, 2);
      anneal_parallel_rows (run->team, image, step_rows, &step);
      anneal_image_swap (image, &run->next);
      if (!anneal_tile_tick (run->tile))
        return FALSE;
    }
  return TRUE;
}
