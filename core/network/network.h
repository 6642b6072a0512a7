/* Runs a trained network: planes of an image in, planes out.  What the layers
   are is up to its weights file, which docs/networks.md describes. */
#pragma once

#include "core/base/task.h"
#include "core/image/arena.h"

typedef struct AnnealNetwork AnnealNetwork;

/* Reads and checks the SIZE bytes of a weights file. */
AnnealNetwork *anneal_network_new (const guint8 *file, gsize size,
                                   GError **error);
void anneal_network_free (AnnealNetwork *network);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealNetwork, anneal_network_free)

int anneal_network_inputs (const AnnealNetwork *network);
int anneal_network_outputs (const AnnealNetwork *network);

/* An image is mirrored until its sides are multiples of this. */
int anneal_network_grid (const AnnealNetwork *network);

/* Fills OUTPUTS, which is as large as PART, with the network's results for
   that part of an image.  INPUTS holds a one-channel image for each of its
   planes; values count as 0 below 0, and as 1 above 1.  OUTPUTS may lie in
   the same memory.

   The network's coarser grids start at the image's corner, and rounding
   follows PART.  So for results that do not depend on tiles, give it the
   fixed cells of a picture.  If TASK is cancelled, OUTPUTS is worthless. */
gboolean anneal_network_run (const AnnealNetwork *network,
                             const AnnealImage *inputs, AnnealRect part,
                             const AnnealImage *outputs, AnnealArena *arena,
                             AnnealTask *task, GError **error);
