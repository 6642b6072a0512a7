/* The way from a host's pixels to planar floats, and back. */
#pragma once

#include "core/image/pixels.h"

/* Converts the pixels from X, Y on, as many as IMAGE holds. */
void anneal_pixels_unpack (const AnnealPixels *pixels, int x, int y,
                           const AnnealImage *image);
void anneal_pixels_pack (const AnnealPixels *pixels, int x, int y,
                         const AnnealImage *image);

/* Whether pixels that are unpacked and packed again stay exactly as they were.
 */
gboolean anneal_format_is_exact (AnnealFormat format);

/* Makes WIDTH PACKED pixels what unpacking and packing them again would. */
void anneal_pixels_round_trip (guint8 *packed, int width, AnnealFormat format);
