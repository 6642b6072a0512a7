/* Every axis needs the old picture, but a second copy of it is avoided.  The
   columns are eliminated once, and only their pivots at the top of each band
   of rows are kept.  Each band can then be solved along both axes and written
   over, from the last band up.  A volume is one band. */
#include "core/filters/diffusion/splitting.h"

#include "core/kernels/kernels.h"

#include <math.h>

#define BAND_ROWS 128
#define COLUMNS_AT_ONCE 512

enum
{
  X,
  Y,
  Z,
  AXES
};

typedef struct
{
  AnnealTile *tile;
  AnnealImplicit step;
  int lengths[AXES];
  int last_axis, band_rows, bands;
  AnnealImage pivots; /* A row for each band after the first. */
  AnnealImage seam;
  AnnealImage others; /* A band's solution along the axes before the last. */
} Solver;

typedef struct
{
  AnnealImplicit step;
  AnnealImage from, to;
  const AnnealImage *addend;
  int slices, axis, groups; /* Of lines, in each sheet. */
} Sweep;

static AnnealImage
rows_of (const AnnealImage *image, int top, int count)
{
  return anneal_image_crop (
      image,
      (AnnealRect){ 0, top, image->width, MIN (count, image->height - top) });
}

/* A sheet is a slice; or, for the third axis, one row of every slice. */
static AnnealImage
sheet_of (const AnnealImage *stack, const Sweep *sweep, int index)
{
  const int rows = stack->height / sweep->slices;
  if (sweep->axis != Z)
    return rows_of (stack, index * rows, rows);
  AnnealImage sheet = rows_of (stack, index, sweep->slices);
  sheet.stride *= rows;
  return sheet;
}

static void
sweep_lines (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  const Sweep *sweep = data;
  const int sheet = item / sweep->groups;
  const AnnealImage from
      = sheet_of (&sweep->from, sweep, sheet),
      to = sheet_of (&sweep->to, sweep, sheet),
      addend = sweep->addend ? sheet_of (sweep->addend, sweep, sheet) : to;
  AnnealImplicit step = sweep->step;
  step.addend = sweep->addend ? &addend : NULL;
  anneal_kernels ()->implicit (&step, &from, &to,
                               item % sweep->groups * ANNEAL_IMPLICIT_LINES);
}

static void
eliminate_columns (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  const Solver *solver = data;
  const AnnealImage *image = &solver->tile->image;
  const int left = item * COLUMNS_AT_ONCE,
            width = MIN (COLUMNS_AT_ONCE, image->width - left);
  AnnealImplicit step = solver->step;
  AnnealImage above;
  for (int band = 0; band + 1 < solver->bands
                     && !anneal_task_is_cancelled (solver->tile->task);
       band++)
    {
      const AnnealImage from = anneal_image_crop (
          image, (AnnealRect){ left, band * BAND_ROWS, width, BAND_ROWS + 1 });
      const AnnealImage next = anneal_image_crop (
          &solver->pivots, (AnnealRect){ left, band, width, 1 });
      anneal_kernels ()->eliminate (&step, &from, &next);
      above = next;
      step.above = &above;
    }
}

static void
solve_band (const Solver *solver, int band)
{
  const AnnealTile *tile = solver->tile;
  const AnnealImage rows
      = rows_of (&tile->image, band * solver->band_rows, solver->band_rows),
      others = rows_of (&solver->others, 0, rows.height),
      above = rows_of (&solver->pivots, MAX (band - 1, 0), 1);
  Sweep sweep = { solver->step, rows, .slices = tile->slices };
  const int height = rows.height / tile->slices;
  for (sweep.axis = X; sweep.axis < AXES; sweep.axis++)
    if (solver->lengths[sweep.axis] > 1)
      {
        sweep.to = sweep.axis == solver->last_axis ? rows : others;
        sweep.step.along_x = sweep.axis == X;
        if (sweep.axis == Y && solver->bands > 1)
          {
            sweep.step.above = band > 0 ? &above : NULL;
            sweep.step.below = band + 1 < solver->bands ? &solver->seam : NULL;
            sweep.step.seam = &solver->seam;
          }
        sweep.groups = anneal_divide_up (sweep.axis == X ? height : rows.width,
                                         ANNEAL_IMPLICIT_LINES);
        anneal_parallel_for (tile->task,
                             sweep.groups
                                 * (sweep.axis == Z ? height : tile->slices),
                             sweep_lines, &sweep);
        sweep.addend = &others;
      }
}

void
anneal_split_and_solve (AnnealTile *tile, double p, double k, int iterations)
{
  const AnnealImage *image = &tile->image;
  Solver solver
      = { tile,
          .lengths
          = { image->width, image->height / tile->slices, tile->slices },
          .band_rows = tile->slices > 1 ? image->height
                                        : MIN (BAND_ROWS, image->height) };
  int m = 0;
  for (int axis = X; axis < AXES; axis++)
    if (solver.lengths[axis] > 1)
      {
        m++;
        solver.last_axis = axis;
      }
  solver.bands = anneal_divide_up (image->height, solver.band_rows);
  if (m == 0
      || !anneal_memory_check (
          anneal_image_bytes (image->width, solver.band_rows, image->channels),
          &tile->error)
      || !anneal_tile_borrow (tile, &solver.others, image->width,
                              solver.band_rows, image->channels)
      || !anneal_tile_borrow (tile, &solver.pivots, image->width, solver.bands,
                              image->channels + 1)
      || !anneal_tile_borrow (tile, &solver.seam, image->width, 2,
                              image->channels))
    return;
  solver.step = (AnnealImplicit){ .p = (float)p,
                                  .log2_time = (float)log2 (m * k),
                                  .share = 1.0f / (float)m };
  for (int i = 0; i < iterations; i++)
    {
      anneal_parallel_for (tile->task,
                           anneal_divide_up (image->width, COLUMNS_AT_ONCE),
                           eliminate_columns, &solver);
      for (int band = solver.bands - 1; band >= 0; band--)
        solve_band (&solver, band);
      if (!anneal_tile_tick (tile))
        break;
    }
}
