#include "core/engine/tile.h"

/* Beyond this, redoing the margin costs more than a trip through memory. */
#define FUSED_MARGIN 12

void
anneal_plan_add (AnnealPlan *plan, AnnealPass pass)
{
  g_array_append_val (plan, pass);
}

static void
run_idle (gconstpointer settings G_GNUC_UNUSED,
          const AnnealPass *pass G_GNUC_UNUSED, AnnealTile *tile)
{
  anneal_tile_tick (tile);
}

void
anneal_plan_add_idle (AnnealPlan *plan)
{
  anneal_plan_add (
      plan,
      (AnnealPass){ .run = run_idle, .iterations = 1, .sees_missing = TRUE });
}

void
anneal_plan_add_iterations (AnnealPlan *plan, AnnealPass pass, int iterations,
                            int reach)
{
  g_return_if_fail (iterations > 0 && reach > 0);
  const int passes = 1 + (iterations - 1) / MAX (FUSED_MARGIN / reach, 1);
  const int fused = anneal_divide_up (iterations, passes);
  for (int first = 0; first < iterations; first += fused)
    {
      pass.first_iteration = first;
      pass.iterations = MIN (fused, iterations - first);
      pass.margin = (first == 0 ? pass.margin : 0) + pass.iterations * reach;
      anneal_plan_add (plan, pass);
    }
}

AnnealImage
anneal_tile_take (AnnealTile *tile, int planes)
{
  g_assert (planes <= tile->scratch.channels);
  const AnnealImage taken = anneal_image_channels (&tile->scratch, 0, planes);
  tile->scratch = anneal_image_channels (&tile->scratch, planes,
                                         tile->scratch.channels - planes);
  return taken;
}

gboolean
anneal_tile_borrow (AnnealTile *tile, AnnealImage *image, int width,
                    int height, int channels)
{
  return anneal_arena_take_image (tile->arena, image, width, height, channels,
                                  &tile->error);
}

AnnealRect
anneal_tile_live (const AnnealTile *tile, int margin)
{
  return anneal_rect_grow (tile->wanted, margin,
                           anneal_image_bounds (&tile->image));
}

AnnealRect
anneal_tile_cell (const AnnealTile *tile, int side)
{
  const AnnealRect cell
      = anneal_rect_snap ((AnnealRect){ tile->place.x + tile->wanted.x,
                                        tile->place.y + tile->wanted.y, 1, 1 },
                          side);
  return anneal_rect_within (anneal_rect_intersect (cell, tile->place),
                             tile->place);
}

gboolean
anneal_tile_tick (AnnealTile *tile)
{
  return anneal_task_advance (tile->task, tile->share);
}
