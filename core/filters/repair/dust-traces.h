/* What the dust network says of a picture, kept only where it suspects damage.
 */
#pragma once

#include "core/base/task.h"
#include "core/image/arena.h"

/* The steps in one unit of a trace's logits, and of its change. */
#define ANNEAL_TRACE_LOGIT 8.0f
#define ANNEAL_TRACE_CHANGE 16384.0f

/* A pixel that may be damaged, or that lies within the halo of one. */
typedef struct
{
  gint32 x;
  guint32 mark;
  gint16 change[ANNEAL_MAX_COLOURS]; /* What repairs it, if it is to be. */
  gint8 logit;                       /* Of its being damaged. */
  guint8 distance : 7;  /* Squared, to the nearest suspect pixel; 0 for one. */
  guint8 among_ink : 1; /* See dust-ink.h. */
  gint8 long_logit;     /* Of the damage being a line. */
  guint8 thickness;     /* The shortest way across the damage, in pixels. */
  guint8 ground, clutter; /* The levels around it: mean and deviation. */
} AnnealTrace;

/* Those of a picture or of a part, row by row and from the left. */
typedef struct
{
  int height;
  guint32 *rows; /* Where each starts, and then where the last ends. */
  AnnealTrace *traces;
} AnnealTraces;

static inline const AnnealTrace *
anneal_traces_row_end (const AnnealTraces *traces, int y)
{
  return traces->traces + traces->rows[y + 1];
}

/* The first in row Y that is not left of X; or the row's end. */
const AnnealTrace *anneal_traces_seek (const AnnealTraces *traces, int x,
                                       int y);

/* The mean of its changes. */
static inline float
anneal_trace_lightening (const AnnealTrace *trace)
{
  return (float)(trace->change[0] + trace->change[1] + trace->change[2])
         / (3 * ANNEAL_TRACE_CHANGE);
}

/* Runs the network on PART of IMAGE, which has one channel or three.  Rows and
   columns of TRACES count from PART's corner. */
gboolean anneal_traces_find (const AnnealImage *image, AnnealRect part,
                             AnnealTraces *traces, AnnealArena *arena,
                             AnnealTask *task, GError **error);

void anneal_traces_clear (AnnealTraces *traces);
