/* Missing pixels are those with no colour to filter: transparent ones, NaN and
   infinity.

   They are covered with the colours of the nearest visible pixels before a
   pass, and put back after it, so that no filter has to know about them. */
#pragma once

#include "core/image/pixels.h"

/* Below this alpha a colour can hardly be seen, and is often left over from
   something erased. */
#define ANNEAL_MISSING_ALPHA 0.02f

/* Above this, sums of squares would overflow.  No picture comes near it. */
#define ANNEAL_MISSING_VALUE 1e6f

gboolean anneal_format_allows_missing (AnnealFormat format);

/* In all of these, IMAGE holds the channels of FORMAT first. */
gboolean anneal_pixel_is_missing (const AnnealImage *image,
                                  AnnealFormat format, int x, int y);
gboolean anneal_missing_any (const AnnealImage *image, AnnealFormat format);

/* Covers missing pixels up to DEPTH from a visible one, ring by ring, and
   makes the rest grey.  A pixel's cover depends on nothing further than DEPTH.
 */
gboolean anneal_missing_cover (const AnnealImage *image, AnnealFormat format,
                               int depth, AnnealBuffer *workspace,
                               GError **error);

/* For a whole picture, of which there is no copy to put them back from.  STASH
   keeps a byte for each pixel, and the colours of the missing ones. */
gboolean anneal_missing_stash (const AnnealImage *image, AnnealFormat format,
                               AnnealBuffer *stash, GError **error);
void anneal_missing_unstash (const AnnealBuffer *stash, AnnealFormat format,
                             const AnnealImage *result);

/* Copies the colours of ORIGINAL's missing pixels to RESULT. */
void anneal_missing_put_back (const AnnealImage *original, AnnealFormat format,
                              const AnnealImage *result);
