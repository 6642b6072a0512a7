/* Saves an image whole or not at all, and no worse than it came. */
#pragma once

#include "plug-ins/batch/jobs.h"

gboolean anneal_export (gint32 image, const char *path,
                        const AnnealBatchOptions *options, GError **error);
