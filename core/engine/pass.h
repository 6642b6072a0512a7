/* Runs one pass over a rectangle, tile by tile, on all the threads. */
#pragma once

#include "core/engine/tile.h"
#include "core/image/pixels.h"

/* What a thread keeps from one tile to the next.  Start it zeroed. */
typedef struct
{
  AnnealBuffer planes, surroundings, flood;
  AnnealArena arena;
  GError *error;
} AnnealWorkspace;

typedef struct
{
  const AnnealPass *pass;
  AnnealRect bounds;   /* Of the picture. */
  AnnealFormat format; /* Of the picture as the host has it. */
  AnnealTask *task;
  AnnealWorkspace *workspaces; /* One for each of the task's threads. */
  double share_per_pixel;      /* Of the pass's work, for progress. */
  int tile_size;               /* Overrides the pass's, unless 0. */
  int slices;                  /* Of the source. */
} AnnealPassRun;

/* What the pass reads of a picture with BOUNDS to write RECT. */
AnnealRect anneal_pass_input (const AnnealPass *pass, AnnealFormat format,
                              AnnealRect rect, AnnealRect bounds);

/* How many planes it reads and writes: colours, alpha, then any state. */
int anneal_pass_input_planes (const AnnealPass *pass, AnnealFormat format);
int anneal_pass_output_planes (const AnnealPass *pass, AnnealFormat format);

/* Writes RECT of OUTPUT from INPUT, which covers all that it reads. */
gboolean anneal_pass_run (const AnnealPassRun *run, const AnnealPixels *input,
                          const AnnealPixels *output, AnnealRect rect,
                          GError **error);

/* For a pass that needs the whole picture: filters IMAGE in place. */
gboolean anneal_pass_run_whole (const AnnealPassRun *run,
                                const AnnealImage *image, GError **error);

void anneal_workspace_clear (AnnealWorkspace *workspace);
