#include "ui/preview.h"

#include "core/base/i18n.h"
#include "ui/canvas-input.h"
#include "ui/overview.h"
#include "ui/surfaces.h"
#include "ui/widgets.h"

/* GIMP does not tell a plug-in when a picture is closed or resized. */
#define WATCH_MILLISECONDS 400

struct AnnealPreview
{
  AnnealPreviewHost host;
  GtkWidget *widget, *overview, *zoom_label, *progress;
  AnnealCanvas *canvas;
  AnnealRecipe *recipe;
  AnnealSubject *subject; /* The renderer owns it. */
  AnnealRenderer *renderer;
  guint watch;
};

static void
show_status (const AnnealPreview *self, const char *text, double fraction)
{
  gtk_progress_bar_set_text (GTK_PROGRESS_BAR (self->progress), text);
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (self->progress), fraction);
}

static void
on_update (const AnnealUpdate *update, gpointer data)
{
  const AnnealPreview *self = data;
  /* An outdated frame is still newer than the one on the screen. */
  if (update->frame)
    anneal_canvas_show (self->canvas, update);
  if (update->outdated)
    return;
  if (update->resolved)
    self->host.resolved (update->resolved, self->host.data);
  if (update->show == ANNEAL_SHOW_RESULT)
    show_status (self, _ ("Up to date"), 0);
  else if (update->show == ANNEAL_SHOW_ERROR)
    show_status (self, update->error->message, 0);
  else if (update->show == ANNEAL_SHOW_PROGRESS)
    {
      const AnnealProgress *progress = &update->progress;
      g_autofree char *text = g_strdup_printf (
          self->canvas->approximate ? _ ("Draft; iteration %d of %d")
                                    : _ ("Iteration %d of %d"),
          MIN (progress->iteration + 1, progress->iterations),
          progress->iterations);
      show_status (self, text, progress->fraction);
    }
}

static void
request (const AnnealPreview *self)
{
  const AnnealViewport *viewport = &self->canvas->viewport;
  const AnnealRect visible = anneal_viewport_visible (viewport);
  if (!self->renderer || !self->recipe || anneal_rect_is_empty (visible))
    return;
  show_status (self, _ ("Working…"), 0);
  anneal_renderer_request (self->renderer, self->recipe, visible,
                           anneal_viewport_factor (viewport));
}

static void
on_moved (gpointer data)
{
  const AnnealPreview *self = data;
  g_autofree char *zoom = g_strdup_printf (
      "%.3g %%", 100 * anneal_viewport_scale (&self->canvas->viewport));
  gtk_label_set_text (GTK_LABEL (self->zoom_label), zoom);
  gtk_widget_queue_draw (self->overview);
  request (self);
}

static gboolean
watch_subject (gpointer data)
{
  AnnealPreview *self = data;
  if (self->subject && !self->subject->is_current (self->subject))
    anneal_preview_reload (self);
  return G_SOURCE_CONTINUE;
}

static void
zoom_out (AnnealCanvas *canvas)
{
  anneal_canvas_zoom (canvas, canvas->viewport.zoom - 1);
}

static void
zoom_in (AnnealCanvas *canvas)
{
  anneal_canvas_zoom (canvas, canvas->viewport.zoom + 1);
}

static void
zoom_to_pixels (AnnealCanvas *canvas)
{
  anneal_canvas_zoom (canvas, 0);
}

static void
zoom_to_fit (AnnealCanvas *canvas)
{
  anneal_canvas_zoom (canvas, ANNEAL_LEAST_ZOOM);
}

static void
on_compare_state (GtkWidget *button, GtkStateType previous G_GNUC_UNUSED,
                  AnnealCanvas *canvas)
{
  anneal_canvas_compare (canvas,
                         gtk_widget_get_state (button) == GTK_STATE_ACTIVE);
}

static void
on_view (GtkToggleButton *button, AnnealCanvas *canvas)
{
  if (gtk_toggle_button_get_active (button))
    anneal_canvas_set_view (canvas, GPOINTER_TO_INT (g_object_get_data (
                                        G_OBJECT (button), "view")));
}

static void
add_view_buttons (GtkWidget *toolbar, AnnealCanvas *canvas, AnnealView last)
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
  GtkWidget *button = NULL;
  for (guint view = 0; view <= last; view++)
    {
      button = anneal_pack (toolbar,
                            gtk_radio_button_new_with_label_from_widget (
                                GTK_RADIO_BUTTON (button), texts[view][0]),
                            FALSE);
      g_object_set (button, "draw-indicator", FALSE, "active",
                    view == canvas->view, NULL);
      g_object_set_data (G_OBJECT (button), "view", GINT_TO_POINTER (view));
      gimp_help_set_help_data (button, texts[view][1], NULL);
      g_signal_connect (button, "toggled", G_CALLBACK (on_view), canvas);
    }
}

static GtkWidget *
new_toolbar (AnnealPreview *self)
{
  AnnealCanvas *canvas = self->canvas;
  GtkWidget *toolbar = gtk_hbox_new (FALSE, ANNEAL_SPACING);
  add_view_buttons (
      anneal_pack (toolbar, gtk_hbox_new (FALSE, 0), FALSE), canvas,
      self->host.retouches ? ANNEAL_VIEW_FOUND : ANNEAL_VIEW_REMOVED);
  GtkWidget *compare = anneal_pack (
      toolbar, gtk_button_new_with_label (_ ("Hold to compare")), FALSE);
  gimp_help_set_help_data (
      compare,
      _ ("Shows the original while held. So do the right mouse button and the "
         "space bar on the preview."),
      NULL);
  g_signal_connect (compare, "state-changed", G_CALLBACK (on_compare_state),
                    canvas);

  self->progress = anneal_pack (toolbar, gtk_progress_bar_new (), TRUE);
  gtk_progress_bar_set_ellipsize (GTK_PROGRESS_BAR (self->progress),
                                  PANGO_ELLIPSIZE_END);
  gtk_widget_set_size_request (self->progress, 120, -1);

  GtkWidget *zoom = anneal_pack (toolbar, gtk_hbox_new (FALSE, 0), FALSE);
  anneal_pack (zoom,
               anneal_icon_button_new (GIMP_ICON_ZOOM_OUT, _ ("Zoom out"),
                                       G_CALLBACK (zoom_out), canvas),
               FALSE);
  self->zoom_label = anneal_pack (
      zoom, g_object_new (GTK_TYPE_LABEL, "width-chars", 7, NULL), FALSE);
  anneal_pack (zoom,
               anneal_icon_button_new (GIMP_ICON_ZOOM_IN, _ ("Zoom in"),
                                       G_CALLBACK (zoom_in), canvas),
               FALSE);
  anneal_pack (zoom,
               anneal_icon_button_new (GIMP_ICON_ZOOM_ORIGINAL,
                                       _ ("Zoom to 100 %"),
                                       G_CALLBACK (zoom_to_pixels), canvas),
               FALSE);
  anneal_pack (zoom,
               anneal_icon_button_new (GIMP_ICON_ZOOM_FIT_BEST,
                                       _ ("Show the whole picture"),
                                       G_CALLBACK (zoom_to_fit), canvas),
               FALSE);
  return toolbar;
}

AnnealPreview *
anneal_preview_new (const AnnealPreviewHost *host)
{
  AnnealPreview *self = g_new0 (AnnealPreview, 1);
  self->host = *host;
  self->canvas = anneal_canvas_new (on_moved, self);
  anneal_canvas_listen (self->canvas);
  if (host->retouches)
    self->canvas->view = ANNEAL_VIEW_FOUND;
  self->overview = anneal_overview_new (self->canvas);
  self->widget = gtk_vbox_new (FALSE, ANNEAL_SPACING);
  GtkWidget *frame = anneal_pack (
      self->widget,
      g_object_new (GTK_TYPE_FRAME, "shadow-type", GTK_SHADOW_IN, NULL), TRUE);
  gtk_container_add (GTK_CONTAINER (frame), self->canvas->widget);
  anneal_pack (self->widget, new_toolbar (self), FALSE);
  self->watch = g_timeout_add (WATCH_MILLISECONDS, watch_subject, self);
  return self;
}

void
anneal_preview_free (AnnealPreview *preview)
{
  g_source_remove (preview->watch);
  g_clear_pointer (&preview->renderer, anneal_renderer_retire);
  anneal_recipe_free (preview->recipe);
  g_free (preview);
}

GtkWidget *
anneal_preview_widget (const AnnealPreview *preview)
{
  return preview->widget;
}

GtkWidget *
anneal_preview_overview (const AnnealPreview *preview)
{
  return preview->overview;
}

void
anneal_preview_set_recipe (AnnealPreview *preview, const AnnealRecipe *recipe)
{
  anneal_recipe_free (preview->recipe);
  preview->recipe = anneal_recipe_copy (recipe);
  /* The Found view shows what would be selected. */
  anneal_recipe_stop_selecting (preview->recipe);
  request (preview);
}

void
anneal_preview_reload (AnnealPreview *preview)
{
  g_autoptr (GError) error = NULL;
  g_clear_pointer (&preview->renderer, anneal_renderer_retire);
  preview->subject = preview->host.open (preview->host.open_data, &error);
  if (!preview->subject)
    {
      preview->host.lost (error, preview->host.data);
      return;
    }
  preview->renderer = anneal_renderer_new (
      preview->subject, preview->host.threads, on_update, preview);
  anneal_canvas_set_subject (preview->canvas, preview->subject);
  anneal_overview_set_thumbnail (preview->overview,
                                 preview->subject->thumbnail);
  on_moved (preview);
}
