#include "ui/gtk/toolbar.h"

#include "core/base/i18n.h"

static void
zoom_out (AnnealCanvas *canvas)
{
  anneal_canvas_step_zoom (canvas, -1);
}

static void
zoom_in (AnnealCanvas *canvas)
{
  anneal_canvas_step_zoom (canvas, 1);
}

static void
zoom_to_pixels (AnnealCanvas *canvas)
{
  anneal_canvas_zoom (canvas, 1);
}

static void
zoom_to_fit (AnnealCanvas *canvas)
{
  anneal_canvas_zoom (canvas, ANNEAL_FIT);
}

static void
on_compare_state (GtkWidget *button, int previous G_GNUC_UNUSED,
                  AnnealCanvas *canvas)
{
  anneal_canvas_compare (canvas, anneal_is_held_down (button));
}

static void
on_view (GtkWidget *button, const AnnealToolbar *self)
{
  if (anneal_mode_of (button) < 0)
    return;
  anneal_canvas_set_view (self->canvas, anneal_mode_of (button));
  self->view_changed (self->data);
}

static void
add_views (AnnealToolbar *self, AnnealView last)
{
  g_autofree char *removed = g_strdup_printf (
      _ ("Show what the filter takes away, amplified %d times. It should look "
         "like noise, not like the picture."),
      ANNEAL_REMOVED_GAIN);
  const char *const texts[][2] = {
    [ANNEAL_VIEW_RESULT] = { _ ("Result"), _ ("Show the result alone") },
    [ANNEAL_VIEW_SPLIT]
    = { _ ("Split"), _ ("Show the original and the result side by side; drag "
                        "the line between them") },
    [ANNEAL_VIEW_REMOVED] = { _ ("Removed"), removed },
    [ANNEAL_VIEW_FOUND]
    = { _ ("Found"), _ ("Show the original, with magenta on every pixel that "
                        "would be filled") },
  };
  GtkWidget *box = anneal_pack (self->widget, anneal_row_new (0), FALSE),
            *button = NULL;
  for (AnnealView view = 0; view <= last; view++)
    {
      self->views[view] = button
          = anneal_pack (box,
                         anneal_mode_button_new (button, texts[view][0],
                                                 texts[view][1], (int)view),
                         FALSE);
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button),
                                    view == self->canvas->view);
    }
  for (AnnealView view = 0; view <= last; view++)
    g_signal_connect (self->views[view], "toggled", G_CALLBACK (on_view),
                      self);
}

static void
add_zoom (AnnealToolbar *self)
{
  const struct
  {
    const char *icon, *name;
    void (*zoom) (AnnealCanvas *canvas);
  } buttons[] = {
    { GIMP_ICON_ZOOM_OUT, _ ("Zoom out"), zoom_out },
    { GIMP_ICON_ZOOM_IN, _ ("Zoom in"), zoom_in },
    { GIMP_ICON_ZOOM_ORIGINAL, _ ("Zoom to 100 %"), zoom_to_pixels },
    { GIMP_ICON_ZOOM_FIT_BEST, _ ("Show the whole picture"), zoom_to_fit },
  };
  GtkWidget *box = anneal_pack (self->widget, anneal_row_new (0), FALSE);
  for (gsize i = 0; i < G_N_ELEMENTS (buttons); i++)
    anneal_pack (box,
                 anneal_icon_button_new (buttons[i].icon, buttons[i].name,
                                         G_CALLBACK (buttons[i].zoom),
                                         self->canvas),
                 FALSE);
  self->zoom = anneal_pack (
      box,
      g_object_new (GTK_TYPE_LABEL, "name", "zoom", "width-chars", 7, NULL),
      FALSE);
  gtk_box_reorder_child (GTK_BOX (box), self->zoom, 1);
}

AnnealToolbar *
anneal_toolbar_new (AnnealCanvas *canvas, gboolean offers_found,
                    void (*view_changed) (gpointer data), gpointer data)
{
  AnnealToolbar *self = g_new (AnnealToolbar, 1);
  *self = (AnnealToolbar){ .widget = anneal_row_new (ANNEAL_SPACING),
                           .canvas = canvas,
                           .view_changed = view_changed,
                           .data = data };
  g_object_set_data_full (G_OBJECT (self->widget), "toolbar", self, g_free);
  add_views (self, offers_found ? ANNEAL_VIEW_FOUND : ANNEAL_VIEW_REMOVED);
  GtkWidget *compare = anneal_pack (
      self->widget, gtk_button_new_with_label (_ ("Hold to compare")), FALSE);
  gimp_help_set_help_data (
      compare,
      _ ("Shows the original while held. So do the right mouse button and the "
         "space bar on the preview."),
      NULL);
  g_signal_connect (compare, ANNEAL_STATE_SIGNAL,
                    G_CALLBACK (on_compare_state), canvas);
  self->progress = anneal_pack (self->widget, anneal_status_bar_new (), TRUE);
  g_object_set (self->progress, "ellipsize", PANGO_ELLIPSIZE_END,
                "width-request", 80, NULL);
  add_zoom (self);
  return self;
}

void
anneal_toolbar_choose_view (const AnnealToolbar *toolbar, AnnealView view)
{
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (toolbar->views[view]),
                                TRUE);
}

void
anneal_toolbar_show_status (const AnnealToolbar *toolbar, const char *text,
                            double fraction)
{
  g_object_set (toolbar->progress, "text", text, "fraction",
                CLAMP (fraction, 0, 1), NULL);
}

void
anneal_toolbar_show_zoom (const AnnealToolbar *toolbar)
{
  g_autofree char *text
      = g_strdup_printf ("%.3g %%", 100 * toolbar->canvas->viewport.scale);
  gtk_label_set_text (GTK_LABEL (toolbar->zoom), text);
}
