/* The list of a folder's files, with how each one stands. */
#pragma once

#include "ui/gtk/widgets.h"
#include "ui/model/folder-files.h"

/* Lives as long as its widget. */
typedef struct
{
  GtkWidget *widget, *view;
  GtkListStore *rows;
} AnnealFileList;

AnnealFileList *anneal_file_list_new (void (*chosen) (gpointer data),
                                      gpointer data);

/* Shows FILES, with their names from FOLDER on. */
void anneal_file_list_fill (const AnnealFileList *list, const GPtrArray *files,
                            const char *folder);
void anneal_file_list_update (const AnnealFileList *list, guint index,
                              const AnnealFolderFile *file);

/* The index of the chosen file, or -1. */
int anneal_file_list_chosen (const AnnealFileList *list);
void anneal_file_list_choose (const AnnealFileList *list, int index);
