/* What the user can choose in Restore a Folder, and what was chosen last. */
#pragma once

#include "core/base/i18n.h"
#include "core/recipe/recipe.h"

#define ANNEAL_FOLDER_TITLE N_ ("Restore a Folder...")

typedef struct
{
  char *input, *output; /* In the file system's encoding; never NULL. */
  gboolean recursive;
  AnnealRecipe *recipe;
} AnnealFolderChoices;

/* The last-used choices in GIMP's PROFILE folder, or the defaults.  What the
   user should be told about their files is added to NOTICES. */
AnnealFolderChoices anneal_folder_choices_load (const char *profile,
                                                GString *notices);
gboolean anneal_folder_choices_save (const AnnealFolderChoices *choices,
                                     const char *profile, GError **error);
void anneal_folder_choices_clear (AnnealFolderChoices *choices);

/* The folder that the user means by TEXT. */
char *anneal_folder_from_text (const char *text);

/* Of AnnealSavedPreset: the usual jobs, and then whatever the user has saved
   or last used in the other dialogs and a batch can do. */
GPtrArray *anneal_folder_jobs (const char *profile, GString *notices);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealFolderChoices,
                                  anneal_folder_choices_clear)
