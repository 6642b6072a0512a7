/* The controls of Restore a Folder: the two folders, and the job. */
#pragma once

#include "ui/gtk/widgets.h"
#include "ui/model/folder-choices.h"

typedef struct AnnealFolderForm AnnealFolderForm;

typedef struct
{
  void (*folders_changed) (gpointer data);
  void (*recipe_changed) (gpointer data);
  gpointer data;
} AnnealFolderFormHost;

/* Shows CHOICES, and takes JOBS.  It is packed into BOX, and lives as long. */
AnnealFolderForm *anneal_folder_form_new (GtkWidget *box,
                                          const AnnealFolderChoices *choices,
                                          GPtrArray *jobs,
                                          const AnnealFolderFormHost *host);

/* Replaces CHOICES by what the controls say.  If the recipe is no good for a
   batch, it fails and leaves that NULL. */
gboolean anneal_folder_form_read (const AnnealFolderForm *form,
                                  AnnealFolderChoices *choices,
                                  GError **error);
