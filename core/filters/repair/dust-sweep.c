/* The picture is read once, in bands.  Each scale holds only the rows that its
   next row of cells needs, and in bytes, which is what the network was trained
   on. */
#include "core/filters/repair/dust-sweep.h"

#include "core/base/error.h"
#include "core/engine/missing-pixels.h"
#include "core/kernels/kernels.h"
#include "core/transform/octave.h"

#include <stdlib.h>

#define CELL 512
#define MARGIN 64

/* Low bands save memory.  But a step before this one may have cells too, and
   would compute them for each band again. */
#define LOW_BAND (CELL / 4)

/* A band is read in pieces of this width. */
#define PIECE_WIDTH (4 * CELL)

typedef struct
{
  AnnealRect bounds;
  AnnealBuffer held; /* Row y, plane by plane, lies at y % held_rows. */
  int read_rows, swept_rows;
  GArray *traces;
} Scale;

typedef struct
{
  const Scale *scale;
  AnnealRect rect;
  AnnealTraces traces;
  double roughness;
  GError *error;
} Cell;

typedef struct
{
  AnnealProbe *probe;
  Scale scales[ANNEAL_DUST_SCALES];
  int band_rows, held_rows;
  double area; /* Of all the scales. */
  GArray *cells;
  AnnealBuffer piece, flood;
  AnnealArena arenas[ANNEAL_MAX_THREADS];
} Sweeper;

static guint8 *
held_row (const Sweeper *sweeper, const Scale *scale, int channel, int y)
{
  return scale->held.data
         + (gsize)(y % sweeper->held_rows * sweeper->probe->format.colours
                   + channel)
               * scale->bounds.width;
}

static gboolean
read_piece (Sweeper *sweeper, AnnealRect rect, GError **error)
{
  AnnealProbe *probe = sweeper->probe;
  AnnealImage image;
  if (!anneal_image_reserve (&image, &sweeper->piece, rect.width, rect.height,
                             anneal_format_channels (probe->format), error)
      || !probe->read (probe, rect.x, rect.y, &image, error)
      || (anneal_missing_any (&image, probe->format)
          && !anneal_missing_cover (&image, probe->format, MARGIN,
                                    &sweeper->flood, error)))
    return FALSE;
  for (int y = 0; y < rect.height; y++)
    for (int c = 0; c < probe->format.colours; c++)
      {
        const AnnealImage plane = anneal_image_channels (&image, c, 1),
                          row = anneal_image_crop (
                              &plane, (AnnealRect){ 0, y, rect.width, 1 });
        anneal_kernels ()->pack (
            &row, (AnnealFormat){ .type = ANNEAL_U8, .colours = 1 },
            held_row (sweeper, sweeper->scales, c, rect.y + y) + rect.x, 0);
      }
  return TRUE;
}

static void
halve_new_rows (const Sweeper *sweeper, const Scale *fine, Scale *coarse)
{
  const int last_x = fine->bounds.width - 1, last_y = fine->bounds.height - 1;
  for (; 2 * coarse->read_rows < fine->read_rows; coarse->read_rows++)
    for (int c = 0, y = coarse->read_rows; c < sweeper->probe->format.colours;
         c++)
      {
        const guint8 *upper = held_row (sweeper, fine, c, 2 * y),
                     *lower
                     = held_row (sweeper, fine, c, MIN (2 * y + 1, last_y));
        guint8 *row = held_row (sweeper, coarse, c, y);
        for (int x = 0; x <= last_x; x += 2)
          {
            const int next = MIN (x + 1, last_x);
            row[x / 2]
                = (upper[x] + upper[next] + lower[x] + lower[next] + 2) / 4;
          }
      }
}

static gboolean
read_band (Sweeper *sweeper, GError **error)
{
  Scale *full = sweeper->scales;
  AnnealRect piece = { 0 };
  for (int x = 0; x < full->bounds.width; x += PIECE_WIDTH)
    {
      piece = anneal_rect_intersect (
          (AnnealRect){ x, full->read_rows, PIECE_WIDTH, sweeper->band_rows },
          full->bounds);
      if (!read_piece (sweeper, piece, error))
        return FALSE;
    }
  full->read_rows += piece.height;
  for (int i = 1; i < ANNEAL_DUST_SCALES; i++)
    halve_new_rows (sweeper, &sweeper->scales[i - 1], &sweeper->scales[i]);
  return TRUE;
}

static void
list_ready_cells (Sweeper *sweeper, Scale *scale)
{
  const AnnealRect bounds = scale->bounds;
  for (; scale->swept_rows < bounds.height
         && scale->read_rows
                >= MIN (scale->swept_rows + CELL + MARGIN, bounds.height);
       scale->swept_rows += CELL)
    for (int x = 0; x < bounds.width; x += CELL)
      {
        const Cell cell
            = { .scale = scale,
                .rect = anneal_rect_intersect (
                    (AnnealRect){ x, scale->swept_rows, CELL, CELL },
                    bounds) };
        g_array_append_val (sweeper->cells, cell);
      }
}

static double
sum_roughness (const Sweeper *sweeper, const Cell *cell)
{
  const AnnealRect bounds = cell->scale->bounds,
                   inner = anneal_rect_intersect (
                       cell->rect, (AnnealRect){ 1, 1, bounds.width - 2,
                                                 bounds.height - 2 });
  const int green = sweeper->probe->format.colours / 2;
  int sum = 0;
  for (int y = inner.y; y < anneal_rect_bottom (inner); y++)
    {
      const guint8 *above = held_row (sweeper, cell->scale, green, y - 1),
                   *row = held_row (sweeper, cell->scale, green, y),
                   *below = held_row (sweeper, cell->scale, green, y + 1);
      for (int x = inner.x; x < anneal_rect_right (inner); x++)
        sum += abs (above[x] + below[x] + row[x - 1] + row[x + 1]
                    - 4 * row[x]);
    }
  return sum / 2.0;
}

static void
sweep_cell (int item, int worker, gpointer data)
{
  Sweeper *sweeper = data;
  Cell *cell = &g_array_index (sweeper->cells, Cell, item);
  AnnealArena *arena = &sweeper->arenas[worker];
  const AnnealRect place
      = anneal_rect_grow (cell->rect, MARGIN, cell->scale->bounds);
  AnnealImage image;
  arena->used = 0;
  if (!anneal_arena_take_image (arena, &image, place.width, place.height,
                                sweeper->probe->format.colours, &cell->error))
    return;
  for (int c = 0; c < image.channels; c++)
    for (int y = 0; y < place.height; y++)
      {
        const AnnealImage plane = anneal_image_channels (&image, c, 1),
                          row = anneal_image_crop (
                              &plane, (AnnealRect){ 0, y, place.width, 1 });
        anneal_kernels ()->unpack (
            held_row (sweeper, cell->scale, c, place.y + y) + place.x, 0,
            (AnnealFormat){ .type = ANNEAL_U8, .colours = 1 }, &row);
      }
  cell->roughness = sum_roughness (sweeper, cell);
  anneal_traces_find (&image, anneal_rect_within (cell->rect, place),
                      &cell->traces, arena, sweeper->probe->task,
                      &cell->error);
  anneal_task_advance (sweeper->probe->task,
                       ANNEAL_SWEEP_SHARE * anneal_rect_area (cell->rect)
                           / sweeper->area);
}

/* Adds the COUNT cells of one row of them to their scale's results. */
static void
join_cells (Sweeper *sweeper, const Cell *cells, int count,
            AnnealDustSweep *sweep)
{
  const gssize index = cells->scale - sweeper->scales;
  GArray *traces = cells->scale->traces;
  for (int y = 0; y < cells->rect.height; y++)
    {
      for (const Cell *cell = cells; cell < cells + count; cell++)
        for (guint32 i = cell->traces.rows[y]; i < cell->traces.rows[y + 1];
             i++)
          {
            AnnealTrace trace = cell->traces.traces[i];
            trace.x += cell->rect.x;
            g_array_append_val (traces, trace);
          }
      sweep->traces[index].rows[cells->rect.y + y + 1] = traces->len;
    }
  for (const Cell *cell = cells; cell < cells + count; cell++)
    sweep->roughness[index]
        += cell->roughness / anneal_rect_area (cell->scale->bounds);
}

static gboolean
sweep_ready_cells (Sweeper *sweeper, AnnealDustSweep *sweep, GError **error)
{
  g_array_set_size (sweeper->cells, 0);
  for (int i = 0; i < ANNEAL_DUST_SCALES; i++)
    list_ready_cells (sweeper, &sweeper->scales[i]);
  Cell *cells = (Cell *)sweeper->cells->data;
  const int count = (int)sweeper->cells->len;
  anneal_parallel_for (sweeper->probe->task, count, sweep_cell, sweeper);
  if (!anneal_task_check (sweeper->probe->task, error))
    return FALSE;
  for (int i = 0; i < count; i++)
    if (!anneal_first_error (&cells[i].error, 1, error))
      return FALSE;
  for (int i = 0, across; i < count; i += across)
    {
      across = anneal_divide_up (cells[i].scale->bounds.width, CELL);
      join_cells (sweeper, &cells[i], across, sweep);
    }
  return TRUE;
}

static void
clear_cell (gpointer data)
{
  Cell *cell = data;
  anneal_traces_clear (&cell->traces);
  g_clear_error (&cell->error);
}

static gboolean
sweep_bands (Sweeper *sweeper, AnnealDustSweep *sweep, GError **error)
{
  AnnealRect bounds = sweeper->probe->bounds;
  for (int i = 0; i < ANNEAL_DUST_SCALES; i++)
    {
      Scale *scale = &sweeper->scales[i];
      scale->bounds = bounds;
      scale->traces = g_array_new (FALSE, FALSE, sizeof (AnnealTrace));
      sweep->traces[i].height = bounds.height;
      sweep->traces[i].rows = g_new0 (guint32, bounds.height + 1);
      sweeper->area += anneal_rect_area (bounds);
      if (!anneal_buffer_reserve (
              &scale->held,
              (gsize)MIN (bounds.height, sweeper->held_rows) * bounds.width
                      * sweeper->probe->format.colours
                  + sizeof (float) * ANNEAL_PAD,
              error))
        return FALSE;
      bounds = anneal_octave_place (bounds);
    }
  while (sweeper->scales->read_rows < sweeper->probe->bounds.height)
    if (!read_band (sweeper, error)
        || !sweep_ready_cells (sweeper, sweep, error))
      return FALSE;
  return TRUE;
}

gboolean
anneal_dust_sweep (AnnealProbe *probe, AnnealDustSweep *sweep, GError **error)
{
  g_autofree Sweeper *sweeper = g_new0 (Sweeper, 1);
  sweeper->probe = probe;
  sweeper->band_rows = *probe->history ? CELL : LOW_BAND;
  sweeper->held_rows = MARGIN + CELL + sweeper->band_rows;
  sweeper->cells = g_array_new (FALSE, FALSE, sizeof (Cell));
  g_array_set_clear_func (sweeper->cells, clear_cell);
  const gboolean done = sweep_bands (sweeper, sweep, error);

  g_array_unref (sweeper->cells);
  for (int i = 0; i < ANNEAL_DUST_SCALES; i++)
    {
      Scale *scale = &sweeper->scales[i];
      anneal_buffer_clear (&scale->held);
      if (scale->traces)
        sweep->traces[i].traces
            = (AnnealTrace *)g_array_free (scale->traces, FALSE);
    }
  anneal_buffer_clear (&sweeper->piece);
  anneal_buffer_clear (&sweeper->flood);
  for (int i = 0; i < ANNEAL_MAX_THREADS; i++)
    anneal_arena_clear (&sweeper->arenas[i]);
  return done;
}

void
anneal_dust_sweep_clear (AnnealDustSweep *sweep)
{
  for (int i = 0; i < ANNEAL_DUST_SCALES; i++)
    anneal_traces_clear (&sweep->traces[i]);
}
