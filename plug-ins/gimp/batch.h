/* Restores many files, for the procedure, its dialog, or the command. */
#pragma once

#include "core/recipe/recipe.h"

/* For plug-in-anneal-batch; PATTERN may also be a folder.  Carries on past a
   bad file, then fails with a message that names each. */
gboolean anneal_batch_glob (const char *pattern, const char *folder,
                            const AnnealRecipe *recipe, GError **error);

/* The same with what the user chooses in Restore a Folder. */
gboolean anneal_run_folder_dialog (GError **error);

/* For the command: see protocol.h. */
gboolean anneal_batch_order (GError **error);
