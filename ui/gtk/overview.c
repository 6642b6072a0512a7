#include "ui/gtk/overview.h"

#include "core/base/i18n.h"

#include <math.h>

/* Where the thumbnail is drawn. */
static AnnealRect
find_place (GtkWidget *widget, const AnnealCanvas *canvas)
{
  GtkAllocation room;
  gtk_widget_get_allocation (widget, &room);
  const AnnealRect bounds = canvas->viewport.bounds;
  const double scale = fmin ((double)room.width / bounds.width,
                             (double)room.height / bounds.height);
  const int width = (int)ceil (bounds.width * scale),
            height = (int)ceil (bounds.height * scale);
  return (AnnealRect){ (room.width - width) / 2, (room.height - height) / 2,
                       width, height };
}

static void
draw (GtkWidget *widget, cairo_t *cr, gpointer data)
{
  const AnnealCanvas *canvas = data;
  const GdkPixbuf *thumbnail
      = g_object_get_data (G_OBJECT (widget), "thumbnail");
  if (anneal_rect_is_empty (canvas->viewport.bounds))
    return;
  const AnnealRect place = find_place (widget, canvas),
                   visible = anneal_viewport_visible (&canvas->viewport);
  const double scale = (double)place.width / canvas->viewport.bounds.width;
  cairo_translate (cr, place.x, place.y);
  cairo_save (cr);
  cairo_rectangle (cr, 0, 0, place.width, place.height);
  cairo_set_source_rgb (cr, 0.5, 0.5, 0.5);
  if (thumbnail)
    {
      cairo_scale (cr, (double)place.width / gdk_pixbuf_get_width (thumbnail),
                   (double)place.height / gdk_pixbuf_get_height (thumbnail));
      gdk_cairo_set_source_pixbuf (cr, thumbnail, 0, 0);
    }
  cairo_fill (cr);
  cairo_restore (cr);

  cairo_rectangle (cr, floor (visible.x * scale) + 0.5,
                   floor (visible.y * scale) + 0.5,
                   fmax (floor (visible.width * scale) - 1, 2),
                   fmax (floor (visible.height * scale) - 1, 2));
  cairo_set_source_rgba (cr, 0, 0, 0, 0.6);
  cairo_set_line_width (cr, 3);
  cairo_stroke_preserve (cr);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
}

static gboolean
on_pointer (GtkWidget *widget, GdkEvent *event, AnnealCanvas *canvas)
{
  const AnnealRect place = find_place (widget, canvas),
                   bounds = canvas->viewport.bounds;
  double x, y;
  if (!anneal_rect_is_empty (bounds) && gdk_event_get_coords (event, &x, &y))
    anneal_canvas_centre (canvas, (x - place.x) * bounds.width / place.width,
                          (y - place.y) * bounds.height / place.height);
  return TRUE;
}

GtkWidget *
anneal_overview_new (AnnealCanvas *canvas)
{
  GtkWidget *overview = anneal_drawing_new ("overview", draw, canvas);
  gtk_widget_set_size_request (overview, ANNEAL_THUMBNAIL_WIDTH,
                               ANNEAL_THUMBNAIL_HEIGHT);
  gtk_widget_add_events (overview,
                         GDK_BUTTON_PRESS_MASK | GDK_BUTTON1_MOTION_MASK);
  gimp_help_set_help_data (overview,
                           _ ("Click to show that part of the picture"), NULL);
  g_object_connect (overview, "signal::button-press-event", on_pointer, canvas,
                    "signal::motion-notify-event", on_pointer, canvas, NULL);
  return overview;
}

void
anneal_overview_set_thumbnail (GtkWidget *overview, GdkPixbuf *thumbnail)
{
  g_object_set_data_full (G_OBJECT (overview), "thumbnail",
                          thumbnail ? g_object_ref (thumbnail) : NULL,
                          g_object_unref);
  gtk_widget_queue_draw (overview);
}
