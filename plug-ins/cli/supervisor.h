/* Shares the jobs among GIMPs, follows each, and replaces one that dies or
 * hangs. */
#pragma once

#include "plug-ins/batch/protocol.h"
#include "plug-ins/cli/journal.h"

/* Records each job in JOURNAL.  TIMEOUT is in seconds.  Fails itself if GIMP
   or the plug-in cannot be run at all, or with ANNEAL_ERROR_CANCELLED on a
   signal. */
gboolean anneal_supervise (const AnnealOrder *order, int workers, int timeout,
                           AnnealJournal *journal, GError **error);
