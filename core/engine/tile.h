/* Passes and tiles: how a filter says what it needs, and what it is given.

   A filter is a list of passes.  A pass treats each tile as if it were the
   whole picture.  What that gets wrong at the tile's sides must travel no
   further than the pass's margin, which is then thrown away. */
#pragma once

#include "core/base/task.h"
#include "core/image/arena.h"
#include "core/image/pixels.h"

#define ANNEAL_WHOLE_PICTURE (-1)

typedef struct AnnealPass AnnealPass;

typedef struct
{
  AnnealImage image; /* The colours.  A pass may swap in a scratch image. */
  AnnealImage state; /* Planes handed from one pass of a filter to the next. */
  AnnealRect place;  /* Where IMAGE lies in the picture. */
  AnnealRect wanted; /* The part of IMAGE that is kept. */
  int slices;        /* As in a source; at least 1. */
  AnnealFormat format; /* Any alpha is the plane after IMAGE's. */
  AnnealTask *task;
  AnnealArena *arena;
  GError *error; /* For a pass that allocates more itself, and fails. */

  AnnealImage scratch;
  double share; /* Of the pass's work. */
} AnnealTile;

typedef void (*AnnealPassFunc) (gconstpointer settings, const AnnealPass *pass,
                                AnnealTile *tile);

struct AnnealPass
{
  AnnealPassFunc run;
  /* How far a pixel's result looks, or ANNEAL_WHOLE_PICTURE.  Such a pass gets
     one tile, and uses anneal_parallel_for itself. */
  int margin;
  int first_iteration, iterations;
  int scratch_planes;
  int state_planes; /* The same in all of a filter's passes. */
  int tile_size; /* The side of a tile without its margin; 0 fits the cache. */

  /* For work that looks further than any margin, or that depends on where it
     starts.  Unless 0, the tiles are always the squares of this side in the
     picture's own grid, so the result is still the same every time.  It is a
     power of two. */
  int cell;
  gboolean sees_missing; /* Missing pixels are put back, but not covered. */

  /* Unless NULL, a preview keeps the result, state and all, under this name.
     The settings that the name leaves out can then change cheaply. */
  const char *kept_as;

  /* A stand-in, with less margin than it needs.  So it gets one tile. */
  gboolean approximate;

  /* Filled in by the pipeline. */
  gconstpointer settings;
  gboolean first, last; /* Of its filter. */
};

typedef GArray AnnealPlan;

void anneal_plan_add (AnnealPlan *plan, AnnealPass pass);

/* For a filter that found nothing to do.  It counts as one iteration. */
void anneal_plan_add_idle (AnnealPlan *plan);

/* Adds passes like PASS for ITERATIONS that each look REACH pixels far.  Each
   fuses only as many as keep its margin cheap, so that time stays linear in
   their number.  PASS's own margin is added to the first. */
void anneal_plan_add_iterations (AnnealPlan *plan, AnnealPass pass,
                                 int iterations, int reach);

/* The next PLANES of the pass's scratch planes. */
AnnealImage anneal_tile_take (AnnealTile *tile, int planes);

/* An image from the tile's arena.  Failing sets the tile's error. */
gboolean anneal_tile_borrow (AnnealTile *tile, AnnealImage *image, int width,
                             int height, int channels);

/* The part of the tile that still matters when MARGIN remains to be used. */
AnnealRect anneal_tile_live (const AnnealTile *tile, int margin);

/* The square of SIDE in the picture's grid that holds the wanted part, as far
   as it lies in the tile. */
AnnealRect anneal_tile_cell (const AnnealTile *tile, int side);

/* Counts one iteration.  Returns FALSE if the pass should stop. */
gboolean anneal_tile_tick (AnnealTile *tile);
