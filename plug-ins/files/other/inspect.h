/* Checks a file before GIMP reads it.  GIMP opens many a damaged file as a
 * success, with the missing part blank. */
#pragma once

#include "plug-ins/files/io/input.h"

/* Fails for a FILE that is cut short or too large.  The format is told by the
 * content; one that is not known passes. */
gboolean anneal_inspect (GBytes *file, GError **error);

gboolean anneal_inspect_xcf (GBytes *file, GError **error);
