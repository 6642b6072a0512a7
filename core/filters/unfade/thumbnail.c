#include "core/filters/unfade/thumbnail.h"

#include "core/engine/missing-pixels.h"
#include "core/measure/quantile.h"

#include <math.h>

/* About this many cells, each the median of at most SAMPLES × SAMPLES pixels.
 */
#define CELLS (128 * 128)
#define SAMPLES 8

#define BLOWN 0.98f

/* A speck stands out by this much from all its neighbours but two, which may
   be the rest of a scratch. */
#define SPECK_CONTRAST 0.12f

/* A frame is even to within the first, ends in a step of the second, and is no
   deeper than this share of the picture. */
#define FRAME_EVENNESS 0.04f
#define FRAME_STEP 0.08f
#define DEEPEST_FRAME 0.35

/* The scanner's lid, the mount, and the film's own black edge. */
#define FRAMES 3

static AnnealCell *
cell_at (AnnealThumbnail *self, int x, int y)
{
  return &self->cells[y * self->width + x];
}

static AnnealCell
summarise (const AnnealImage *strip, AnnealFormat format, int left, int side)
{
  float values[3][SAMPLES * SAMPLES];
  const int width = MIN (side, strip->width - left),
            columns = MIN (width, SAMPLES);
  int count = 0;
  for (int y = 0; y < strip->height; y++)
    for (int i = 0; i < columns; i++)
      {
        const int x = left + i * width / columns;
        if (anneal_pixel_is_missing (strip, format, x, y))
          continue;
        for (int c = 0; c < 3; c++)
          values[c][count]
              = anneal_image_row (strip, c % format.colours, y)[x];
        count++;
      }
  AnnealCell cell = { .counts = count > 0 };
  for (int c = 0; c < 3 && count > 0; c++)
    cell.colour[c]
        = fminf (fmaxf (anneal_quantile (values[c], count, 0.5), 0), 1);
  return cell;
}

static float
distance (const float *first, const float *second)
{
  float most = 0;
  for (int c = 0; c < 3; c++)
    most = fmaxf (most, fabsf (first[c] - second[c]));
  return most;
}

/* The cell DEPTH in from SIDE of RECT: left, right, top or bottom. */
static const AnnealCell *
cell_from (AnnealThumbnail *self, AnnealRect rect, int side, int along,
           int depth)
{
  const int extent = side < 2 ? rect.width : rect.height,
            across = side % 2 ? extent - 1 - depth : depth;
  return side < 2 ? cell_at (self, rect.x + across, rect.y + along)
                  : cell_at (self, rect.x + along, rect.y + across);
}

/* How many cells of RECT a frame takes on SIDE.  Unlike a sky, it ends
   abruptly, and along a nearly straight line. */
static int
frame_depth (AnnealThumbnail *self, AnnealRect rect, int side)
{
  const int length = side < 2 ? rect.height : rect.width,
            deepest
            = (int)(DEEPEST_FRAME * (side < 2 ? rect.width : rect.height));
  if (deepest < 2 || length < 1)
    return 0;
  g_autofree float *values = g_new (float, length);
  float colour[3];
  for (int c = 0; c < 3; c++)
    {
      for (int i = 0; i < length; i++)
        values[i] = cell_from (self, rect, side, i, 0)->colour[c];
      colour[c] = anneal_quantile (values, length, 0.5);
    }
  int even = 0, steps = 0;
  for (int i = 0; i < length; i++)
    {
      int depth = 0;
      while (
          depth < deepest
          && distance (cell_from (self, rect, side, i, depth)->colour, colour)
                 < FRAME_EVENNESS)
        depth++;
      even += depth > 0;
      if (depth > 0 && depth < deepest
          && distance (cell_from (self, rect, side, i, depth + 1)->colour,
                       colour)
                 > FRAME_STEP)
        values[steps++] = (float)depth;
    }
  if (even < 0.7 * length || steps < 0.3 * length)
    return 0;
  const float shallow = anneal_quantile (values, steps, 0.15),
              deep = anneal_quantile (values, steps, 0.85);
  return deep - shallow <= 2 + 0.05 * length
             ? (int)(deep + (deep - shallow) / 4) + 1
             : 0;
}

static AnnealRect
inside_frames (AnnealThumbnail *self)
{
  AnnealRect rect = { 0, 0, self->width, self->height };
  for (int i = 0; i < 4 * FRAMES; i++)
    {
      const int side = i % 4, depth = frame_depth (self, rect, side);
      *(side < 2 ? &rect.width : &rect.height) -= depth;
      if (side % 2 == 0)
        *(side < 2 ? &rect.x : &rect.y) += depth;
    }
  /* Slivers of a frame, and its rounded corners. */
  const int rim = MIN (rect.width, rect.height) / 40;
  return (AnnealRect){ rect.x + rim, rect.y + rim, rect.width - 2 * rim,
                       rect.height - 2 * rim };
}

static float
brightness (const AnnealCell *cell)
{
  return (cell->colour[0] + cell->colour[1] + cell->colour[2]) / 3;
}

static gboolean
is_flawed (AnnealThumbnail *self, int x, int y)
{
  const float own = brightness (cell_at (self, x, y));
  int darker = 0, lighter = 0;
  for (int j = MAX (y - 1, 0); j <= MIN (y + 1, self->height - 1); j++)
    for (int i = MAX (x - 1, 0); i <= MIN (x + 1, self->width - 1); i++)
      {
        const AnnealCell *other = cell_at (self, i, j);
        if (distance (other->colour, (float[]){ 1, 1, 1 }) < 1 - BLOWN)
          return TRUE;
        darker += brightness (other) < own - SPECK_CONTRAST;
        lighter += brightness (other) > own + SPECK_CONTRAST;
      }
  return MAX (darker, lighter) >= 6;
}

static gboolean
read_cells (AnnealThumbnail *self, AnnealProbe *probe, int side,
            GError **error)
{
  AnnealBuffer memory = { 0 };
  gboolean done = TRUE;
  for (int y = 0; done && y < self->height; y++)
    {
      AnnealImage strip;
      done = anneal_task_check (probe->task, error)
             && anneal_image_reserve (
                 &strip, &memory, probe->bounds.width,
                 MIN (MIN (side, SAMPLES), probe->bounds.height - y * side),
                 anneal_format_channels (probe->format), error)
             && probe->read (probe, 0, y * side, &strip, error);
      for (int x = 0; done && x < self->width; x++)
        *cell_at (self, x, y)
            = summarise (&strip, probe->format, x * side, side);
    }
  anneal_buffer_clear (&memory);
  return done;
}

AnnealThumbnail *
anneal_thumbnail_read (AnnealProbe *probe, GError **error)
{
  const int side = (int)ceil (sqrt (anneal_rect_area (probe->bounds) / CELLS)),
            width = anneal_divide_up (probe->bounds.width, side),
            height = anneal_divide_up (probe->bounds.height, side);
  g_autofree AnnealThumbnail *self
      = g_malloc0 (sizeof *self + sizeof (AnnealCell) * width * height);
  self->width = width;
  self->height = height;
  if (!read_cells (self, probe, side, error))
    return NULL;
  const AnnealRect inside = inside_frames (self);
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      if (!anneal_rect_contains (inside, (AnnealRect){ x, y, 1, 1 })
          || is_flawed (self, x, y))
        cell_at (self, x, y)->counts = FALSE;
  return g_steal_pointer (&self);
}
