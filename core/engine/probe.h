/* A filter's way to measure its whole input before it runs. */
#pragma once

#include "core/base/task.h"
#include "core/engine/memo.h"
#include "core/engine/source.h"
#include "core/engine/strokes.h"

typedef struct AnnealProbe AnnealProbe;

struct AnnealProbe
{
  AnnealRect bounds;
  AnnealFormat format;
  const AnnealSource *picture; /* For its resolution and its selection. */
  AnnealStrokes *strokes;      /* NULL if there are none. */
  AnnealTask *task;

  /* Fills IMAGE with the colours and any alpha from X, Y on, as the steps
     before this one leave them. */
  gboolean (*read) (AnnealProbe *probe, int x, int y, const AnnealImage *image,
                    GError **error);

  GHashTable *measurements;
  const char *history;  /* Names the steps before this one. */
  AnnealMemo *memo;     /* Of a preview; or NULL. */
  gboolean approximate; /* Is allowed to be. */
  gboolean inexact;     /* Set by a step that made use of that. */
  GPtrArray *kept;
};

/* SIZE zeroed bytes that last while the passes run, for settings to point to.
 */
gpointer anneal_probe_allocate (AnnealProbe *probe, gsize size);

/* Returns what g_free frees, or NULL. */
typedef gpointer (*AnnealMeasureFunc) (AnnealProbe *probe, GError **error);

/* What MEASURE finds.  It runs once for a picture and the steps before this
   one, not again whenever a slider moves.  NAME tells measurements apart. */
gconstpointer anneal_probe_measure (AnnealProbe *probe, const char *name,
                                    AnnealMeasureFunc measure, GError **error);

/* A probe like PROBE for the picture as it was before any step. */
AnnealProbe anneal_probe_of_source (const AnnealProbe *probe);
