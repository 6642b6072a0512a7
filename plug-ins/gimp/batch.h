/* Restores files: load, filter every layer, save. */
#pragma once

#include "core/recipe.h"

/* For plug-in-anneal-batch.  Carries on past a bad file, then fails with a
   message that names each. */
gboolean anneal_batch_glob (const char *pattern, const char *folder,
                            const AnnealRecipe *recipe, GError **error);

/* For the command: see protocol.h. */
gboolean anneal_batch_order (GError **error);
