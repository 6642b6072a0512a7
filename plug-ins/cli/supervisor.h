/* Starts GIMP, follows the plug-in through the jobs, and tells the user. */
#pragma once

#include "plug-ins/batch/protocol.h"

/* Counts the jobs that went wrong in FAILURES, having named each on stderr.
   Fails itself only if GIMP or the plug-in cannot be run at all. */
gboolean anneal_supervise (const AnnealOrder *order, gboolean quiet,
                           guint *failures, GError **error);
