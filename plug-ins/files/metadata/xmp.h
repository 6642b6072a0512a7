/* Edits XMP as the XML that it is, so that what is not touched stays.  Each
 * function gives a new packet, or NULL if XMP is not well formed. */
#pragma once

#include "plug-ins/files/io/bytes.h"
#include "plug-ins/files/pixels/turn.h"

/* With RECIPE at the end of its history, and without thumbnails.  XMP may be
 * NULL. */
GBytes *anneal_xmp_add_history (GBytes *xmp, const char *recipe);

gboolean anneal_xmp_has_thumbnail (GBytes *xmp);

/* With its sizes, orientation and regions following a picture that was stored
 * with WIDTH and HEIGHT. */
GBytes *anneal_xmp_turn (GBytes *xmp, AnnealTurn turn, int width, int height);

/* Google's directory of the pictures within a JPEG gives their lengths in
 * bytes.  NULL if it has none of the length OLD. */
GBytes *anneal_xmp_change_length (GBytes *xmp, guint64 old, guint64 new);

/* A JPEG holds what does not fit one segment as a second, extended packet: see
 * the XMP Specification, part 3. */
GBytes *anneal_xmp_join (GBytes *xmp, GBytes *extended);

/* The inverse, to at most MOST bytes. */
GBytes *anneal_xmp_split (GBytes *xmp, gsize most, GBytes **extended);

/* The 32 characters by which a packet names its extension. */
char *anneal_xmp_digest (GBytes *extended);
