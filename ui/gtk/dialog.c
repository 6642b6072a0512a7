#include "ui/gtk/dialog.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "ui/gtk/preset-bar.h"
#include "ui/gtk/preview.h"
#include "ui/model/renderer.h"

#define SIDE_WIDTH 400

enum
{
  RESPONSE_RESET = 1,
  RESPONSE_LOST
};

typedef struct
{
  const AnnealForm *form;
  GtkWidget *window, *presets, *recipe, *new_layer, *copy_measured;
  AnnealPanel *panel;
  AnnealPreview *preview;
  gboolean has_been_away;
  GError *lost;
  char *measured; /* The recipe as the preview last resolved it. */
} Dialog;

static void
on_changed (gpointer data)
{
  const Dialog *self = data;
  anneal_preview_set_recipe (self->preview, self->panel->recipe);
  g_autofree char *text
      = anneal_recipe_to_string (self->panel->recipe, ANNEAL_CHANGED_VALUES);
  gtk_label_set_text (GTK_LABEL (self->recipe), text);
  anneal_preset_bar_follow (self->presets);
  anneal_set_disabled (self->copy_measured,
                       _ ("Wait for the preview to measure the picture."));
}

static void
on_resolved (const AnnealRecipe *recipe, gpointer data)
{
  Dialog *self = data;
  self->panel->show_resolved (self->panel, recipe);
  g_free (self->measured);
  self->measured = anneal_recipe_to_string (recipe, ANNEAL_CHANGED_VALUES);
  anneal_set_disabled (self->copy_measured, NULL);
}

static void
on_lost (const GError *error, gpointer data)
{
  Dialog *self = data;
  if (!self->lost)
    self->lost = g_error_copy (error);
  gtk_dialog_response (GTK_DIALOG (self->window), RESPONSE_LOST);
}

/* Where a click has no other use, it picks without the button. */
static gboolean
wants_colour (gpointer data)
{
  const Dialog *self = data;
  const AnnealControl *colour = self->panel->colour;
  return colour
         && (!self->form->finds_dust || anneal_control_is_picking (colour));
}

static void
on_picked (int colour, gpointer data)
{
  const Dialog *self = data;
  anneal_control_take_colour (self->panel->colour, colour);
}

/* GIMP does not announce an edit to the picture.  But the user has to leave
   the dialog to make one, so it is read again on coming back. */
static gboolean
on_focus (GtkWidget *window G_GNUC_UNUSED, GdkEventFocus *event, Dialog *self)
{
  if (event->in && self->has_been_away)
    anneal_preview_reload (self->preview);
  self->has_been_away = !event->in;
  return FALSE;
}

static void
on_copy (GtkWidget *button, const Dialog *self)
{
  GtkClipboard *clipboard
      = gtk_widget_get_clipboard (self->window, GDK_SELECTION_CLIPBOARD);
  gtk_clipboard_set_text (clipboard,
                          button == self->copy_measured
                              ? self->measured
                              : gtk_label_get_text (GTK_LABEL (self->recipe)),
                          -1);
  /* A clipboard manager then keeps it after the plug-in has ended. */
  gtk_clipboard_store (clipboard);
}

static GtkWidget *
add_copy_button (Dialog *self, GtkWidget *box, const char *label,
                 const char *tooltip)
{
  GtkWidget *button
      = anneal_pack (box, gtk_button_new_with_mnemonic (label), FALSE);
  gimp_help_set_help_data (button, tooltip, NULL);
  g_signal_connect (button, "clicked", G_CALLBACK (on_copy), self);
  return button;
}

/* It has the preview's width, which most recipes fit on one line. */
static GtkWidget *
new_recipe_bar (Dialog *self)
{
  GtkWidget *bar = anneal_row_new (ANNEAL_SPACING);
  self->recipe = anneal_pack (bar, anneal_paragraph_new (), TRUE);
  g_object_set (self->recipe, "name", "recipe", "yalign", 0.5, NULL);
  gimp_label_set_attributes (GTK_LABEL (self->recipe), PANGO_ATTR_SCALE,
                             PANGO_SCALE_SMALL, -1);
  gimp_help_set_help_data (self->recipe,
                           _ ("These settings as a recipe, for a script or "
                              "the gimp-anneal command"),
                           NULL);
  add_copy_button (self, bar, _ ("Cop_y recipe"),
                   _ ("Puts the recipe on the clipboard"));
  self->copy_measured = add_copy_button (
      self, bar, _ ("Copy as measured"),
      _ ("Copies the recipe with this picture's numbers in place of Auto, so "
         "that a whole roll can be corrected alike"));
  return bar;
}

static GtkWidget *
new_scroller (GtkWidget *child)
{
  GtkWidget *scroller = gtk_scrolled_window_new (NULL, NULL);
  GtkScrolledWindow *window = GTK_SCROLLED_WINDOW (scroller);
  gtk_scrolled_window_set_policy (window, GTK_POLICY_NEVER,
                                  GTK_POLICY_AUTOMATIC);
  anneal_scroll (window, child);
  gtk_viewport_set_shadow_type (
      GTK_VIEWPORT (gtk_bin_get_child (GTK_BIN (scroller))), GTK_SHADOW_NONE);
  gtk_container_set_focus_vadjustment (
      GTK_CONTAINER (child), gtk_scrolled_window_get_vadjustment (window));
  return scroller;
}

static GtkWidget *
new_side (Dialog *self, const AnnealPresetStore *store)
{
  const AnnealForm *form = self->form;
  GtkWidget *side = anneal_column_new (ANNEAL_SPACING);
  GtkWidget *top
      = anneal_pack (side, anneal_row_new (2 * ANNEAL_SPACING), FALSE);
  anneal_pack (top, anneal_preview_add_overview (self->preview), FALSE);
  GtkWidget *blurb = anneal_pack (top, anneal_paragraph_new (), TRUE);
  gtk_label_set_text (GTK_LABEL (blurb), _ (form->blurb));
  gimp_help_set_help_data (blurb, _ (form->help), NULL);

  self->presets = anneal_pack (
      side, anneal_preset_bar_new (form, self->panel, store->presets), FALSE);
  gtk_widget_set_size_request (self->presets, SIDE_WIDTH, -1);
  anneal_pack (side, new_scroller (self->panel->widget), TRUE);

  self->new_layer = anneal_pack (side,
                                 gtk_check_button_new_with_mnemonic (
                                     _ ("Put the result on a _new layer")),
                                 FALSE);
  gimp_help_set_help_data (
      self->new_layer,
      _ ("Leaves this layer as it is. The new one is named after the recipe."),
      NULL);
  return side;
}

static void
build (Dialog *self, const AnnealDialogHost *host,
       const AnnealPresetStore *store)
{
  const AnnealForm *form = self->form;
  g_autofree char *page
      = form->filter ? g_strconcat ("reference/", form->filter->name, NULL)
                     : g_strdup ("scans");
  GtkWidget *body, *window = self->window
                   = anneal_window_new (form->title, page, host->icon, &body);
  gimp_dialog_add_buttons (GIMP_DIALOG (window), _ ("_Reset"), RESPONSE_RESET,
                           _ ("_Cancel"), GTK_RESPONSE_CANCEL, _ ("_OK"),
                           GTK_RESPONSE_OK, NULL);
  gimp_dialog_set_alternative_button_order (GTK_DIALOG (window),
                                            RESPONSE_RESET, GTK_RESPONSE_OK,
                                            GTK_RESPONSE_CANCEL, -1);

  self->preview = anneal_preview_new (
      &(AnnealPreviewHost){ .open = host->open,
                            .open_data = host->open_data,
                            .threads = host->threads,
                            .view = form->view,
                            .finds_dust = form->finds_dust,
                            .resolved = on_resolved,
                            .lost = on_lost,
                            .wants_colour = wants_colour,
                            .picked = on_picked,
                            .data = self });
  self->panel = form->filter ? anneal_filter_panel_new (form->filter)
                             : anneal_scan_panel_new ();
  self->panel->changed = on_changed;
  self->panel->data = self;
  GtkWidget *left
      = anneal_pack (body, anneal_column_new (ANNEAL_SPACING), TRUE);
  anneal_pack (left, anneal_preview_widget (self->preview), TRUE);
  anneal_pack (left, new_recipe_bar (self), FALSE);
  anneal_pack (body, new_side (self, store), FALSE);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->new_layer),
                                store->new_layer && host->offers_new_layer);
  if (!host->offers_new_layer)
    anneal_set_disabled (self->new_layer,
                         _ ("To use it, filter a single layer: not a mask, a "
                            "channel, a floating selection or a stack."));
  anneal_assign_mnemonics (self->window);
  gtk_widget_show_all (body);
  g_object_connect (window, "signal::focus-in-event", on_focus, self,
                    "signal::focus-out-event", on_focus, self,
                    "swapped-signal::key-press-event", anneal_preview_take_key,
                    self->preview, NULL);
}

AnnealChoices
anneal_last_choices (const AnnealForm *form)
{
  g_autoptr (AnnealPresetStore) store
      = anneal_form_open_presets (form, gimp_directory ());
  if (store->notice)
    gimp_message (store->notice);
  return (AnnealChoices){ anneal_recipe_copy (store->last ? store->last
                                                          : form->unattended),
                          store->last && store->new_layer, NULL };
}

static void
remember (const Dialog *self, const AnnealChoices *choices)
{
  g_autoptr (AnnealPresetStore) store
      = anneal_form_open_presets (self->form, gimp_directory ());
  g_autoptr (GError) error = NULL;
  anneal_recipe_free (store->last);
  store->last = anneal_recipe_copy (choices->recipe);
  if (gtk_widget_is_sensitive (self->new_layer))
    store->new_layer = choices->new_layer;
  /* If the file must not be written, the user was told so on opening. */
  if (!store->read_only
      && (!anneal_preset_store_save (store, &error) || store->notice))
    gimp_message (error ? error->message : store->notice);
}

gboolean
anneal_dialog_run (const AnnealForm *form, const AnnealDialogHost *host,
                   AnnealChoices *choices, GError **error)
{
  g_autoptr (AnnealPresetStore) store
      = anneal_form_open_presets (form, gimp_directory ());
  Dialog self = { .form = form };
  build (&self, host, store);
  self.panel->set_recipe (self.panel,
                          store->last ? store->last : form->defaults);
  gtk_widget_show (self.window);
  gtk_widget_child_focus (self.presets, GTK_DIR_TAB_FORWARD);
  anneal_preview_reload (self.preview);
  if (store->notice)
    anneal_show_message (self.window, store->notice);

  int response = RESPONSE_RESET;
  while (!self.lost
         && (response = gimp_dialog_run (GIMP_DIALOG (self.window)))
                == RESPONSE_RESET)
    {
      anneal_preview_clear_strokes (self.preview);
      self.panel->set_recipe (self.panel, form->defaults);
    }
  const gboolean accepted = response == GTK_RESPONSE_OK && !self.lost;
  /* Leaving a number field takes in what was typed there. */
  g_signal_handlers_disconnect_by_func (self.window, on_focus, &self);
  gtk_window_set_focus (GTK_WINDOW (self.window), NULL);
  if (accepted)
    {
      *choices
          = (AnnealChoices){ anneal_recipe_copy (self.panel->recipe),
                             anneal_is_ticked (self.new_layer),
                             anneal_preview_final_strokes (self.preview) };
      remember (&self, choices);
    }
  gtk_widget_hide (self.window);
  anneal_preview_free (self.preview);
  gtk_widget_destroy (self.window);
  anneal_renderers_finish ();
  g_free (self.measured);

  if (self.lost)
    g_propagate_error (error, self.lost);
  else if (!accepted)
    anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
  return accepted;
}
