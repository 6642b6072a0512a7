/* Shares the jobs among processes, follows each, and replaces one that dies or
 * hangs.  So no file can stop the others, or leave anything in the host. */
#pragma once

#include "plug-ins/batch/protocol.h"
#include "plug-ins/batch/watcher.h"

#define ANNEAL_USUAL_TIMEOUT 300

typedef struct
{
  const char *program; /* The name that this program was started by. */
  const char *gimp; /* For the formats that need it, unless ANNEAL_GIMP names
                       another. */
  int workers;
  int timeout; /* In seconds. */
} AnnealTeam;

/* Runs the default main context, and tells WATCHER of each job.  Fails itself
 * if a worker cannot be run at all, or with ANNEAL_ERROR_CANCELLED when it is
 * stopped. */
gboolean anneal_supervise (const AnnealOrder *order, const AnnealTeam *team,
                           const AnnealBatchWatcher *watcher, GError **error);
