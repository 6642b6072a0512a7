#include "core/engine/pass.h"

#include "core/engine/missing-pixels.h"
#include "core/transform/packing.h"

/* With a margin of ten, three planes of this size take under 1 MB.  Narrower
   tiles lose more in their margins than they gain in the cache. */
#define TILE_WIDTH 492
#define TILE_HEIGHT 128

AnnealRect
anneal_pass_input (const AnnealPass *pass, AnnealFormat format,
                   AnnealRect rect, AnnealRect bounds)
{
  /* A missing pixel in the margin takes its cover from as far again. */
  const gboolean covers
      = anneal_format_allows_missing (format) && !pass->sees_missing;
  return anneal_rect_grow (anneal_rect_snap (rect, pass->cell),
                           pass->margin * (covers ? 2 : 1), bounds);
}

int
anneal_pass_input_planes (const AnnealPass *pass, AnnealFormat format)
{
  return anneal_format_channels (format)
         + (pass->first ? 0 : pass->state_planes);
}

int
anneal_pass_output_planes (const AnnealPass *pass, AnnealFormat format)
{
  return anneal_format_channels (format)
         + (pass->last ? 0 : pass->state_planes);
}

void
anneal_workspace_clear (AnnealWorkspace *workspace)
{
  anneal_buffer_clear (&workspace->planes);
  anneal_buffer_clear (&workspace->surroundings);
  anneal_buffer_clear (&workspace->flood);
  anneal_arena_clear (&workspace->arena);
}

typedef struct
{
  const AnnealPassRun *run;
  const AnnealPixels *input, *output;
  AnnealRect rect, span; /* What is written, and what the tiles cover. */
  int tile_width, tile_height, columns;
} Grid;

/* Loads the channels of RECT into the workspace's second block. */
static gboolean
load_aside (const Grid *grid, AnnealWorkspace *workspace, AnnealRect rect,
            AnnealImage *image)
{
  if (!anneal_image_reserve (
          image, &workspace->surroundings, rect.width, rect.height,
          anneal_format_channels (grid->run->format), &workspace->error))
    return FALSE;
  anneal_pixels_unpack (grid->input, rect.x, rect.y, image);
  return TRUE;
}

static gboolean
cover_tile (const Grid *grid, AnnealWorkspace *workspace,
            const AnnealTile *tile)
{
  const AnnealPassRun *run = grid->run;
  const AnnealRect around
      = anneal_rect_grow (tile->place, run->pass->margin, run->bounds);
  AnnealImage image;
  if (!load_aside (grid, workspace, around, &image)
      || !anneal_missing_cover (&image, run->format, run->pass->margin,
                                &workspace->flood, &workspace->error))
    return FALSE;
  image = anneal_image_crop (&image, anneal_rect_within (tile->place, around));
  image.channels = run->format.colours;
  anneal_image_copy (&image, &tile->image);
  return TRUE;
}

static gboolean
filter_tile (const Grid *grid, AnnealWorkspace *workspace, AnnealRect wanted)
{
  const AnnealPassRun *run = grid->run;
  const AnnealPass *pass = run->pass;
  const AnnealRect place = anneal_rect_grow (
      anneal_rect_snap (wanted, pass->cell), pass->margin, run->bounds);
  const int channels = anneal_format_channels (run->format);
  const int held = channels + pass->state_planes;
  AnnealImage planes;
  if (!anneal_image_reserve (&planes, &workspace->planes, place.width,
                             place.height, held + pass->scratch_planes,
                             &workspace->error))
    return FALSE;
  AnnealTile tile = {
    .image = anneal_image_channels (&planes, 0, run->format.colours),
    .state = anneal_image_channels (&planes, channels, pass->state_planes),
    .scratch = anneal_image_channels (&planes, held, pass->scratch_planes),
    .place = place,
    .slices = 1,
    .wanted = anneal_rect_within (wanted, place),
    .format = run->format,
    .task = run->task,
    .arena = &workspace->arena,
    .share = run->share_per_pixel * anneal_rect_area (wanted),
  };

  planes.channels = anneal_pass_input_planes (pass, run->format);
  anneal_pixels_unpack (grid->input, place.x, place.y, &planes);
  const gboolean hides
      = pass->run && anneal_missing_any (&planes, run->format);
  if (hides && !pass->sees_missing && !cover_tile (grid, workspace, &tile))
    return FALSE;
  workspace->arena.used = 0;
  if (pass->run)
    pass->run (pass->settings, pass, &tile);
  workspace->error = tile.error;
  if (tile.error)
    return FALSE;

  AnnealImage result = anneal_image_crop (&planes, tile.wanted);
  result.channels = anneal_pass_output_planes (pass, run->format);
  const AnnealImage swapped = anneal_image_crop (&tile.image, tile.wanted);
  if (result.channels == swapped.channels)
    result = swapped;
  else if (swapped.data != result.data)
    anneal_image_copy (&swapped, &result);
  if (hides)
    {
      AnnealImage original;
      if (!load_aside (grid, workspace, wanted, &original))
        return FALSE;
      anneal_missing_put_back (&original, run->format, &result);
    }
  anneal_pixels_pack (grid->output, wanted.x, wanted.y, &result);
  return TRUE;
}

static void
work_on_tile (int item, int worker, gpointer data)
{
  const Grid *grid = data;
  AnnealWorkspace *workspace = &grid->run->workspaces[worker];
  const AnnealRect cell
      = { grid->span.x + item % grid->columns * grid->tile_width,
          grid->span.y + item / grid->columns * grid->tile_height,
          grid->tile_width, grid->tile_height };
  if (!workspace->error)
    filter_tile (grid, workspace, anneal_rect_intersect (cell, grid->rect));
}

/* The size of the fewest equal parts of LENGTH that are at most MOST long. */
static int
even_part (int length, int most)
{
  return anneal_divide_up (length, 1 + (length - 1) / most);
}

gboolean
anneal_pass_run (const AnnealPassRun *run, const AnnealPixels *input,
                 const AnnealPixels *output, AnnealRect rect, GError **error)
{
  const AnnealPass *pass = run->pass;
  Grid grid = {
    run,        input,       output, rect, anneal_rect_snap (rect, pass->cell),
    rect.width, rect.height, 1
  };
  if (pass->cell)
    grid.tile_width = grid.tile_height = pass->cell;
  else if (!pass->approximate)
    {
      const int size = run->tile_size ? run->tile_size : pass->tile_size;
      const int least = run->tile_size ? 1 : MAX (4 * pass->margin, 1);
      grid.tile_width
          = even_part (rect.width, MAX (size ? size : TILE_WIDTH, least));
      grid.tile_height
          = even_part (rect.height, MAX (size ? size : TILE_HEIGHT, least));
    }
  grid.columns = anneal_divide_up (grid.span.width, grid.tile_width);
  anneal_parallel_for (
      run->task,
      grid.columns * anneal_divide_up (grid.span.height, grid.tile_height),
      work_on_tile, &grid);

  GError *failure = NULL;
  for (int i = 0; i < anneal_task_threads (run->task); i++)
    if (failure)
      g_clear_error (&run->workspaces[i].error);
    else
      failure = g_steal_pointer (&run->workspaces[i].error);
  if (!failure)
    return anneal_task_check (run->task, error);
  g_propagate_error (error, failure);
  return FALSE;
}

typedef struct
{
  const AnnealPass *pass;
  AnnealTile tile;
} Whole;

static void
work_on_whole (int item G_GNUC_UNUSED, int worker G_GNUC_UNUSED, gpointer data)
{
  Whole *whole = data;
  whole->pass->run (whole->pass->settings, whole->pass, &whole->tile);
}

static gboolean
filter_whole (const AnnealPassRun *run, const AnnealImage *image,
              AnnealWorkspace *workspace, GError **error)
{
  Whole whole
      = { run->pass,
          { .image = anneal_image_channels (image, 0, run->format.colours),
            .place = run->bounds,
            .wanted = run->bounds,
            .slices = MAX (run->slices, 1),
            .format = run->format,
            .task = run->task,
            .arena = &workspace->arena,
            .share = 1 } };
  const gboolean hides = anneal_missing_any (image, run->format);
  if (hides)
    {
      if (!anneal_missing_stash (image, run->format, &workspace->surroundings,
                                 error)
          || !anneal_missing_cover (image, run->format, G_MAXINT,
                                    &workspace->flood, error))
        return FALSE;
      anneal_buffer_clear (&workspace->flood);
    }
  if (run->pass->scratch_planes > 0
      && !anneal_image_reserve (&whole.tile.scratch, &workspace->planes,
                                image->width, image->height,
                                run->pass->scratch_planes, error))
    return FALSE;

  anneal_parallel_for (run->task, 1, work_on_whole, &whole);
  if (whole.tile.error)
    {
      g_propagate_error (error, whole.tile.error);
      return FALSE;
    }
  if (whole.tile.image.data != image->data)
    anneal_image_copy (&whole.tile.image, image);
  if (hides)
    anneal_missing_unstash (&workspace->surroundings, run->format, image);
  return anneal_task_check (run->task, error);
}

gboolean
anneal_pass_run_whole (const AnnealPassRun *run, const AnnealImage *image,
                       GError **error)
{
  AnnealWorkspace workspace = { 0 };
  const gboolean done = filter_whole (run, image, &workspace, error);
  anneal_workspace_clear (&workspace);
  return done;
}
