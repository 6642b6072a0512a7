/* Directional diffusion takes a threshold from the whole picture at every
   iteration.  For a large picture, the filter first runs on a mosaic of
   patches, and the thresholds met there are used again for every cell. */
#pragma once

#include "core/recipe/filter.h"

/* A picture no larger than this each way is one cell, and its own sample. */
#define ANNEAL_THRESHOLD_CELL 512

typedef struct
{
  double *values; /* NULL if they are neither recorded nor replayed. */
  gboolean replays;
  gsize next;
} AnnealThresholds;

/* If it replays, sets *VALUE to the next and returns TRUE. */
gboolean anneal_thresholds_replay (AnnealThresholds *thresholds,
                                   double *value);
void anneal_thresholds_record (AnnealThresholds *thresholds, double value);

typedef void (*AnnealThresholdFunc) (gconstpointer settings,
                                     AnnealThresholds *thresholds,
                                     AnnealTile *tile);

/* Sets *VALUES to the COUNT that RUN meets on the mosaic, or to NULL for a
 * small picture. */
gboolean anneal_thresholds_rehearse (AnnealProbe *probe,
                                     AnnealThresholdFunc run,
                                     gconstpointer settings,
                                     int scratch_planes, gsize count,
                                     double **values, GError **error);

/* A pass whose cells see as far as diffusion spreads in TIME, and REACH more.
   They start on multiples of UNIT, a power of two. */
AnnealPass anneal_thresholds_pass (double time, int reach, int unit);
