#include "ui/canvas-input.h"

#include <gdk/gdkkeysyms.h>
#include <math.h>

#define SPLIT_REACH 12
#define PAN_STEP 64
#define SPLIT_STEP 0.05

enum
{
  LEFT_BUTTON = 1,
  RIGHT_BUTTON = 3
};

static gboolean
is_near_split (const AnnealCanvas *canvas, double x)
{
  return canvas->view == ANNEAL_VIEW_SPLIT
         && fabs (x - canvas->split * canvas->viewport.width) <= SPLIT_REACH;
}

static void
move_split (AnnealCanvas *canvas, double split)
{
  canvas->split = CLAMP (split, 0, 1);
  gtk_widget_queue_draw (canvas->widget);
}

static void
pan (AnnealCanvas *canvas, double right, double down)
{
  const AnnealViewport *viewport = &canvas->viewport;
  const double scale = anneal_viewport_scale (viewport);
  anneal_canvas_centre (canvas, viewport->centre_x + right / scale,
                        viewport->centre_y + down / scale);
}

static gboolean
on_button (GtkWidget *widget G_GNUC_UNUSED, GdkEventButton *event,
           AnnealCanvas *canvas)
{
  const gboolean pressed = event->type != GDK_BUTTON_RELEASE;
  if (event->button == RIGHT_BUTTON)
    anneal_canvas_compare (canvas, pressed);
  canvas->dragging_split = pressed && event->button == LEFT_BUTTON
                           && is_near_split (canvas, event->x);
  canvas->pointer_x = event->x;
  canvas->pointer_y = event->y;
  return TRUE;
}

static gboolean
on_motion (GtkWidget *widget, GdkEventMotion *event, AnnealCanvas *canvas)
{
  if (canvas->dragging_split)
    move_split (canvas, event->x / canvas->viewport.width);
  else if (event->state & (GDK_BUTTON1_MASK | GDK_BUTTON2_MASK))
    pan (canvas, canvas->pointer_x - event->x, canvas->pointer_y - event->y);
  else
    {
      GdkCursor *cursor = gdk_cursor_new_for_display (
          gtk_widget_get_display (widget), is_near_split (canvas, event->x)
                                               ? GDK_SB_H_DOUBLE_ARROW
                                               : GDK_FLEUR);
      gdk_window_set_cursor (gtk_widget_get_window (widget), cursor);
      gdk_cursor_unref (cursor);
    }
  canvas->pointer_x = event->x;
  canvas->pointer_y = event->y;
  return TRUE;
}

static gboolean
on_scroll (GtkWidget *widget G_GNUC_UNUSED, GdkEventScroll *event,
           AnnealCanvas *canvas)
{
  if (event->direction != GDK_SCROLL_UP && event->direction != GDK_SCROLL_DOWN)
    return FALSE;
  anneal_viewport_zoom (&canvas->viewport,
                        canvas->viewport.zoom
                            + (event->direction == GDK_SCROLL_UP ? 1 : -1),
                        event->x, event->y);
  pan (canvas, 0, 0);
  return TRUE;
}

static gboolean
on_key_press (GtkWidget *widget G_GNUC_UNUSED, GdkEventKey *event,
              AnnealCanvas *canvas)
{
  const guint key = event->keyval;
  const int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
            down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
  const gboolean far = (event->state & GDK_CONTROL_MASK) != 0;
  if (right && (event->state & GDK_SHIFT_MASK))
    move_split (canvas, canvas->split + right * SPLIT_STEP);
  else if (right || down)
    pan (canvas, right * (far ? canvas->viewport.width : PAN_STEP),
         down * (far ? canvas->viewport.height : PAN_STEP));
  else if (key == GDK_KEY_plus || key == GDK_KEY_equal
           || key == GDK_KEY_KP_Add)
    anneal_canvas_zoom (canvas, canvas->viewport.zoom + 1);
  else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
    anneal_canvas_zoom (canvas, canvas->viewport.zoom - 1);
  else if (key == GDK_KEY_1 || key == GDK_KEY_0)
    anneal_canvas_zoom (canvas, key == GDK_KEY_1 ? 0 : ANNEAL_LEAST_ZOOM);
  else if (key == GDK_KEY_space)
    anneal_canvas_compare (canvas, TRUE);
  else
    return FALSE;
  return TRUE;
}

static gboolean
stop_comparing (GtkWidget *widget G_GNUC_UNUSED, GdkEvent *event,
                AnnealCanvas *canvas)
{
  if (event->type != GDK_KEY_RELEASE || event->key.keyval == GDK_KEY_space)
    anneal_canvas_compare (canvas, FALSE);
  return FALSE;
}

void
anneal_canvas_listen (AnnealCanvas *canvas)
{
  gtk_widget_set_can_focus (canvas->widget, TRUE);
  gtk_widget_add_events (canvas->widget,
                         GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK
                             | GDK_POINTER_MOTION_MASK | GDK_SCROLL_MASK);
  g_object_connect (canvas->widget, "signal::button-press-event", on_button,
                    canvas, "signal::button-release-event", on_button, canvas,
                    "signal::motion-notify-event", on_motion, canvas,
                    "signal::scroll-event", on_scroll, canvas,
                    "signal::key-press-event", on_key_press, canvas,
                    "signal::key-release-event", stop_comparing, canvas,
                    "signal::focus-out-event", stop_comparing, canvas, NULL);
}
