/* Fusion of two pictures in a Laplacian pyramid: Terebes et al., eqs. 14-17.
 */
#pragma once

#include "core/base/task.h"
#include "core/image/arena.h"

/* Fuses SECOND into FIRST, and leaves SECOND spoilt. */
gboolean anneal_pyramid_fuse (AnnealTask *task, const AnnealImage *first,
                              const AnnealImage *second, int levels,
                              double gamma, AnnealArena *arena,
                              GError **error);
