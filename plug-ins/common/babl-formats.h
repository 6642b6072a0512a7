/* What the hosts that hold their pixels in babl's formats share. */
#pragma once

#include "core/image/pixels.h"

#include <babl/babl.h>

/* The format to filter SOURCE in: itself if the core can read that, and
   otherwise floats.  Of RGB and grey, only the type of the samples changes:
   the curve and the primaries stay, so no colour is converted. */
const Babl *anneal_babl_working_format (const Babl *source);

/* A working FORMAT in the core's terms. */
AnnealFormat anneal_babl_describe (const Babl *format);

/* A float cannot hold a double or a 32-bit integer, and linear floats are
   rounded on their way through the sRGB curve.  Yet samples that a filter left
   alone must stay exactly as they were.  So this takes ORIGINAL, the same
   rectangle as RESULT in gapless rows of the STORED format, and replaces only
   the samples that the filter changed.  RESULT is in floats. */
void anneal_babl_write_changes (const AnnealPixels *result, const Babl *stored,
                                guint8 *original);
