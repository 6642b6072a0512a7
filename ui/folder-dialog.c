#include "ui/folder-dialog.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/recipe/preset-store.h"
#include "ui/help.h"
#include "ui/widgets.h"

#include <string.h>

#define WIDTH 560

static const AnnealPreset jobs[] = {
  { "noise", N_ ("Remove grain and noise"), ANNEAL_DEFAULT_RECIPE },
  { "dust", N_ ("Remove dust and scratches"), "dust" },
  { "scan", N_ ("Remove dust and grain, and sharpen"),
    "dust | restore | deblur" },
  { "page", N_ ("Remove a printer's screen"), "descreen | restore" },
  { "custom", N_ ("Custom"), NULL },
};

typedef struct
{
  GtkWidget *window, *input, *recursive, *output, *job, *recipe;
} Dialog;

static void
on_job (const Dialog *self)
{
  const char *recipe
      = jobs[gtk_combo_box_get_active (GTK_COMBO_BOX (self->job))].settings;
  if (recipe
      && strcmp (recipe, gtk_entry_get_text (GTK_ENTRY (self->recipe))) != 0)
    gtk_entry_set_text (GTK_ENTRY (self->recipe), recipe);
}

static void
on_recipe (const Dialog *self)
{
  int index = 0;
  while (jobs[index].settings
         && strcmp (jobs[index].settings,
                    gtk_entry_get_text (GTK_ENTRY (self->recipe)))
                != 0)
    index++;
  gtk_combo_box_set_active (GTK_COMBO_BOX (self->job), index);
}

static void
on_browse (GtkWidget *entry)
{
  GtkWidget *chooser = gtk_file_chooser_dialog_new (
      _ ("Choose a folder"), GTK_WINDOW (gtk_widget_get_toplevel (entry)),
      GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _ ("_Cancel"),
      GTK_RESPONSE_CANCEL, _ ("_OK"), GTK_RESPONSE_OK, NULL);
  g_autofree char *folder
      = gtk_dialog_run (GTK_DIALOG (chooser)) == GTK_RESPONSE_OK
            ? gtk_file_chooser_get_filename (GTK_FILE_CHOOSER (chooser))
            : NULL;
  g_autofree char *shown = folder ? g_filename_display_name (folder) : NULL;
  if (shown)
    gtk_entry_set_text (GTK_ENTRY (entry), shown);
  gtk_widget_destroy (chooser);
}

static GtkWidget *
add_row (GtkWidget *table, int row, const char *label, const char *name,
         GtkWidget *control, const char *tooltip)
{
  gtk_widget_set_name (control, name);
  gimp_help_set_help_data (control, tooltip, NULL);
  gimp_table_attach_aligned (GTK_TABLE (table), 0, row, label, 0, 0.5f,
                             control, 1, FALSE);
  return control;
}

static GtkWidget *
add_folder (GtkWidget *table, int row, const char *label, const char *name,
            const char *tooltip)
{
  GtkWidget *entry
      = add_row (table, row, label, name, gtk_entry_new (), tooltip);
  gtk_table_attach (GTK_TABLE (table),
                    anneal_icon_button_new (GIMP_ICON_DOCUMENT_OPEN,
                                            _ ("Choose a folder"),
                                            G_CALLBACK (on_browse), entry),
                    2, 3, row, row + 1, GTK_FILL, GTK_FILL, 0, 0);
  return entry;
}

/* Returns the box for its content. */
static GtkWidget *
new_window (GtkWidget **window)
{
  g_autofree char *title = anneal_plain_title (ANNEAL_FOLDER_TITLE);
  *window = gimp_dialog_new (title, "anneal-folder", NULL, 0, anneal_help_show,
                             "batch", NULL);
  gtk_window_set_default_size (GTK_WINDOW (*window), WIDTH, -1);
  gimp_window_set_transient (GTK_WINDOW (*window));
  GtkWidget *box
      = anneal_pack (gtk_dialog_get_content_area (GTK_DIALOG (*window)),
                     gtk_vbox_new (FALSE, 2 * ANNEAL_SPACING), TRUE);
  gtk_container_set_border_width (GTK_CONTAINER (box), 2 * ANNEAL_SPACING);
  return box;
}

static void
build (Dialog *self)
{
  GtkWidget *box = new_window (&self->window);
  gimp_dialog_add_buttons (GIMP_DIALOG (self->window), _ ("_Cancel"),
                           GTK_RESPONSE_CANCEL, _ ("_OK"), GTK_RESPONSE_OK,
                           NULL);
  GtkWidget *table = anneal_pack (
      box,
      g_object_new (GTK_TYPE_TABLE, "row-spacing", ANNEAL_SPACING,
                    "column-spacing", ANNEAL_SPACING, NULL),
      FALSE);
  self->input = add_folder (table, 0, _ ("Pictures in"), "input",
                            _ ("The originals are only read."));
  self->recursive = add_row (
      table, 1, NULL, "recursive",
      gtk_check_button_new_with_label (_ ("And in the folders within it")),
      NULL);
  self->output = add_folder (table, 2, _ ("Save results in"), "output",
                             _ ("It is made if need be."));
  self->job = add_row (table, 3, _ ("What to do"), "job",
                       gtk_combo_box_text_new (), NULL);
  self->recipe = add_row (table, 4, _ ("Recipe"), "recipe", gtk_entry_new (),
                          _ ("Try settings on one picture, press Copy recipe "
                             "in that dialog, and paste them here."));
  for (gsize i = 0; i < G_N_ELEMENTS (jobs); i++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (self->job),
                                    _ (jobs[i].label));
  g_signal_connect_swapped (self->job, "changed", G_CALLBACK (on_job), self);
  g_signal_connect_swapped (self->recipe, "changed", G_CALLBACK (on_recipe),
                            self);
  gtk_label_set_text (
      GTK_LABEL (anneal_pack (box, anneal_paragraph_new (), FALSE)),
      _ ("Each result keeps its name and format. No file is ever replaced, so "
         "a run that was stopped can simply be started again."));
  anneal_assign_mnemonics (self->window);
  gtk_widget_show_all (box);
}

static char *
folder_in (GtkWidget *entry)
{
  const char *text = gtk_entry_get_text (GTK_ENTRY (entry));
  char *folder = g_str_has_prefix (text, "~" G_DIR_SEPARATOR_S)
                     ? g_build_filename (g_get_home_dir (), text + 1, NULL)
                     : g_filename_from_utf8 (text, -1, NULL, NULL, NULL);
  return folder ? folder : g_strdup ("");
}

static gboolean
read_choices (const Dialog *self, AnnealFolderChoices *choices, GError **error)
{
  anneal_folder_choices_clear (choices);
  *choices = (AnnealFolderChoices){
    folder_in (self->input), folder_in (self->output),
    gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->recursive)), NULL
  };
  if (!g_file_test (choices->input, G_FILE_TEST_IS_DIR)
      || !g_path_is_absolute (choices->input)
      || !g_path_is_absolute (choices->output))
    return anneal_fail (
        error, ANNEAL_ERROR_ARGUMENT,
        _ ("Choose the folder of pictures, and another for the results."));
  choices->recipe = anneal_recipe_parse (
      gtk_entry_get_text (GTK_ENTRY (self->recipe)), error);
  return choices->recipe
         && anneal_recipe_check_selection (choices->recipe, NULL, error);
}

static gboolean
fits (const AnnealRecipe *recipe, gconstpointer unused G_GNUC_UNUSED)
{
  return anneal_recipe_check_selection (recipe, NULL, NULL);
}

static void
remember (AnnealPresetStore *store, const AnnealRecipe *recipe)
{
  g_autoptr (GError) error = NULL;
  anneal_recipe_free (store->last);
  store->last = anneal_recipe_copy (recipe);
  if ((!store->read_only && !anneal_preset_store_save (store, &error))
      || store->notice)
    gimp_message (error ? error->message : store->notice);
}

gboolean
anneal_folder_dialog_run (const char *icon, AnnealFolderCheck check,
                          AnnealFolderChoices *choices, GError **error)
{
  g_autofree char *path
      = g_build_filename (gimp_directory (), "anneal", "batch.ini", NULL);
  g_autoptr (AnnealPresetStore) store
      = anneal_preset_store_open (path, fits, NULL);
  g_autofree char *last
      = store->last
            ? anneal_recipe_to_string (store->last, ANNEAL_CHANGED_VALUES)
            : g_strdup (ANNEAL_DEFAULT_RECIPE);
  Dialog self;
  build (&self);
  gtk_window_set_icon_from_file (GTK_WINDOW (self.window), icon, NULL);
  gtk_entry_set_text (GTK_ENTRY (self.recipe), last);
  gboolean accepted = FALSE;
  while (!accepted
         && gimp_dialog_run (GIMP_DIALOG (self.window)) == GTK_RESPONSE_OK)
    {
      g_autoptr (GError) problem = NULL;
      accepted = read_choices (&self, choices, &problem)
                 && check (choices, &problem);
      if (problem)
        anneal_show_message (self.window, problem->message);
    }
  gtk_widget_destroy (self.window);
  gdk_flush ();
  if (accepted)
    remember (store, choices->recipe);
  return accepted
         || anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
}

void
anneal_folder_dialog_report (const char *summary, const char *details)
{
  GtkWidget *window, *box = new_window (&window);
  gimp_dialog_add_button (GIMP_DIALOG (window), _ ("_OK"), GTK_RESPONSE_OK);
  anneal_pack (box,
               g_object_new (GTK_TYPE_LABEL, "name", "summary", "label",
                             summary, "xalign", 0.0, NULL),
               FALSE);
  if (*details)
    {
      GtkWidget *view = g_object_new (
          GTK_TYPE_TEXT_VIEW, "editable", FALSE, "wrap-mode",
          GTK_WRAP_WORD_CHAR, "pixels-below-lines", ANNEAL_SPACING, NULL);
      g_autofree char *valid = g_utf8_make_valid (details, -1);
      gtk_text_buffer_set_text (
          gtk_text_view_get_buffer (GTK_TEXT_VIEW (view)), valid, -1);
      anneal_pack (box,
                   g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                 GTK_POLICY_NEVER, "vscrollbar-policy",
                                 GTK_POLICY_AUTOMATIC, "shadow-type",
                                 GTK_SHADOW_IN, "height-request", WIDTH / 2,
                                 "child", view, NULL),
                   TRUE);
    }
  gtk_widget_show_all (box);
  gimp_dialog_run (GIMP_DIALOG (window));
  gtk_widget_destroy (window);
}

void
anneal_folder_choices_clear (AnnealFolderChoices *choices)
{
  g_clear_pointer (&choices->input, g_free);
  g_clear_pointer (&choices->output, g_free);
  g_clear_pointer (&choices->recipe, anneal_recipe_free);
}
