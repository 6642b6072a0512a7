#include "ui/gtk/file-list.h"

#include "core/base/i18n.h"

#include <string.h>

#define NAME_WIDTH 160
#define STATE_WIDTH 230

enum
{
  NAME,
  STATE,
  WEIGHT,
  COLUMNS
};

static void
add_column (GtkWidget *view, const char *title, int column, int width)
{
  GtkCellRenderer *cell
      = g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "wrap-width", width,
                      "wrap-mode", PANGO_WRAP_WORD_CHAR, "yalign", 0.0, NULL);
  GtkTreeViewColumn *added = gtk_tree_view_column_new_with_attributes (
      title, cell, "text", column, "weight", WEIGHT, NULL);
  gtk_tree_view_column_set_min_width (added, width + ANNEAL_SPACING);
  gtk_tree_view_append_column (GTK_TREE_VIEW (view), added);
}

AnnealFileList *
anneal_file_list_new (void (*chosen) (gpointer data), gpointer data)
{
  AnnealFileList *self = g_new (AnnealFileList, 1);
  self->rows
      = gtk_list_store_new (COLUMNS, G_TYPE_STRING, G_TYPE_STRING, G_TYPE_INT);
  self->view = g_object_new (GTK_TYPE_TREE_VIEW, "name", "files", "model",
                             self->rows, NULL);
  g_object_unref (self->rows);
  add_column (self->view, _ ("File"), NAME, NAME_WIDTH);
  add_column (self->view, _ ("State"), STATE, STATE_WIDTH);
  g_signal_connect_swapped (self->view, "cursor-changed", G_CALLBACK (chosen),
                            data);
  self->widget
      = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                      GTK_POLICY_NEVER, "vscrollbar-policy", GTK_POLICY_ALWAYS,
                      "shadow-type", GTK_SHADOW_IN, NULL);
  gtk_container_add (GTK_CONTAINER (self->widget), self->view);
  g_object_set_data_full (G_OBJECT (self->widget), "list", self, g_free);
  return self;
}

void
anneal_file_list_update (const AnnealFileList *list, guint index,
                         const AnnealFolderFile *file)
{
  g_autofree char *state = anneal_folder_file_describe (file);
  GtkTreeIter row;
  if (gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (list->rows), &row, NULL,
                                     (int)index))
    gtk_list_store_set (list->rows, &row, STATE, state, WEIGHT,
                        file->state == ANNEAL_FILE_FAILED
                            ? PANGO_WEIGHT_BOLD
                            : PANGO_WEIGHT_NORMAL,
                        -1);
}

void
anneal_file_list_fill (const AnnealFileList *list, const GPtrArray *files,
                       const char *folder)
{
  gtk_list_store_clear (list->rows);
  for (guint i = 0; i < files->len; i++)
    {
      const AnnealFolderFile *file = files->pdata[i];
      const char *within = file->input;
      if (g_str_has_prefix (within, folder) && within[strlen (folder)])
        within += strlen (folder);
      g_autofree char *name
          = g_filename_display_name (within + G_IS_DIR_SEPARATOR (*within));
      gtk_list_store_insert_with_values (list->rows, NULL, -1, NAME, name, -1);
      anneal_file_list_update (list, i, file);
    }
}

int
anneal_file_list_chosen (const AnnealFileList *list)
{
  GtkTreePath *path = NULL;
  gtk_tree_view_get_cursor (GTK_TREE_VIEW (list->view), &path, NULL);
  const int index = path ? gtk_tree_path_get_indices (path)[0] : -1;
  gtk_tree_path_free (path);
  return index;
}

void
anneal_file_list_choose (const AnnealFileList *list, int index)
{
  GtkTreePath *path = gtk_tree_path_new_from_indices (index, -1);
  gtk_tree_view_set_cursor (GTK_TREE_VIEW (list->view), path, NULL, FALSE);
  gtk_tree_path_free (path);
}
