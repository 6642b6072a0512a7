/* What shock and bidirectional share: one step, decided on luminance. */
#pragma once

#include "core/kernels/kernels.h"
#include "core/recipe/common-parameters.h"

#define ANNEAL_EDGE_FLOW_PLANES(colours) (2 + ANNEAL_RATES + (colours))

typedef struct
{
  AnnealTile *tile;
  AnnealImage luminance; /* Of the tile's image as it is now; padded. */
  AnnealImage guide;     /* For the caller to fill. */
  AnnealImage rates, next, luminance_plane;
} AnnealEdgeFlow;

AnnealEdgeFlow anneal_edge_flow_start (AnnealTile *tile);

/* Only the rows of LIVE are right afterwards. */
void anneal_edge_flow_step (AnnealEdgeFlow *flow, AnnealRule rule, double step,
                            gboolean limit, AnnealRect live);
