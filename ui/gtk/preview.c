#include "ui/gtk/preview.h"

#include "core/base/i18n.h"
#include "ui/gtk/brush-bar.h"
#include "ui/gtk/canvas-input.h"
#include "ui/gtk/overview.h"
#include "ui/gtk/toolbar.h"

#include <string.h>

/* GIMP does not tell a plug-in when a picture is closed or resized. */
#define WATCH_MILLISECONDS 400

struct AnnealPreview
{
  AnnealPreviewHost host;
  GtkWidget *widget, *overview, *selection_bar, *selection_notice;
  AnnealCanvas *canvas;
  AnnealToolbar *toolbar;
  AnnealBrushBar *brush_bar; /* NULL unless the host finds dust. */
  AnnealCanvasTool picker;
  AnnealRecipe *recipe;
  AnnealSubject *subject; /* The renderer owns it. */
  AnnealRenderer *renderer;
  guint watch;
};

static void
show_progress (const AnnealPreview *self, const AnnealProgress *progress)
{
  g_autofree char *text = g_strdup_printf (
      self->canvas->approximate ? _ ("Draft; iteration %d of %d")
                                : _ ("Iteration %d of %d"),
      MIN (progress->iteration + 1, progress->iterations),
      progress->iterations);
  anneal_toolbar_show_status (self->toolbar, text, progress->fraction);
}

/* Returns whether that has changed the strokes. */
static gboolean
show_finds (const AnnealPreview *self, AnnealFinds *finds)
{
  const AnnealSource *picture = self->subject->picture;
  const gboolean has_changed = anneal_brush_set_finds (
      anneal_brush_bar_brush (self->brush_bar), finds,
      picture->selection ? picture->selected : picture->bounds);
  anneal_brush_bar_refresh (self->brush_bar);
  return has_changed;
}

static void
request (gpointer data)
{
  const AnnealPreview *self = data;
  const AnnealViewport *viewport = &self->canvas->viewport;
  const AnnealRect visible = anneal_viewport_visible (viewport);
  if (!self->renderer || !self->recipe || anneal_rect_is_empty (visible))
    return;
  anneal_canvas_set_notice (self->canvas, NULL);
  anneal_toolbar_show_status (self->toolbar, _ ("Working…"), 0);
  anneal_renderer_request (
      self->renderer,
      &(AnnealRequest){
          .recipe = self->recipe,
          .rect = visible,
          .strokes = self->brush_bar
                         ? anneal_brush_bar_brush (self->brush_bar)->strokes
                         : NULL,
          .factor = anneal_viewport_factor (viewport),
          .wants_found = self->canvas->view == ANNEAL_VIEW_FOUND });
}

static void
on_update (const AnnealUpdate *update, gpointer data)
{
  const AnnealPreview *self = data;
  /* An outdated frame is still newer than the one on the monitor. */
  if (update->frame)
    anneal_canvas_show (self->canvas, update);
  if (update->finds && show_finds (self, update->finds))
    {
      request (data);
      return;
    }
  if (update->outdated)
    return;
  if (update->resolved && self->host.resolved)
    self->host.resolved (update->resolved, self->host.data);
  if (update->show == ANNEAL_SHOW_RESULT)
    anneal_toolbar_show_status (self->toolbar, _ ("Up to date"), 0);
  else if (update->show == ANNEAL_SHOW_PROGRESS)
    show_progress (self, &update->progress);
  else if (update->show == ANNEAL_SHOW_ERROR)
    {
      anneal_toolbar_show_status (self->toolbar, update->error->message, 0);
      anneal_canvas_set_notice (self->canvas, update->error->message);
    }
}

static void
on_view (gpointer data)
{
  const AnnealPreview *self = data;
  if (self->canvas->view == ANNEAL_VIEW_FOUND)
    request (data);
}

static void
on_moved (gpointer data)
{
  const AnnealPreview *self = data;
  anneal_toolbar_show_zoom (self->toolbar);
  if (self->overview)
    gtk_widget_queue_draw (self->overview);
  request (data);
}

static const AnnealCanvasTool *
choose_tool (gpointer data)
{
  const AnnealPreview *self = data;
  if (self->host.wants_colour && self->host.wants_colour (self->host.data))
    return &self->picker;
  return self->brush_bar ? anneal_brush_bar_tool (self->brush_bar) : NULL;
}

static void
pick_colour (AnnealPosition at, gpointer data)
{
  const AnnealPreview *self = data;
  const AnnealFrame *original = self->canvas->before.frame;
  const int colour
      = original ? anneal_frame_colour_at (original, at.x, at.y) : 0;
  if (colour)
    self->host.picked (colour, self->host.data);
}

static gboolean
watch_subject (gpointer data)
{
  AnnealPreview *self = data;
  const AnnealSubject *subject = self->subject;
  if (subject && subject->is_current && !subject->is_current (subject))
    anneal_preview_reload (self);
  return G_SOURCE_CONTINUE;
}

static void
on_outline (GtkWidget *toggle, AnnealCanvas *canvas)
{
  canvas->shows_outline = anneal_is_ticked (toggle);
  gtk_widget_queue_draw (canvas->widget);
}

static void
add_selection_bar (AnnealPreview *self)
{
  GtkWidget *bar = self->selection_bar
      = anneal_pack (self->widget, anneal_row_new (ANNEAL_SPACING), FALSE);
  anneal_pack (
      bar,
      gtk_image_new_from_icon_name (GIMP_ICON_SELECTION, GTK_ICON_SIZE_MENU),
      FALSE);
  self->selection_notice = anneal_pack (
      bar,
      g_object_new (GTK_TYPE_LABEL, "name", "selection", "xalign", 0.0,
                    "ellipsize", PANGO_ELLIPSIZE_END, NULL),
      TRUE);
  gimp_label_set_attributes (GTK_LABEL (self->selection_notice),
                             PANGO_ATTR_WEIGHT, PANGO_WEIGHT_BOLD, -1);
  gimp_help_set_help_data (self->selection_notice,
                           _ ("To filter the whole layer, choose Select > "
                              "None in GIMP. This dialog can stay open."),
                           NULL);
  GtkWidget *toggle = anneal_pack (
      bar, gtk_check_button_new_with_label (_ ("Show its outline")), FALSE);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (toggle), TRUE);
  g_signal_connect (toggle, "toggled", G_CALLBACK (on_outline), self->canvas);
  anneal_set_shown (bar, FALSE);
}

static void
show_selection (const AnnealPreview *self)
{
  const AnnealSource *picture = self->subject->picture;
  gtk_label_set_text (
      GTK_LABEL (self->selection_notice),
      anneal_rect_is_empty (picture->selected)
          ? _ ("The selection misses this layer, so nothing will change.")
          : _ ("Only the selection will change."));
  anneal_set_shown (self->selection_bar, picture->selection != NULL);
  /* The canvas must know what room is left before it frames the selection. */
  gtk_container_check_resize (
      GTK_CONTAINER (gtk_widget_get_toplevel (self->widget)));
}

AnnealPreview *
anneal_preview_new (const AnnealPreviewHost *host)
{
  AnnealPreview *self = g_new0 (AnnealPreview, 1);
  self->host = *host;
  self->canvas = anneal_canvas_new (on_moved, choose_tool, self);
  self->canvas->view = host->view;
  self->canvas->viewport.fitted = host->fitted;
  self->picker = (AnnealCanvasTool){ .click = pick_colour, .data = self };
  anneal_canvas_listen (self->canvas);
  self->widget = anneal_column_new (ANNEAL_SPACING);
  add_selection_bar (self);
  if (host->finds_dust)
    self->brush_bar
        = anneal_brush_bar_new (self->widget, self->canvas, request, self);
  anneal_pack (self->widget,
               g_object_new (GTK_TYPE_FRAME, "shadow-type", GTK_SHADOW_IN,
                             "child", self->canvas->widget, NULL),
               TRUE);
  self->toolbar
      = anneal_toolbar_new (self->canvas, host->finds_dust, on_view, self);
  anneal_pack (self->widget, self->toolbar->widget, FALSE);
  self->watch = g_timeout_add (WATCH_MILLISECONDS, watch_subject, self);
  return self;
}

static void
let_go (AnnealPreview *self)
{
  g_clear_pointer (&self->renderer, anneal_renderer_retire);
  self->subject = NULL;
}

void
anneal_preview_free (AnnealPreview *preview)
{
  g_source_remove (preview->watch);
  let_go (preview);
  anneal_recipe_free (preview->recipe);
  g_free (preview);
}

GtkWidget *
anneal_preview_widget (const AnnealPreview *preview)
{
  return preview->widget;
}

GtkWidget *
anneal_preview_add_overview (AnnealPreview *preview)
{
  return preview->overview = anneal_overview_new (preview->canvas);
}

static void
offer_found (const AnnealPreview *self)
{
  g_autoptr (AnnealRecipe) found = anneal_recipe_for_found (self->recipe);
  anneal_set_disabled (
      self->toolbar->views[ANNEAL_VIEW_FOUND],
      found ? NULL : _ ("To use it, tick \"Remove dust and scratches\"."));
  anneal_brush_bar_show (self->brush_bar, found != NULL);
  if (!found && self->canvas->view == ANNEAL_VIEW_FOUND)
    anneal_toolbar_choose_view (self->toolbar, ANNEAL_VIEW_SPLIT);
}

void
anneal_preview_set_recipe (AnnealPreview *preview, const AnnealRecipe *recipe)
{
  anneal_recipe_free (preview->recipe);
  preview->recipe = anneal_recipe_copy (recipe);
  if (preview->host.finds_dust)
    offer_found (preview);
  request (preview);
}

void
anneal_preview_reload (AnnealPreview *preview)
{
  g_autoptr (GError) error = NULL;
  let_go (preview);
  preview->subject = preview->host.open (preview->host.open_data, &error);
  if (!preview->subject)
    {
      anneal_preview_close (preview, error->message);
      if (preview->host.lost)
        preview->host.lost (error, preview->host.data);
      return;
    }
  /* Strokes would land in the wrong places on a picture of another size. */
  if (preview->brush_bar
      && memcmp (&preview->canvas->viewport.bounds,
                 &preview->subject->picture->bounds, sizeof (AnnealRect))
             != 0)
    {
      anneal_brush_forget (anneal_brush_bar_brush (preview->brush_bar));
      anneal_brush_bar_refresh (preview->brush_bar);
    }
  show_selection (preview);
  preview->renderer = anneal_renderer_new (
      preview->subject, preview->host.threads, on_update, preview);
  if (preview->overview)
    anneal_overview_set_thumbnail (preview->overview,
                                   preview->subject->thumbnail);
  anneal_canvas_set_subject (preview->canvas, preview->subject);
}

void
anneal_preview_close (AnnealPreview *preview, const char *notice)
{
  let_go (preview);
  anneal_canvas_clear (preview->canvas);
  anneal_canvas_set_notice (preview->canvas, notice);
  anneal_toolbar_show_status (preview->toolbar, "", 0);
}

AnnealStrokes *
anneal_preview_final_strokes (const AnnealPreview *preview)
{
  return preview->brush_bar ? anneal_brush_final_strokes (
             anneal_brush_bar_brush (preview->brush_bar))
                            : NULL;
}

void
anneal_preview_clear_strokes (AnnealPreview *preview)
{
  if (!preview->brush_bar
      || !anneal_brush_clear (anneal_brush_bar_brush (preview->brush_bar)))
    return;
  anneal_brush_bar_refresh (preview->brush_bar);
  request (preview);
}

gboolean
anneal_preview_take_key (AnnealPreview *preview, const GdkEventKey *event)
{
  return preview->brush_bar
         && anneal_brush_bar_take_key (preview->brush_bar, event);
}
