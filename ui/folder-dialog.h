/* Restore a Folder: the batch, for people who never open a terminal. */
#pragma once

#include "core/base/i18n.h"
#include "core/recipe/recipe.h"

#define ANNEAL_FOLDER_TITLE N_ ("Restore a Folder...")

typedef struct
{
  char *input, *output;
  gboolean recursive;
  AnnealRecipe *recipe;
} AnnealFolderChoices;

typedef gboolean (*AnnealFolderCheck) (const AnnealFolderChoices *choices,
                                       GError **error);

/* It stays open until CHECK accepts the choices.  Cancelling fails with
 * ANNEAL_ERROR_CANCELLED. */
gboolean anneal_folder_dialog_run (const char *icon, AnnealFolderCheck check,
                                   AnnealFolderChoices *choices,
                                   GError **error);

/* Shows how the run went, until the user closes it. */
void anneal_folder_dialog_report (const char *summary, const char *details);

void anneal_folder_choices_clear (AnnealFolderChoices *choices);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealFolderChoices,
                                  anneal_folder_choices_clear)
