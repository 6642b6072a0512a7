/* A smaller picture, made as the large one passes: a thumbnail, or a level of
 * a pyramid. */
#pragma once

#include "plug-ins/files/pixels/rows.h"

/* A sink for pixels of LAYOUT that gives NEXT their means, and owns it.  NEXT
 * takes the same kind of pixels, and no more of them in either direction. */
AnnealRowSink *anneal_reduction_new (const AnnealLayout *layout,
                                     AnnealRowSink *next);
