/* Restores one file whose input or output needs GIMP. */
#pragma once

#include "plug-ins/files/restore.h"

/* An AnnealRestoreFunc. */
gboolean anneal_restore_with_gimp (const char *input, AnnealTarget target,
                                   const AnnealRestoring *restoring,
                                   AnnealOutcome *outcome, GError **error);
