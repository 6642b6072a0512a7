/* GIMP's savers drop or rewrite tags, as its preferences say.  An archive
   wants them as they were. */
#pragma once

#include <glib.h>

/* Whether the file has any EXIF, XMP or IPTC. */
gboolean anneal_metadata_exists (const char *path);

/* Gives the file TO, in which IMAGE was saved, the tags of FROM. */
gboolean anneal_metadata_copy (const char *from, gint32 image, const char *to,
                               GError **error);
