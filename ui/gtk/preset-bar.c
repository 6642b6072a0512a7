#include "ui/gtk/preset-bar.h"

#include "core/base/i18n.h"
#include "ui/gtk/widgets.h"

#include <string.h>

enum
{
  NAME,
  RECIPE,
  OWN,
  COLUMNS
};

typedef struct
{
  const AnnealForm *form;
  AnnealPanel *panel;
  GtkListStore *list; /* Its last row, "Custom", has no recipe. */
  GtkWidget *combo, *rename, *remove;
  gboolean following;
} Bar;

static void
add_entry (const Bar *bar, const char *name, const AnnealRecipe *recipe,
           gboolean own)
{
  g_autofree char *text
      = recipe ? anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES) : NULL;
  gtk_list_store_insert_with_values (bar->list, NULL, -1, NAME, name, RECIPE,
                                     text, OWN, own, -1);
}

static void
add_entries (const Bar *bar, const GPtrArray *presets, gboolean own)
{
  for (guint i = 0; i < presets->len; i++)
    {
      const AnnealSavedPreset *preset = presets->pdata[i];
      add_entry (bar, preset->name, preset->recipe, own);
    }
}

static void
fill (const Bar *bar, const GPtrArray *saved)
{
  gtk_list_store_clear (bar->list);
  add_entry (bar, _ ("Defaults"), bar->form->defaults, FALSE);
  add_entries (bar, bar->form->presets, FALSE);
  add_entries (bar, saved, TRUE);
  add_entry (bar, _ ("Custom"), NULL, FALSE);
}

static char *
get_chosen (const Bar *bar, int column)
{
  GtkTreeIter row;
  char *text = NULL;
  if (gtk_combo_box_get_active_iter (GTK_COMBO_BOX (bar->combo), &row))
    gtk_tree_model_get (GTK_TREE_MODEL (bar->list), &row, column, &text, -1);
  return text;
}

/* Chooses the last row whose COLUMN is TEXT, or else "Custom". */
static void
choose (Bar *bar, int column, const char *text)
{
  GtkTreeModel *model = GTK_TREE_MODEL (bar->list);
  int found = gtk_tree_model_iter_n_children (model, NULL) - 1, index = 0;
  GtkTreeIter row;
  for (gboolean more = gtk_tree_model_get_iter_first (model, &row); more;
       more = gtk_tree_model_iter_next (model, &row), index++)
    {
      g_autofree char *value = NULL;
      gtk_tree_model_get (model, &row, column, &value, -1);
      if (g_strcmp0 (value, text) == 0)
        found = index;
    }
  bar->following = TRUE;
  gtk_combo_box_set_active (GTK_COMBO_BOX (bar->combo), found);
  bar->following = FALSE;
}

static void
follow (Bar *bar)
{
  g_autofree char *current
      = anneal_recipe_to_string (bar->panel->recipe, ANNEAL_ALL_VALUES);
  g_autofree char *chosen = get_chosen (bar, RECIPE);
  if (g_strcmp0 (chosen, current) != 0)
    choose (bar, RECIPE, current);
}

static void
on_chosen (Bar *bar)
{
  GtkTreeIter row;
  gboolean own = FALSE;
  g_autofree char *text = NULL;
  if (gtk_combo_box_get_active_iter (GTK_COMBO_BOX (bar->combo), &row))
    gtk_tree_model_get (GTK_TREE_MODEL (bar->list), &row, RECIPE, &text, OWN,
                        &own, -1);
  const char *remedy
      = own ? NULL
            : _ ("To rename or delete a preset, choose one that you saved.");
  anneal_set_disabled (bar->rename, remedy);
  anneal_set_disabled (bar->remove, remedy);
  g_autoptr (AnnealRecipe) recipe
      = bar->following ? NULL : anneal_recipe_parse (text, NULL);
  if (recipe)
    bar->panel->set_recipe (bar->panel, recipe);
}

/* Asks QUESTION.  With NAME, it has a field for that, and changes it. */
static gboolean
ask (const Bar *bar, const char *question, const char *verb, char **name)
{
  GtkWidget *dialog = gtk_message_dialog_new (
      GTK_WINDOW (gtk_widget_get_toplevel (bar->combo)), GTK_DIALOG_MODAL,
      GTK_MESSAGE_QUESTION, GTK_BUTTONS_CANCEL, "%s", question);
  gtk_dialog_add_button (GTK_DIALOG (dialog), verb, GTK_RESPONSE_OK);
  gtk_dialog_set_default_response (GTK_DIALOG (dialog), GTK_RESPONSE_OK);
  GtkWidget *field = NULL;
  if (name)
    {
      field = g_object_new (GTK_TYPE_ENTRY, "text", *name ? *name : "",
                            "activates-default", TRUE, "visible", TRUE,
                            "max-length", 100, NULL);
      gtk_widget_grab_focus (anneal_pack (
          gtk_message_dialog_get_message_area (GTK_MESSAGE_DIALOG (dialog)),
          field, FALSE));
    }
  gboolean agreed;
  do
    {
      agreed = gtk_dialog_run (GTK_DIALOG (dialog)) == GTK_RESPONSE_OK;
      if (name)
        {
          g_free (*name);
          *name = g_strstrip (g_strdelimit (
              g_strdup (gtk_entry_get_text (GTK_ENTRY (field))), "\r\n", ' '));
        }
    }
  while (agreed && name && !**name);
  gtk_widget_destroy (dialog);
  return agreed;
}

/* Removes the preset OLD, saves the panel's recipe as NAME, or both. */
static void
change_presets (Bar *bar, const char *old, const char *name)
{
  g_autoptr (AnnealPresetStore) store
      = anneal_form_open_presets (bar->form, gimp_directory ());
  g_autofree char *question
      = name && g_strcmp0 (old, name) != 0
                && anneal_presets_find (store->presets, name)
            ? g_strdup_printf (_ ("Replace the preset \"%s\"?"), name)
            : NULL;
  if (question && !ask (bar, question, _ ("_Replace"), NULL))
    return;
  g_ptr_array_remove (store->presets,
                      anneal_presets_find (store->presets, old));
  if (name)
    anneal_presets_put (store->presets, name, bar->panel->recipe);

  g_autoptr (GError) error = NULL;
  if (anneal_preset_store_save (store, &error))
    {
      fill (bar, store->presets);
      choose (bar, NAME, name);
      follow (bar);
    }
  if (error || store->notice)
    anneal_show_message (bar->combo, error ? error->message : store->notice);
}

static void
on_save (Bar *bar)
{
  g_autofree char *name = NULL;
  if (ask (bar, _ ("Save these settings under the name:"), _ ("_Save"), &name))
    change_presets (bar, NULL, name);
}

static void
on_rename (Bar *bar)
{
  g_autofree char *old = get_chosen (bar, NAME), *name = g_strdup (old);
  if (ask (bar, _ ("Rename this preset to:"), _ ("_Rename"), &name))
    change_presets (bar, old, name);
}

static void
on_remove (Bar *bar)
{
  g_autofree char *name = get_chosen (bar, NAME);
  g_autofree char *question
      = g_strdup_printf (_ ("Delete the preset \"%s\"?"), name);
  if (ask (bar, question, _ ("_Delete"), NULL))
    change_presets (bar, name, NULL);
}

GtkWidget *
anneal_preset_bar_new (const AnnealForm *form, AnnealPanel *panel,
                       GPtrArray *saved)
{
  Bar *bar = g_new (Bar, 1);
  *bar = (Bar){ .form = form,
                .panel = panel,
                .list = gtk_list_store_new (COLUMNS, G_TYPE_STRING,
                                            G_TYPE_STRING, G_TYPE_BOOLEAN) };
  bar->combo = gtk_combo_box_new_with_model (GTK_TREE_MODEL (bar->list));
  g_object_unref (bar->list);
  GtkCellRenderer *cell = g_object_new (
      GTK_TYPE_CELL_RENDERER_TEXT, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_cell_layout_pack_start (GTK_CELL_LAYOUT (bar->combo), cell, TRUE);
  gtk_cell_layout_set_attributes (GTK_CELL_LAYOUT (bar->combo), cell, "text",
                                  NAME, NULL);
  gtk_widget_set_name (bar->combo, "preset");
  gimp_help_set_help_data (
      bar->combo, _ ("Settings for common jobs, and those you have saved"),
      NULL);

  GtkWidget *box = anneal_row_new (0);
  g_object_set_data_full (G_OBJECT (box), "bar", bar, g_free);
  anneal_pack (box,
               g_object_new (GTK_TYPE_LABEL, "label", _ ("_Preset"),
                             "use-underline", TRUE, "mnemonic-widget",
                             bar->combo, NULL),
               FALSE);
  gtk_box_pack_start (GTK_BOX (box), bar->combo, TRUE, TRUE, ANNEAL_SPACING);
  anneal_pack (box,
               anneal_icon_button_new (GIMP_ICON_DOCUMENT_SAVE,
                                       _ ("Save as a preset"),
                                       G_CALLBACK (on_save), bar),
               FALSE);
  bar->rename = anneal_pack (
      box,
      anneal_icon_button_new (GIMP_ICON_EDIT, _ ("Rename this preset"),
                              G_CALLBACK (on_rename), bar),
      FALSE);
  bar->remove = anneal_pack (
      box,
      anneal_icon_button_new (GIMP_ICON_EDIT_DELETE, _ ("Delete this preset"),
                              G_CALLBACK (on_remove), bar),
      FALSE);
  fill (bar, saved);
  g_signal_connect_swapped (bar->combo, "changed", G_CALLBACK (on_chosen),
                            bar);
  return box;
}

void
anneal_preset_bar_follow (GtkWidget *bar)
{
  follow (g_object_get_data (G_OBJECT (bar), "bar"));
}
