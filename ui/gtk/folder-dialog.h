/* Restore a Folder: the batch, for people who never open a terminal. */
#pragma once

#include "ui/model/folder-choices.h"
#include "ui/model/folder-files.h"
#include "ui/model/subject.h"

#include <gio/gio.h>

/* The host calls these on the main thread, with an index into the files. */
typedef struct
{
  void (*progress) (guint index, double fraction, gpointer data);
  void (*ended) (guint index, AnnealFileState state, const char *remark,
                 gpointer data);
  gpointer data;
  GCancellable *stop;
} AnnealFolderWatcher;

typedef struct
{
  const char *icon;
  int threads;

  /* Adds what is in the input folder to FILES.  It fails, even so, if they
     cannot be restored into the output folder, unless that is still empty. */
  gboolean (*list) (const AnnealFolderChoices *choices, GPtrArray *files,
                    GError **error);

  /* The picture INPUT, with the file RESULT as its result unless NULL. */
  AnnealSubject *(*open) (const char *input, const char *result,
                          GError **error);

  /* Restores those of FILES that are waiting, and keeps the main loop going.
   */
  gboolean (*run) (const GPtrArray *files, const AnnealRecipe *recipe,
                   const AnnealFolderWatcher *watcher, GError **error);
} AnnealFolderHost;

/* Closing it without a run fails with ANNEAL_ERROR_CANCELLED. */
gboolean anneal_folder_dialog_run (const AnnealFolderHost *host,
                                   GError **error);
