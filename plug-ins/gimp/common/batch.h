/* Restores many files, for the procedure, its dialog, or the command. */
#pragma once

#include "core/recipe/recipe.h"
#include "plug-ins/batch/watcher.h"

/* Tells WATCHER how each job goes.  It runs the default main context, and
 * fails only if the run breaks off. */
gboolean anneal_batch_run (const GPtrArray *jobs, const AnnealRecipe *recipe,
                           const AnnealBatchOptions *options,
                           const AnnealBatchWatcher *watcher, GError **error);

typedef struct
{
  guint total, counts[ANNEAL_STATUSES];
  GString *problems, *notes; /* A line for each. */
} AnnealTally;

/* The same under GIMP's progress bar.  Start TALLY zeroed. */
gboolean anneal_batch_tally (const GPtrArray *jobs, const AnnealRecipe *recipe,
                             const AnnealBatchOptions *options,
                             AnnealTally *tally, GError **error);
void anneal_tally_clear (AnnealTally *tally);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealTally, anneal_tally_clear)

/* For plug-in-anneal-batch; PATTERN may also be a folder.  Carries on past a
   bad file, then fails with a message that names each. */
gboolean anneal_batch_glob (const char *pattern, const char *folder,
                            const AnnealRecipe *recipe, GError **error);

/* For a supervisor that has started this GIMP: see protocol.h. */
gboolean anneal_batch_order (GError **error);
