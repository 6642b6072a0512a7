/* Saves an image no worse than it came. */
#pragma once

#include "plug-ins/files/inspect.h"

/* ORIGINAL describes the file that it came from.  QUALITY is as in the batch's
 * options. */
gboolean anneal_export (gint32 image, const char *path,
                        const AnnealFileFacts *original, int quality,
                        GError **error);
