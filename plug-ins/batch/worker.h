/* What a supervisor starts: it restores the files of an order, and sends news
 * of each. */
#pragma once

#include "plug-ins/files/restore.h"

/* Writes INPUT to TARGET, whose document it must supply. */
typedef gboolean (*AnnealRestoreFunc) (const char *input, AnnealTarget target,
                                       const AnnealRestoring *restoring,
                                       AnnealOutcome *outcome, GError **error);

/* Fails only if there is no sound order. */
gboolean anneal_work (AnnealRestoreFunc restore, GError **error);

/* Whether a program was started as the worker that needs no GIMP.  Its `main'
 * then has only to return what the second does. */
gboolean anneal_is_native_worker (int argc, char **argv);
int anneal_run_native_worker (void);
