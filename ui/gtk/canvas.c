#include "ui/gtk/canvas.h"

#include "core/base/i18n.h"
#include "ui/gtk/surfaces.h"

#include <math.h>
#include <string.h>

#define BADGE_GAP 6
#define HANDLE_RADIUS 11
#define DASH 4

/* Takes SURFACE. */
static void
set_layer (AnnealLayer *layer, AnnealFrame *frame, cairo_surface_t *surface)
{
  anneal_frame_unref (layer->frame);
  cairo_surface_destroy (layer->surface);
  *layer = (AnnealLayer){ frame ? anneal_frame_ref (frame) : NULL, surface };
}

static void
clear_layers (AnnealCanvas *canvas)
{
  set_layer (&canvas->before, NULL, NULL);
  set_layer (&canvas->after, NULL, NULL);
  set_layer (&canvas->removed, NULL, NULL);
  set_layer (&canvas->found, NULL, NULL);
  g_clear_pointer (&canvas->outline, g_array_unref);
  canvas->approximate = FALSE;
}

static void
free_canvas (gpointer data)
{
  AnnealCanvas *canvas = data;
  clear_layers (canvas);
  g_clear_object (&canvas->transform);
  g_free (canvas->notice);
  g_free (canvas);
}

static void
draw_checks (cairo_t *cr)
{
  cairo_save (cr);
  cairo_identity_matrix (cr);
  cairo_pattern_t *checks
      = gimp_cairo_checkerboard_create (cr, GIMP_CHECK_SIZE, NULL, NULL);
  cairo_set_source (cr, checks);
  cairo_paint (cr);
  cairo_pattern_destroy (checks);
  cairo_restore (cr);
}

static void
draw_layer (const AnnealCanvas *canvas, cairo_t *cr, const AnnealLayer *layer)
{
  const AnnealFrame *frame = layer->frame;
  if (!frame)
    return;
  const double size = frame->factor * canvas->viewport.scale;
  const AnnealPosition corner = anneal_viewport_to_window (
      &canvas->viewport, frame->rect.x, frame->rect.y);
  cairo_save (cr);
  cairo_translate (cr, corner.x, corner.y);
  cairo_scale (cr, size, size);
  cairo_rectangle (cr, 0, 0, frame->image.width, frame->image.height);
  cairo_set_antialias (cr, CAIRO_ANTIALIAS_NONE);
  cairo_clip (cr);
  if (frame->format.alpha && layer != &canvas->found)
    draw_checks (cr);
  cairo_set_source_surface (cr, layer->surface, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_pattern_set_filter (cairo_get_source (cr), size < 1
                                                       ? CAIRO_FILTER_BILINEAR
                                                       : CAIRO_FILTER_NEAREST);
  cairo_paint (cr);
  cairo_restore (cr);
}

/* ALIGN is 0 to start the badge at X, and 1 to end it there. */
static void
draw_badge (const AnnealCanvas *canvas, cairo_t *cr, const char *text,
            double x, int align)
{
  PangoLayout *layout = gtk_widget_create_pango_layout (canvas->widget, text);
  int width, height;
  pango_layout_get_pixel_size (layout, &width, &height);
  x -= align * (width + 2 * BADGE_GAP);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.6);
  cairo_rectangle (cr, x, BADGE_GAP, width + 2 * BADGE_GAP,
                   height + BADGE_GAP);
  cairo_fill (cr);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_move_to (cr, x + BADGE_GAP, 1.5 * BADGE_GAP);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
  g_object_unref (layout);
}

static void
draw_split (const AnnealCanvas *canvas, cairo_t *cr, double x)
{
  const double middle = canvas->viewport.height / 2.0;
  cairo_rectangle (cr, x - 1, 0, 3, canvas->viewport.height);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.5);
  cairo_fill (cr);
  cairo_rectangle (cr, x, 0, 1, canvas->viewport.height);
  cairo_arc (cr, x + 0.5, middle, HANDLE_RADIUS, 0, 2 * G_PI);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_fill (cr);
  for (int side = -1; side <= 1; side += 2)
    {
      cairo_move_to (cr, x + 0.5 + 8 * side, middle);
      cairo_rel_line_to (cr, -5 * side, -4);
      cairo_rel_line_to (cr, 0, 8);
    }
  cairo_set_source_rgb (cr, 0.2, 0.2, 0.2);
  cairo_fill (cr);
  draw_badge (canvas, cr, _ ("Before"), x - BADGE_GAP, 1);
  draw_badge (canvas, cr, _ ("After"), x + 1 + BADGE_GAP, 0);
}

static void
draw_outline (const AnnealCanvas *canvas, cairo_t *cr)
{
  const double scale = canvas->viewport.scale;
  cairo_save (cr);
  for (guint i = 0; i < canvas->outline->len; i++)
    {
      const AnnealRect piece = g_array_index (canvas->outline, AnnealRect, i);
      const AnnealPosition start
          = anneal_viewport_to_window (&canvas->viewport, piece.x, piece.y);
      cairo_rectangle (cr, round (start.x), round (start.y),
                       ceil (piece.width * scale) + 1,
                       ceil (piece.height * scale) + 1);
    }
  /* Slanting stripes look like dashes, whichever way the outline runs. */
  cairo_pattern_t *stripes
      = cairo_pattern_create_linear (0.25, 0.25, DASH + 0.25, DASH + 0.25);
  for (int white = 0; white <= 1; white++)
    for (int end = 0; end <= 1; end++)
      cairo_pattern_add_color_stop_rgb (stripes, (white + end) / 2.0, white,
                                        white, white);
  cairo_pattern_set_extend (stripes, CAIRO_EXTEND_REPEAT);
  cairo_set_source (cr, stripes);
  cairo_fill (cr);
  cairo_pattern_destroy (stripes);
  cairo_restore (cr);
}

static void
draw_notice (const AnnealCanvas *canvas, cairo_t *cr)
{
  const AnnealViewport *viewport = &canvas->viewport;
  PangoLayout *layout
      = gtk_widget_create_pango_layout (canvas->widget, canvas->notice);
  pango_layout_set_width (layout, viewport->width * PANGO_SCALE / 2);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_alignment (layout, PANGO_ALIGN_CENTER);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.6);
  cairo_paint (cr);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_move_to (cr, viewport->width / 4.0, viewport->height * 0.45);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
  g_object_unref (layout);
}

static const AnnealLayer *
layer_in_view (AnnealCanvas *canvas)
{
  if (canvas->view != ANNEAL_VIEW_REMOVED)
    return canvas->view == ANNEAL_VIEW_FOUND ? &canvas->found : &canvas->after;
  g_autoptr (AnnealFrame) removed
      = canvas->removed.frame
            ? NULL
            : anneal_view_removed (canvas->before.frame, canvas->after.frame);
  if (removed)
    set_layer (&canvas->removed, removed,
               anneal_surface_picture (removed, NULL));
  return &canvas->removed;
}

static void
draw_view (AnnealCanvas *canvas, cairo_t *cr)
{
  const int width = canvas->viewport.width;
  const double split
      = canvas->view == ANNEAL_VIEW_SPLIT ? round (canvas->split * width) : 0;
  cairo_save (cr);
  cairo_rectangle (cr, split, 0, width - split, canvas->viewport.height);
  cairo_clip (cr);
  draw_layer (canvas, cr, layer_in_view (canvas));
  cairo_restore (cr);
  if (canvas->outline && canvas->shows_outline)
    draw_outline (canvas, cr);
  const AnnealCanvasTool *tool = canvas->tool (canvas->data);
  if (tool && tool->draw)
    tool->draw (cr, canvas->has_pointer ? &canvas->pointer : NULL, tool->data);
  if (canvas->view == ANNEAL_VIEW_SPLIT)
    draw_split (canvas, cr, split);
  if (canvas->approximate && canvas->view != ANNEAL_VIEW_FOUND)
    draw_badge (canvas, cr, _ ("Draft"), width - BADGE_GAP, 1);
}

static void
draw (GtkWidget *widget, cairo_t *cr, gpointer data)
{
  AnnealCanvas *canvas = data;
  /* The original also stands in wherever no result has arrived yet. */
  draw_layer (canvas, cr, &canvas->before);
  if (canvas->notice)
    draw_notice (canvas, cr);
  else if (canvas->comparing)
    draw_badge (canvas, cr, _ ("Before"), BADGE_GAP, 0);
  else
    draw_view (canvas, cr);
  if (gtk_widget_has_focus (widget))
    {
      cairo_rectangle (cr, 0.5, 0.5, canvas->viewport.width - 1,
                       canvas->viewport.height - 1);
      cairo_set_source_rgb (cr, 0.3, 0.55, 0.9);
      cairo_set_line_width (cr, 1);
      cairo_stroke (cr);
    }
}

static void
announce_move (AnnealCanvas *canvas)
{
  gtk_widget_queue_draw (canvas->widget);
  canvas->moved (canvas->data);
}

static void
on_size (GtkWidget *widget, GtkAllocation *allocation, AnnealCanvas *canvas)
{
  AnnealViewport *viewport = &canvas->viewport;
  const int density = gtk_widget_get_scale_factor (widget);
  if (allocation->width == viewport->width
      && allocation->height == viewport->height
      && density == viewport->density)
    return;
  viewport->density = density;
  anneal_viewport_resize (viewport, viewport->bounds, allocation->width,
                          allocation->height);
  announce_move (canvas);
}

AnnealCanvas *
anneal_canvas_new (void (*moved) (gpointer data),
                   const AnnealCanvasTool *(*tool) (gpointer data),
                   gpointer data)
{
  AnnealCanvas *canvas = g_new (AnnealCanvas, 1);
  *canvas
      = (AnnealCanvas){ .widget = anneal_drawing_new ("preview", draw, canvas),
                        .viewport = { .scale = 1 },
                        .split = 0.5,
                        .shows_outline = TRUE,
                        .moved = moved,
                        .tool = tool,
                        .data = data };
  gtk_widget_set_size_request (canvas->widget, 320, 240);
  g_object_set_data_full (G_OBJECT (canvas->widget), "canvas", canvas,
                          free_canvas);
  g_signal_connect (canvas->widget, "size-allocate", G_CALLBACK (on_size),
                    canvas);
  return canvas;
}

void
anneal_canvas_set_subject (AnnealCanvas *canvas, const AnnealSubject *subject)
{
  AnnealViewport *viewport = &canvas->viewport;
  const AnnealSource *picture = subject->picture;
  const AnnealRect selected
      = picture->selection ? picture->selected : (AnnealRect){ 0 };
  g_clear_object (&canvas->transform);
  canvas->transform = anneal_surface_transform (canvas->widget, subject);
  g_clear_pointer (&canvas->outline, g_array_unref);
  if (memcmp (&viewport->bounds, &picture->bounds, sizeof (AnnealRect)) != 0)
    {
      clear_layers (canvas);
      anneal_viewport_resize (viewport, picture->bounds, viewport->width,
                              viewport->height);
      anneal_viewport_centre (viewport, picture->bounds.width / 2.0,
                              picture->bounds.height / 2.0);
    }
  if (!anneal_rect_is_empty (selected)
      && memcmp (&canvas->selected, &selected, sizeof selected) != 0)
    anneal_viewport_reveal (viewport, selected);
  canvas->selected = selected;
  announce_move (canvas);
}

void
anneal_canvas_clear (AnnealCanvas *canvas)
{
  clear_layers (canvas);
  anneal_canvas_set_notice (canvas, NULL);
}

void
anneal_canvas_set_notice (AnnealCanvas *canvas, const char *notice)
{
  if (g_strcmp0 (notice, canvas->notice) != 0 || !canvas->before.frame)
    gtk_widget_queue_draw (canvas->widget);
  g_free (canvas->notice);
  canvas->notice = notice ? g_utf8_make_valid (notice, -1) : NULL;
}

void
anneal_canvas_show (AnnealCanvas *canvas, const AnnealUpdate *update)
{
  AnnealFrame *frame = update->frame;
  if (update->show == ANNEAL_SHOW_SELECTION)
    {
      g_clear_pointer (&canvas->outline, g_array_unref);
      canvas->outline = anneal_mask_outline (frame, canvas->viewport.bounds);
    }
  else if (update->show == ANNEAL_SHOW_FOUND)
    set_layer (&canvas->found, frame, anneal_surface_tint (frame));
  else if (update->show == ANNEAL_SHOW_ORIGINAL)
    set_layer (&canvas->before, frame,
               anneal_surface_picture (frame, canvas->transform));
  else
    {
      set_layer (&canvas->after, frame,
                 anneal_surface_picture (frame, canvas->transform));
      set_layer (&canvas->removed, NULL, NULL);
      canvas->approximate = update->show == ANNEAL_SHOW_APPROXIMATE;
    }
  gtk_widget_queue_draw (canvas->widget);
}

void
anneal_canvas_set_view (AnnealCanvas *canvas, AnnealView view)
{
  canvas->view = view;
  /* It is not kept up to date in the other views. */
  set_layer (&canvas->found, NULL, NULL);
  gtk_widget_queue_draw (canvas->widget);
}

void
anneal_canvas_compare (AnnealCanvas *canvas, gboolean comparing)
{
  canvas->comparing = comparing;
  gtk_widget_queue_draw (canvas->widget);
}

void
anneal_canvas_centre (AnnealCanvas *canvas, double x, double y)
{
  anneal_viewport_centre (&canvas->viewport, x, y);
  announce_move (canvas);
}

void
anneal_canvas_zoom_at (AnnealCanvas *canvas, double scale, double x, double y)
{
  anneal_viewport_zoom (&canvas->viewport, scale, x, y);
  announce_move (canvas);
}

void
anneal_canvas_zoom (AnnealCanvas *canvas, double scale)
{
  anneal_canvas_zoom_at (canvas, scale, canvas->viewport.width / 2.0,
                         canvas->viewport.height / 2.0);
}

void
anneal_canvas_step_zoom (AnnealCanvas *canvas, int step)
{
  anneal_canvas_zoom (canvas,
                      anneal_viewport_next_scale (&canvas->viewport, step));
}
