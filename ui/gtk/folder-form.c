#include "ui/gtk/folder-form.h"

#include "core/recipe/preset-store.h"

struct AnnealFolderForm
{
  AnnealFolderFormHost host;
  GPtrArray *jobs;
  GtkSizeGroup *labels;
  GtkWidget *rows, *input, *recursive, *output, *job, *recipe;
  gboolean is_typed; /* A folder has been edited, and not yet announced. */
  gboolean following;
};

static void
free_form (gpointer data)
{
  AnnealFolderForm *self = data;
  g_ptr_array_unref (self->jobs);
  g_object_unref (self->labels);
  g_free (self);
}

static void
show_recipe (const AnnealFolderForm *self, const AnnealRecipe *recipe)
{
  g_autofree char *text
      = anneal_recipe_to_string (recipe, ANNEAL_CHANGED_VALUES);
  gtk_entry_set_text (GTK_ENTRY (self->recipe), text);
}

static guint
chosen_job (const AnnealFolderForm *self)
{
  return (guint)gtk_combo_box_get_active (GTK_COMBO_BOX (self->job));
}

static gboolean
shows_job (const AnnealFolderForm *self, guint index)
{
  if (index >= self->jobs->len)
    return FALSE;
  const AnnealSavedPreset *job = self->jobs->pdata[index];
  g_autofree char *text
      = anneal_recipe_to_string (job->recipe, ANNEAL_CHANGED_VALUES);
  return g_str_equal (text, gtk_entry_get_text (GTK_ENTRY (self->recipe)));
}

static void
on_job (AnnealFolderForm *self)
{
  if (self->following || chosen_job (self) >= self->jobs->len)
    return;
  const AnnealSavedPreset *job = self->jobs->pdata[chosen_job (self)];
  self->following = TRUE;
  show_recipe (self, job->recipe);
  self->following = FALSE;
}

/* The list's last entry, after the jobs, is "Custom". */
static void
follow_recipe (AnnealFolderForm *self)
{
  if (self->following || shows_job (self, chosen_job (self)))
    return;
  guint index = 0;
  while (index < self->jobs->len && !shows_job (self, index))
    index++;
  self->following = TRUE;
  gtk_combo_box_set_active (GTK_COMBO_BOX (self->job), (int)index);
  self->following = FALSE;
}

static void
on_recipe (AnnealFolderForm *self)
{
  follow_recipe (self);
  self->host.recipe_changed (self->host.data);
}

static void
announce_folders (AnnealFolderForm *self)
{
  self->is_typed = FALSE;
  self->host.folders_changed (self->host.data);
}

static void
on_typed (AnnealFolderForm *self)
{
  self->is_typed = TRUE;
}

/* Listing at every key would walk all of "/" on the way to "/home". */
static gboolean
finish_typing (AnnealFolderForm *self)
{
  if (self->is_typed)
    announce_folders (self);
  return FALSE;
}

static void
show_folder (GtkWidget *entry, const char *folder)
{
  g_autofree char *shown = g_filename_display_name (folder);
  gtk_entry_set_text (GTK_ENTRY (entry), shown);
  gtk_editable_set_position (GTK_EDITABLE (entry), -1);
  g_object_set_data_full (G_OBJECT (entry), "folder", g_strdup (folder),
                          g_free);
}

/* A name that is not valid text cannot be read back from the entry. */
static char *
folder_in (GtkWidget *entry)
{
  const char *text = gtk_entry_get_text (GTK_ENTRY (entry)),
             *given = g_object_get_data (G_OBJECT (entry), "folder");
  g_autofree char *shown = g_filename_display_name (given);
  return g_str_equal (text, shown) ? g_strdup (given)
                                   : anneal_folder_from_text (text);
}

static void
on_browse (GtkWidget *entry)
{
  GtkWidget *dialog = gtk_file_chooser_dialog_new (
      _ ("Choose a folder"), GTK_WINDOW (gtk_widget_get_toplevel (entry)),
      GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _ ("_Cancel"),
      GTK_RESPONSE_CANCEL, _ ("_OK"), GTK_RESPONSE_OK, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (dialog);
  g_autofree char *current = folder_in (entry);
  if (g_file_test (current, G_FILE_TEST_IS_DIR))
    gtk_file_chooser_set_current_folder (chooser, current);
  g_autofree char *folder
      = gtk_dialog_run (GTK_DIALOG (dialog)) == GTK_RESPONSE_OK
            ? gtk_file_chooser_get_filename (chooser)
            : NULL;
  gtk_widget_destroy (dialog);
  if (!folder)
    return;
  show_folder (entry, folder);
  announce_folders (g_object_get_data (G_OBJECT (entry), "form"));
}

static GtkWidget *
add_row (const AnnealFolderForm *self, const char *label, const char *name,
         GtkWidget *control, const char *tooltip)
{
  GtkWidget *line = anneal_row_new (0);
  gtk_widget_set_name (anneal_pack (line, control, TRUE), name);
  gimp_help_set_help_data (control, tooltip, NULL);
  GtkWidget *row
      = anneal_pack (self->rows, anneal_row_new (ANNEAL_SPACING), FALSE);
  gtk_size_group_add_widget (
      self->labels,
      anneal_pack (row,
                   g_object_new (GTK_TYPE_LABEL, "label", label ? label : "",
                                 "xalign", 0.0, "mnemonic-widget", control,
                                 NULL),
                   FALSE));
  anneal_pack (row, line, TRUE);
  return control;
}

static GtkWidget *
add_folder (AnnealFolderForm *self, const char *label, const char *name,
            const char *tooltip, const char *folder)
{
  GtkWidget *entry = add_row (self, label, name, gtk_entry_new (), tooltip);
  anneal_pack (gtk_widget_get_parent (entry),
               anneal_icon_button_new (GIMP_ICON_DOCUMENT_OPEN,
                                       _ ("Choose a folder"),
                                       G_CALLBACK (on_browse), entry),
               FALSE);
  show_folder (entry, folder);
  g_object_set_data (G_OBJECT (entry), "form", self);
  g_object_connect (entry, "swapped-signal::changed", on_typed, self,
                    "swapped-signal::activate", announce_folders, self,
                    "swapped-signal::focus-out-event", finish_typing, self,
                    NULL);
  return entry;
}

static GtkWidget *
new_job_list (const GPtrArray *jobs)
{
  GtkWidget *list = gtk_combo_box_text_new ();
  for (guint i = 0; i < jobs->len; i++)
    gtk_combo_box_text_append_text (
        GTK_COMBO_BOX_TEXT (list),
        ((const AnnealSavedPreset *)jobs->pdata[i])->name);
  gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (list), _ ("Custom"));
  /* A long name must not widen the window. */
  anneal_keep_narrow (list);
  return list;
}

AnnealFolderForm *
anneal_folder_form_new (GtkWidget *box, const AnnealFolderChoices *choices,
                        GPtrArray *jobs, const AnnealFolderFormHost *host)
{
  AnnealFolderForm *self = g_new (AnnealFolderForm, 1);
  *self = (AnnealFolderForm){ .host = *host, .jobs = jobs };
  self->labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  self->rows = anneal_pack (box, anneal_column_new (ANNEAL_SPACING), FALSE);
  g_object_set_data_full (G_OBJECT (self->rows), "form", self, free_form);
  self->input
      = add_folder (self, _ ("Pictures in"), "input",
                    _ ("The originals are only read."), choices->input);
  self->recursive = add_row (
      self, NULL, "recursive",
      gtk_check_button_new_with_label (_ ("And in the folders within it")),
      NULL);
  self->output = add_folder (
      self, _ ("Save results in"), "output",
      _ ("It is made if need be. Each result keeps its name and format. No "
         "file is ever replaced, so a run that was stopped can simply be "
         "started again."),
      choices->output);
  self->job = add_row (self, _ ("What to do"), "job", new_job_list (jobs),
                       _ ("Common jobs, and the presets that you have saved "
                          "in the other dialogs"));
  self->recipe = add_row (self, _ ("Recipe"), "recipe", gtk_entry_new (),
                          _ ("Try settings on one picture, press Copy recipe "
                             "in that dialog, and paste them here."));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->recursive),
                                choices->recursive);
  show_recipe (self, choices->recipe);
  follow_recipe (self);
  g_signal_connect_swapped (self->recursive, "toggled",
                            G_CALLBACK (announce_folders), self);
  g_signal_connect_swapped (self->job, "changed", G_CALLBACK (on_job), self);
  g_signal_connect_swapped (self->recipe, "changed", G_CALLBACK (on_recipe),
                            self);
  return self;
}

gboolean
anneal_folder_form_read (const AnnealFolderForm *form,
                         AnnealFolderChoices *choices, GError **error)
{
  g_autoptr (AnnealRecipe) recipe = anneal_recipe_parse (
      gtk_entry_get_text (GTK_ENTRY (form->recipe)), error);
  const gboolean good
      = recipe && anneal_recipe_check_selection (recipe, NULL, error);
  anneal_folder_choices_clear (choices);
  *choices = (AnnealFolderChoices){ folder_in (form->input),
                                    folder_in (form->output),
                                    anneal_is_ticked (form->recursive),
                                    good ? g_steal_pointer (&recipe) : NULL };
  return good;
}
