/* From coarse to fine, the holes are bridged by the smoothest surface, and
   then annealed: they take, again and again, what a threshold in restore's
   sliding DCT leaves of them, while the threshold cools.  That draws edges and
   texture across.  Only the holes and the blocks that touch them are visited.
 */
#include "core/filters/repair/fill.h"

#include "core/filters/repair/fill-grain.h"
#include "core/kernels/kernels.h"
#include "core/transform/octave.h"
#include "core/transform/opponent.h"

#include <math.h>

/* With the DCT blocks that overlap its sides, a patch fills whole vectors of
   the shrink kernel. */
#define PATCH_WIDTH 24
#define PATCH_HEIGHT 32
#define BLOCK_REACH (ANNEAL_BLOCK - 1)

/* Sweeps of relaxation: at full size, this many for each coarser level that
   the hole needed; and at each coarser level. */
#define RELAXATIONS 4
#define COARSE_RELAXATIONS 24
#define OVERSHOOT 1.6f

/* The first and the last DCT threshold, in levels. */
#define HOT 100.0
#define COLD 6.0

/* The holes in one square of a grid. */
typedef struct
{
  AnnealRect rect;
  guint first, end;
} Patch;

typedef struct
{
  AnnealImage image; /* Times KNOWN, until it is filled. */
  AnnealImage known; /* The share of each pixel. */
  GArray *holes, *patches;
  AnnealRect cooled; /* The other holes are only bridged. */
  int depth;         /* How many coarser levels it needed. */
  gboolean has_void; /* Of some pixel, nothing is known. */
} Level;

static void
clear_level (Level *level)
{
  g_clear_pointer (&level->holes, g_array_unref);
  g_clear_pointer (&level->patches, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Level, clear_level)

#define EACH_HOLE(level, hole)                                              \
  for (const AnnealPoint *hole = (const AnnealPoint *)(level)->holes->data, \
                         *end = (hole) + (level)->holes->len;               \
       (hole) < end; (hole)++)

static float *
at (const AnnealImage *image, int c, const AnnealPoint *point)
{
  return anneal_image_row (image, c, point->y) + point->x;
}

static void
find_patch (Level *level, AnnealRect square)
{
  const AnnealImage part = anneal_image_crop (&level->known, square);
  if (anneal_kernels ()->all_within (&part, 1, 1))
    return;
  Patch patch = { .first = level->holes->len };
  for (AnnealPoint point = { .y = square.y };
       point.y < anneal_rect_bottom (square); point.y++)
    for (point.x = square.x; point.x < anneal_rect_right (square); point.x++)
      if (*at (&level->known, 0, &point) < 1)
        {
          g_array_append_val (level->holes, point);
          patch.rect = anneal_rect_join (
              patch.rect, (AnnealRect){ point.x, point.y, 1, 1 });
          level->has_void |= *at (&level->known, 0, &point) == 0;
        }
  patch.end = level->holes->len;
  if (!anneal_rect_is_empty (
          anneal_rect_intersect (patch.rect, level->cooled)))
    g_array_append_val (level->patches, patch);
}

static void
find_holes (Level *level)
{
  const AnnealRect bounds = anneal_image_bounds (&level->known);
  level->holes = g_array_new (FALSE, FALSE, sizeof (AnnealPoint));
  level->patches = g_array_new (FALSE, FALSE, sizeof (Patch));
  for (int y = 0; y < bounds.height; y += PATCH_HEIGHT)
    for (int x = 0; x < bounds.width; x += PATCH_WIDTH)
      find_patch (
          level, anneal_rect_intersect (
                     (AnnealRect){ x, y, PATCH_WIDTH, PATCH_HEIGHT }, bounds));
}

/* Takes pixels that are at least half known as wholly so.  Otherwise a thin
   hole would grow with each coarser level. */
static void
settle_known (const Level *level)
{
  for (int y = 0; y < level->known.height; y++)
    {
      float *known = anneal_image_row (&level->known, 0, y);
      for (int x = 0; x < level->known.width; x++)
        if (known[x] < 1 && known[x] >= 0.5f)
          {
            for (int c = 0; c < level->image.channels; c++)
              anneal_image_row (&level->image, c, y)[x] /= known[x];
            known[x] = 1;
          }
    }
}

static float
interpolate (const AnnealImage *coarse, int c, const AnnealPoint *point)
{
  const int x = point->x / 2, y = point->y / 2,
            far_x = x + point->x % 2 * 2 - 1, far_y = y + point->y % 2 * 2 - 1;
  return (9 * anneal_image_sample (coarse, c, x, y)
          + 3
                * (anneal_image_sample (coarse, c, far_x, y)
                   + anneal_image_sample (coarse, c, x, far_y))
          + anneal_image_sample (coarse, c, far_x, far_y))
         / 16;
}

/* One sweep of successive over-relaxation, for ∇⁴u = 0. */
static void
relax (const Level *level)
{
  const AnnealImage *image = &level->image;
  anneal_image_pad (image, 2);
  for (int c = 0; c < image->channels; c++)
    EACH_HOLE (level, hole)
    {
#define ROW(dy) (anneal_image_nearest_row (image, c, hole->y + (dy)) + hole->x)
      const float *above = ROW (-1), *below = ROW (1);
      float *here = ROW (0);
      *here += OVERSHOOT
               * ((8 * (here[-1] + here[1] + *above + *below)
                   - 2 * (above[-1] + above[1] + below[-1] + below[1])
                   - (here[-2] + here[2] + *ROW (-2) + *ROW (2)))
                      / 20
                  - *here);
#undef ROW
    }
}

static void
shrink_patch (const Level *level, const Patch *patch, int c,
              AnnealShrink shrink, const AnnealImage *room)
{
  const AnnealRect around = anneal_rect_grow (
      patch->rect, BLOCK_REACH, anneal_image_bounds (&level->image));
  const AnnealImage plane = anneal_image_channels (&level->image, c, 1),
                    from = anneal_image_crop (&plane, around),
                    to = anneal_image_crop (room, anneal_image_bounds (&from));
  shrink.tone = &from;
  anneal_kernels ()->shrink (&shrink, &from, &to,
                             anneal_rect_within (patch->rect, around));
  for (guint i = patch->first; i < patch->end; i++)
    {
      const AnnealPoint *hole = &g_array_index (level->holes, AnnealPoint, i);
      *at (&plane, 0, hole)
          = anneal_image_row (&to, 0, hole->y - around.y)[hole->x - around.x];
    }
}

static void
cool (AnnealTask *task, const Level *level, int iterations,
      const AnnealImage *room)
{
  AnnealShrink shrink = { .row_step = 2, .column_step = 2 };
  /* Slopes and gentle curves are spared, or wide holes would turn flat. */
  for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
    shrink.noise.variances[f] = ((const float[]){
        0.01f, 0.01f, 0.3f, 1 })[MIN (f % ANNEAL_BLOCK + f / ANNEAL_BLOCK, 3)];
  for (int tone = 0; tone < ANNEAL_TONES; tone++)
    shrink.noise.gains[tone] = 1;
  for (int i = 0; i < iterations; i++)
    {
      shrink.threshold = (float)pow (
          HOT / ANNEAL_LEVELS * pow (COLD / HOT, (i + 0.5) / iterations), 2);
      shrink.column_phase = i % 2;
      shrink.row_phase = i / 2 % 2;
      anneal_image_pad (&level->image, 1);
      for (guint p = 0;
           p < level->patches->len && !anneal_task_is_cancelled (task); p++)
        for (int c = 0; c < level->image.channels; c++)
          shrink_patch (level, &g_array_index (level->patches, Patch, p), c,
                        shrink, room);
    }
}

static gboolean
fill_level (AnnealTile *tile, Level *level, int iterations,
            const AnnealImage *room)
{
  const AnnealImage *image = &level->image;
  g_auto (Level) coarse = { 0 };
  if (level->has_void)
    {
      const AnnealRect place = anneal_image_bounds (image),
                       half = anneal_octave_place (place);
      AnnealImage planes;
      if (!anneal_tile_borrow (tile, &planes, half.width, half.height,
                               image->channels + 1))
        return FALSE;
      coarse.image = anneal_image_channels (&planes, 0, image->channels);
      coarse.known = anneal_image_channels (&planes, image->channels, 1);
      anneal_octave_halve (image, place, &coarse.image, half);
      anneal_octave_halve (&level->known, place, &coarse.known, half);
      coarse.cooled = anneal_octave_place (level->cooled);
      settle_known (&coarse);
      find_holes (&coarse);
      if (!fill_level (tile, &coarse, iterations / 2, room))
        return FALSE;
      level->depth = coarse.depth + 1;
    }
  for (int c = 0; c < image->channels; c++)
    EACH_HOLE (level, hole)
    {
      const float known = *at (&level->known, 0, hole);
      *at (image, c, hole)
          = level->has_void
                ? *at (image, c, hole)
                      + (1 - known) * interpolate (&coarse.image, c, hole)
                : *at (image, c, hole) / known;
    }
  /* An image smaller than a DCT block keeps this first estimate. */
  if (MIN (image->width, image->height) < ANNEAL_BLOCK)
    return TRUE;
  for (int i = 0, n = level->known.width < tile->image.width
                          ? COARSE_RELAXATIONS
                          : RELAXATIONS * level->depth;
       i < n && !anneal_task_is_cancelled (tile->task); i++)
    relax (level);
  cool (tile->task, level, iterations, room);
  return !anneal_task_is_cancelled (tile->task);
}

void
anneal_fill (AnnealTile *tile, const AnnealImage *known, AnnealFilling filling)
{
  const AnnealRect all = anneal_image_bounds (&tile->image);
  const int colours = tile->image.channels;
  g_auto (Level) level = { .known = *known, .cooled = all };
  if (filling.cell)
    level.cooled = anneal_rect_grow (anneal_tile_cell (tile, filling.cell),
                                     2 * BLOCK_REACH, all);
  AnnealImage room;
  find_holes (&level);
  if (level.holes->len == 0 || level.holes->len == anneal_rect_area (all)
      || !anneal_tile_borrow (tile, &level.image, all.width, all.height,
                              colours)
      || !anneal_tile_borrow (tile, &room, PATCH_WIDTH + 2 * BLOCK_REACH,
                              PATCH_HEIGHT + 2 * BLOCK_REACH, 1))
    return;

  anneal_image_copy (&tile->image, &level.image);
  for (int c = 0; c < colours; c++)
    EACH_HOLE (&level, hole)
  *at (&level.image, c, hole) = 0;
  anneal_to_opponent (&level.image);
  if (!fill_level (tile, &level, filling.iterations, &room))
    return;
  anneal_from_opponent (&level.image, all);
  if (filling.grain > 0)
    anneal_fill_grain (&level.image, known, level.holes, (float)filling.grain);
  for (int c = 0; c < colours; c++)
    EACH_HOLE (&level, hole)
  *at (&tile->image, c, hole) = *at (&level.image, c, hole);
}
