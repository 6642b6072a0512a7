#include "ui/dialog.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "ui/help.h"
#include "ui/preset-bar.h"
#include "ui/preview.h"
#include "ui/renderer.h"
#include "ui/widgets.h"

#define LARGEST_WIDTH 1320
#define LARGEST_HEIGHT 860

/* Left for the window's frame and the desktop's panels. */
#define SCREEN_MARGIN 90

enum
{
  RESPONSE_RESET = 1,
  RESPONSE_LOST
};

typedef struct
{
  GtkWidget *window, *presets, *recipe, *new_layer;
  AnnealPanel *panel;
  AnnealPreview *preview;
  gboolean has_been_away;
  GError *lost;
} Dialog;

static void
on_changed (gpointer data)
{
  const Dialog *self = data;
  anneal_preview_set_recipe (self->preview, self->panel->recipe);
  g_autofree char *text
      = anneal_recipe_to_string (self->panel->recipe, ANNEAL_CHANGED_VALUES);
  gtk_entry_set_text (GTK_ENTRY (self->recipe), text);
  anneal_preset_bar_follow (self->presets);
}

static void
on_resolved (const AnnealRecipe *recipe, gpointer data)
{
  const Dialog *self = data;
  self->panel->show_resolved (self->panel, recipe);
}

static void
on_lost (const GError *error, gpointer data)
{
  Dialog *self = data;
  if (!self->lost)
    self->lost = g_error_copy (error);
  gtk_dialog_response (GTK_DIALOG (self->window), RESPONSE_LOST);
}

/* Nothing announces an edit, but to make one the user has to leave. */
static gboolean
on_focus (GtkWidget *window G_GNUC_UNUSED, GdkEventFocus *event, Dialog *self)
{
  if (event->in && self->has_been_away)
    anneal_preview_reload (self->preview);
  self->has_been_away = !event->in;
  return FALSE;
}

static void
on_copy (Dialog *self)
{
  GtkClipboard *clipboard
      = gtk_widget_get_clipboard (self->window, GDK_SELECTION_CLIPBOARD);
  gtk_clipboard_set_text (clipboard,
                          gtk_entry_get_text (GTK_ENTRY (self->recipe)), -1);
  /* A clipboard manager then keeps it after the plug-in has ended. */
  gtk_clipboard_store (clipboard);
}

static GtkWidget *
new_scroller (GtkWidget *child)
{
  GtkWidget *scroller = gtk_scrolled_window_new (NULL, NULL);
  GtkScrolledWindow *window = GTK_SCROLLED_WINDOW (scroller);
  gtk_scrolled_window_set_policy (window, GTK_POLICY_NEVER,
                                  GTK_POLICY_AUTOMATIC);
  gtk_scrolled_window_add_with_viewport (window, child);
  gtk_viewport_set_shadow_type (
      GTK_VIEWPORT (gtk_bin_get_child (GTK_BIN (scroller))), GTK_SHADOW_NONE);
  gtk_container_set_focus_vadjustment (
      GTK_CONTAINER (child), gtk_scrolled_window_get_vadjustment (window));
  return scroller;
}

static GtkWidget *
new_side (Dialog *self, const AnnealForm *form, const AnnealPresetStore *store)
{
  GtkWidget *side = gtk_vbox_new (FALSE, 2 * ANNEAL_SPACING);
  GtkWidget *top
      = anneal_pack (side, gtk_hbox_new (FALSE, 2 * ANNEAL_SPACING), FALSE);
  anneal_pack (top, anneal_preview_overview (self->preview), FALSE);
  GtkWidget *blurb = anneal_pack (top, anneal_paragraph_new (), TRUE);
  gtk_label_set_text (GTK_LABEL (blurb), _ (form->blurb));
  gimp_help_set_help_data (blurb, _ (form->help), NULL);

  self->presets = anneal_pack (
      side, anneal_preset_bar_new (form, self->panel, store->presets), FALSE);
  anneal_pack (side, new_scroller (self->panel->widget), TRUE);

  self->new_layer = anneal_pack (side,
                                 gtk_check_button_new_with_mnemonic (
                                     _ ("Put the result on a _new layer")),
                                 FALSE);
  gimp_help_set_help_data (
      self->new_layer,
      _ ("Leaves this layer as it is. The new one is named after the recipe."),
      NULL);
  GtkWidget *bottom
      = anneal_pack (side, gtk_hbox_new (FALSE, ANNEAL_SPACING), FALSE);
  self->recipe = anneal_pack (bottom,
                              g_object_new (GTK_TYPE_ENTRY, "name", "recipe",
                                            "editable", FALSE, "can-focus",
                                            FALSE, NULL),
                              TRUE);
  gimp_help_set_help_data (self->recipe,
                           _ ("These settings as a recipe, for a script or "
                              "the gimp-anneal command"),
                           NULL);
  GtkWidget *copy = anneal_pack (
      bottom, gtk_button_new_with_mnemonic (_ ("Cop_y recipe")), FALSE);
  gimp_help_set_help_data (copy, _ ("Puts the recipe on the clipboard"), NULL);
  g_signal_connect_swapped (copy, "clicked", G_CALLBACK (on_copy), self);
  return side;
}

static void
build (Dialog *self, const AnnealForm *form, const AnnealDialogHost *host,
       const AnnealPresetStore *store)
{
  g_autofree char *title = anneal_plain_title (form->title);
  g_autofree char *page
      = form->filter ? g_strconcat ("reference/", form->filter->name, NULL)
                     : g_strdup ("scans");
  self->window = gimp_dialog_new (title, "anneal", NULL, 0, anneal_help_show,
                                  page, _ ("_Reset"), RESPONSE_RESET,
                                  _ ("_Cancel"), GTK_RESPONSE_CANCEL,
                                  _ ("_OK"), GTK_RESPONSE_OK, NULL);
  GtkWindow *window = GTK_WINDOW (self->window);
  gtk_dialog_set_alternative_button_order (GTK_DIALOG (window), RESPONSE_RESET,
                                           GTK_RESPONSE_OK,
                                           GTK_RESPONSE_CANCEL, -1);
  gimp_window_set_transient (window);
  if (host->icon)
    gtk_window_set_icon_from_file (window, host->icon, NULL);
  GdkRectangle screen;
  gdk_screen_get_monitor_geometry (gtk_window_get_screen (window),
                                   MAX (gimp_monitor_number (), 0), &screen);
  gtk_window_set_default_size (
      window, MIN (screen.width - SCREEN_MARGIN, LARGEST_WIDTH),
      MIN (screen.height - SCREEN_MARGIN, LARGEST_HEIGHT));

  self->preview = anneal_preview_new (&(AnnealPreviewHost){
      host->open, host->open_data, host->threads,
      form->filter && form->filter->retouches, on_resolved, on_lost, self });
  self->panel = form->new_panel (form->filter);
  self->panel->changed = on_changed;
  self->panel->data = self;
  GtkWidget *body
      = anneal_pack (gtk_dialog_get_content_area (GTK_DIALOG (window)),
                     gtk_hbox_new (FALSE, 2 * ANNEAL_SPACING), TRUE);
  gtk_container_set_border_width (GTK_CONTAINER (body), 2 * ANNEAL_SPACING);
  anneal_pack (body, anneal_preview_widget (self->preview), TRUE);
  anneal_pack (body, new_side (self, form, store), FALSE);
  g_object_set (self->new_layer, "sensitive", host->offers_new_layer, "active",
                store->new_layer && host->offers_new_layer, NULL);
  anneal_assign_mnemonics (self->window);
  gtk_widget_show_all (body);
  g_object_connect (window, "signal::focus-in-event", on_focus, self,
                    "signal::focus-out-event", on_focus, self, NULL);
}

AnnealChoices
anneal_last_choices (const AnnealForm *form)
{
  g_autoptr (AnnealPresetStore) store = anneal_form_open_presets (form);
  if (store->notice)
    gimp_message (store->notice);
  return (AnnealChoices){ anneal_recipe_copy (store->last ? store->last
                                                          : form->defaults),
                          store->new_layer };
}

static void
remember (const Dialog *self, const AnnealForm *form,
          const AnnealChoices *choices)
{
  g_autoptr (AnnealPresetStore) store = anneal_form_open_presets (form);
  g_autoptr (GError) error = NULL;
  anneal_recipe_free (store->last);
  store->last = anneal_recipe_copy (choices->recipe);
  if (gtk_widget_is_sensitive (self->new_layer))
    store->new_layer = choices->new_layer;
  /* Of a file that is read-only, the user was told at the start. */
  if (!store->read_only
      && (!anneal_preset_store_save (store, &error) || store->notice))
    gimp_message (error ? error->message : store->notice);
}

gboolean
anneal_dialog_run (const AnnealForm *form, const AnnealDialogHost *host,
                   AnnealChoices *choices, GError **error)
{
  g_autoptr (AnnealPresetStore) store = anneal_form_open_presets (form);
  Dialog self = { 0 };
  build (&self, form, host, store);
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
    self.panel->set_recipe (self.panel, form->defaults);
  const gboolean accepted = response == GTK_RESPONSE_OK && !self.lost;
  /* Leaving a number field takes in what was typed there. */
  g_signal_handlers_disconnect_by_func (self.window, on_focus, &self);
  gtk_window_set_focus (GTK_WINDOW (self.window), NULL);
  if (accepted)
    {
      *choices = (AnnealChoices){ anneal_recipe_copy (self.panel->recipe),
                                  gtk_toggle_button_get_active (
                                      GTK_TOGGLE_BUTTON (self.new_layer)) };
      remember (&self, form, choices);
    }
  gtk_widget_hide (self.window);
  anneal_preview_free (self.preview);
  gtk_widget_destroy (self.window);
  anneal_renderers_finish ();

  if (self.lost)
    g_propagate_error (error, self.lost);
  else if (!accepted)
    anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
  return accepted;
}
