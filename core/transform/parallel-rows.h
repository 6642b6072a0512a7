/* Kernels over whole images, shared among a task's threads a few rows at a
   time. With a NULL task they run on the calling thread, as a tile's must. */
#pragma once

#include "core/base/task.h"
#include "core/kernels/basic.h"

typedef void (*AnnealRowsFunc) (AnnealRect part, gconstpointer data);

void anneal_parallel_rows (AnnealTask *task, const AnnealImage *image,
                           AnnealRowsFunc func, gconstpointer data);

void anneal_blur (AnnealTask *task, const AnnealImage *from,
                  const AnnealImage *to, const AnnealTaps *taps);

/* TO may be either of the others. */
void anneal_mix (AnnealTask *task, const AnnealImage *first, float first_share,
                 const AnnealImage *second, float second_share,
                 const AnnealImage *to);
