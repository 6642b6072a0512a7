/* Pulls a rectangle of a picture through a list of passes, strip by strip. */
#pragma once

#include "core/engine/pass.h"
#include "core/engine/source.h"

/* Zero it, then set the first group of fields. */
typedef struct
{
  AnnealSource *source;
  AnnealFormat format; /* Of the picture as the host has it. */
  AnnealTask *task;
  int tile_size, strip_height, panel_width; /* 0 chooses. */

  AnnealWorkspace workspaces[ANNEAL_MAX_THREADS];
  AnnealBuffer between[2]; /* What one pass hands to the next. */
} AnnealStream;

/* Runs COUNT PASSES, none of which needs the whole picture, and gives RECT of
   the result to SINK.  The work counts as SHARE of their progress. */
gboolean anneal_stream_run (AnnealStream *stream, const AnnealPass *passes,
                            int count, AnnealRect rect, AnnealSink *sink,
                            double share, GError **error);

void anneal_stream_clear (AnnealStream *stream);
