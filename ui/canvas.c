#include "ui/canvas.h"

#include "core/base/i18n.h"
#include "ui/surfaces.h"

#include <math.h>
#include <string.h>

#define BADGE_GAP 6
#define HANDLE_RADIUS 11

static void
clear_layer (AnnealLayer *layer)
{
  g_clear_pointer (&layer->frame, anneal_frame_unref);
  g_clear_pointer (&layer->surface, cairo_surface_destroy);
}

static void
clear_layers (AnnealCanvas *canvas)
{
  clear_layer (&canvas->before);
  clear_layer (&canvas->after);
  clear_layer (&canvas->removed);
}

static void
free_canvas (gpointer data)
{
  AnnealCanvas *canvas = data;
  clear_layers (canvas);
  g_clear_object (&canvas->transform);
  g_free (canvas);
}

static void
draw_layer (const AnnealCanvas *canvas, cairo_t *cr, const AnnealLayer *layer)
{
  if (!layer->frame || !layer->surface)
    return;
  const AnnealFrame *frame = layer->frame;
  const double scale = anneal_viewport_scale (&canvas->viewport);
  int x, y;
  anneal_viewport_origin (&canvas->viewport, &x, &y);
  cairo_save (cr);
  cairo_translate (cr, x + frame->rect.x * scale, y + frame->rect.y * scale);
  cairo_scale (cr, frame->factor * scale, frame->factor * scale);
  cairo_rectangle (cr, 0, 0, frame->image.width, frame->image.height);
  cairo_clip (cr);
  if (frame->format.alpha)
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
  cairo_set_source_surface (cr, layer->surface, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_NEAREST);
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

static gboolean
match (const AnnealFrame *a, const AnnealFrame *b)
{
  return a && b && a->factor == b->factor
         && memcmp (&a->rect, &b->rect, sizeof a->rect) == 0
         && a->image.channels == b->image.channels;
}

static gboolean
on_expose (GtkWidget *widget, GdkEventExpose *event G_GNUC_UNUSED,
           AnnealCanvas *canvas)
{
  if (canvas->view >= ANNEAL_VIEW_REMOVED && !canvas->removed.frame
      && match (canvas->before.frame, canvas->after.frame))
    canvas->removed = (AnnealLayer){
      anneal_frame_ref (canvas->after.frame),
      canvas->view == ANNEAL_VIEW_FOUND
          ? anneal_surface_tinted (canvas->before.frame, canvas->after.frame,
                                   canvas->transform)
          : anneal_surface_difference (canvas->before.frame,
                                       canvas->after.frame)
    };

  const int width = canvas->viewport.width, height = canvas->viewport.height;
  const double split
      = canvas->view == ANNEAL_VIEW_SPLIT ? round (canvas->split * width) : 0;
  cairo_t *cr = gdk_cairo_create (gtk_widget_get_window (widget));
  /* The original also stands in wherever no result has arrived yet. */
  draw_layer (canvas, cr, &canvas->before);
  if (canvas->comparing)
    draw_badge (canvas, cr, _ ("Before"), BADGE_GAP, 0);
  else
    {
      cairo_save (cr);
      cairo_rectangle (cr, split, 0, width - split, height);
      cairo_clip (cr);
      draw_layer (canvas, cr,
                  canvas->view >= ANNEAL_VIEW_REMOVED ? &canvas->removed
                                                      : &canvas->after);
      cairo_restore (cr);
      if (canvas->view == ANNEAL_VIEW_SPLIT)
        draw_split (canvas, cr, split);
      if (canvas->approximate)
        draw_badge (canvas, cr, _ ("Draft"), width - BADGE_GAP, 1);
    }
  cairo_destroy (cr);
  if (gtk_widget_has_focus (widget))
    gtk_paint_focus (gtk_widget_get_style (widget),
                     gtk_widget_get_window (widget), GTK_STATE_NORMAL, NULL,
                     widget, NULL, 0, 0, width, height);
  return TRUE;
}

static void
on_size (GtkWidget *widget G_GNUC_UNUSED, GtkAllocation *allocation,
         AnnealCanvas *canvas)
{
  if (allocation->width == canvas->viewport.width
      && allocation->height == canvas->viewport.height)
    return;
  canvas->viewport.width = allocation->width;
  canvas->viewport.height = allocation->height;
  anneal_canvas_centre (canvas, canvas->viewport.centre_x,
                        canvas->viewport.centre_y);
}

AnnealCanvas *
anneal_canvas_new (void (*moved) (gpointer data), gpointer data)
{
  AnnealCanvas *canvas = g_new (AnnealCanvas, 1);
  *canvas = (AnnealCanvas){ .widget = gtk_drawing_area_new (),
                            .view = ANNEAL_VIEW_SPLIT,
                            .split = 0.5,
                            .moved = moved,
                            .data = data };
  gtk_widget_set_name (canvas->widget, "preview");
  gtk_widget_set_size_request (canvas->widget, 320, 240);
  g_object_set_data_full (G_OBJECT (canvas->widget), "canvas", canvas,
                          free_canvas);
  g_signal_connect (canvas->widget, "expose-event", G_CALLBACK (on_expose),
                    canvas);
  g_signal_connect (canvas->widget, "size-allocate", G_CALLBACK (on_size),
                    canvas);
  return canvas;
}

void
anneal_canvas_set_subject (AnnealCanvas *canvas, const AnnealSubject *subject)
{
  AnnealViewport *viewport = &canvas->viewport;
  g_clear_object (&canvas->transform);
  canvas->transform = anneal_surface_transform (canvas->widget, subject);
  if (memcmp (&viewport->bounds, &subject->picture->bounds,
              sizeof viewport->bounds)
      == 0)
    return;
  clear_layers (canvas);
  viewport->bounds = subject->picture->bounds;
  const AnnealRect middle = anneal_rect_is_empty (subject->picture->selected)
                                ? viewport->bounds
                                : subject->picture->selected;
  anneal_viewport_centre (viewport, middle.x + middle.width / 2.0,
                          middle.y + middle.height / 2.0);
  gtk_widget_queue_draw (canvas->widget);
}

void
anneal_canvas_show (AnnealCanvas *canvas, const AnnealUpdate *update)
{
  AnnealLayer *layer = update->show == ANNEAL_SHOW_ORIGINAL ? &canvas->before
                                                            : &canvas->after;
  clear_layer (layer);
  *layer = (AnnealLayer){ anneal_frame_ref (update->frame),
                          anneal_surface_picture (update->frame,
                                                  canvas->transform) };
  if (layer == &canvas->after)
    {
      canvas->approximate = update->show == ANNEAL_SHOW_APPROXIMATE;
      clear_layer (&canvas->removed);
    }
  gtk_widget_queue_draw (canvas->widget);
}

void
anneal_canvas_set_view (AnnealCanvas *canvas, AnnealView view)
{
  canvas->view = view;
  clear_layer (&canvas->removed);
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
  gtk_widget_queue_draw (canvas->widget);
  canvas->moved (canvas->data);
}

void
anneal_canvas_zoom (AnnealCanvas *canvas, int zoom)
{
  AnnealViewport *viewport = &canvas->viewport;
  anneal_viewport_zoom (viewport, zoom, viewport->width / 2.0,
                        viewport->height / 2.0);
  anneal_canvas_centre (canvas, viewport->centre_x, viewport->centre_y);
}
