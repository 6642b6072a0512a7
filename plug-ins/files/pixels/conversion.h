/* Pixels for an output that cannot hold them as they are. */
#pragma once

#include "plug-ins/files/pixels/rows.h"

/* A sink for pixels of LAYOUT that gives them to NEXT in its own, and owns it.
   Alpha that NEXT lacks is laid on white.

   If the colour models differ, or if TO_SRGB, NEXT gets the colours as sRGB;
   they are read by PROFILE, unless that is NULL or does not fit them. */
AnnealRowSink *anneal_conversion_new (const AnnealLayout *layout,
                                      GBytes *profile, gboolean to_srgb,
                                      AnnealRowSink *next);
