#include "ui/gtk/canvas-input.h"

#include <gdk/gdkkeysyms.h>
#include <math.h>

#define SPLIT_REACH 12
#define PAN_STEP 64
#define SPLIT_STEP 0.05

/* A hand that clicks may move the pointer this far. */
#define CLICK_SLACK 3

enum
{
  LEFT_BUTTON = 1,
  MIDDLE_BUTTON,
  RIGHT_BUTTON
};

typedef enum
{
  HOVERING,
  PRESSED, /* It may yet be a click. */
  PANNING,
  PAINTING,
  SPLITTING
} Gesture;

typedef struct
{
  AnnealCanvas *canvas;
  const AnnealCanvasTool *painter; /* While painting. */
  Gesture gesture;
  AnnealPosition anchor; /* Where the pointer last had an effect. */
} Input;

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
  anneal_canvas_centre (canvas, viewport->centre.x + right / viewport->scale,
                        viewport->centre.y + down / viewport->scale);
}

static AnnealPosition
in_picture (const Input *input, AnnealPosition at)
{
  const AnnealViewport *viewport = &input->canvas->viewport;
  const double half_pixel = 0.5 / anneal_viewport_density (viewport);
  return anneal_viewport_to_picture (viewport, at.x + half_pixel,
                                     at.y + half_pixel);
}

static gboolean
on_press (GtkWidget *widget G_GNUC_UNUSED, GdkEventButton *event, Input *input)
{
  if (event->button == RIGHT_BUTTON)
    anneal_canvas_compare (input->canvas, TRUE);
  else if (event->type == GDK_BUTTON_PRESS && input->gesture == HOVERING)
    {
      input->gesture = event->button == MIDDLE_BUTTON            ? PANNING
                       : event->button != LEFT_BUTTON            ? HOVERING
                       : is_near_split (input->canvas, event->x) ? SPLITTING
                                                                 : PRESSED;
      input->anchor = (AnnealPosition){ event->x, event->y };
    }
  return TRUE;
}

static const AnnealCanvasTool *
tool_of (const Input *input)
{
  return input->canvas->tool (input->canvas->data);
}

static void
end_gesture (Input *input)
{
  if (input->gesture == PAINTING)
    input->painter->end (input->painter->data);
  input->gesture = HOVERING;
}

static gboolean
on_release (GtkWidget *widget G_GNUC_UNUSED, GdkEventButton *event,
            Input *input)
{
  const AnnealCanvasTool *tool = tool_of (input);
  if (event->button == RIGHT_BUTTON)
    {
      anneal_canvas_compare (input->canvas, FALSE);
      return TRUE;
    }
  if (input->gesture == PRESSED && tool)
    tool->click (in_picture (input, input->anchor), tool->data);
  end_gesture (input);
  return TRUE;
}

static void
choose_cursor (const Input *input, double x)
{
  GtkWidget *widget = input->canvas->widget;
  GdkCursor *cursor = gdk_cursor_new_for_display (
      gtk_widget_get_display (widget), is_near_split (input->canvas, x)
                                           ? GDK_SB_H_DOUBLE_ARROW
                                       : tool_of (input) ? GDK_CROSSHAIR
                                                         : GDK_FLEUR);
  gdk_window_set_cursor (gtk_widget_get_window (widget), cursor);
  anneal_cursor_unref (cursor);
}

static void
start_drag (Input *input, gboolean must_pan)
{
  const AnnealCanvasTool *tool = input->painter = tool_of (input);
  input->gesture
      = !must_pan && tool && tool->begin
                && tool->begin (in_picture (input, input->anchor), tool->data)
            ? PAINTING
            : PANNING;
}

static void
follow_pointer (const Input *input, gboolean is_inside, AnnealPosition at)
{
  const AnnealCanvasTool *tool = tool_of (input);
  input->canvas->has_pointer = is_inside;
  input->canvas->pointer = at;
  if (tool && tool->draw)
    gtk_widget_queue_draw (input->canvas->widget);
}

static gboolean
on_crossing (const Input *input, const GdkEventCrossing *event)
{
  follow_pointer (input, event->type == GDK_ENTER_NOTIFY,
                  (AnnealPosition){ event->x, event->y });
  return FALSE;
}

static gboolean
on_motion (GtkWidget *widget G_GNUC_UNUSED, GdkEventMotion *event,
           Input *input)
{
  AnnealCanvas *canvas = input->canvas;
  const double right = event->x - input->anchor.x,
               down = event->y - input->anchor.y;
  /* The release goes astray if another window takes the pointer. */
  if (!(event->state & (GDK_BUTTON1_MASK | GDK_BUTTON2_MASK)))
    end_gesture (input);
  if (input->gesture == PRESSED && hypot (right, down) > CLICK_SLACK)
    start_drag (input, (event->state & GDK_SHIFT_MASK) != 0);
  follow_pointer (input, TRUE, (AnnealPosition){ event->x, event->y });

  if (input->gesture == PAINTING)
    input->painter->drag (in_picture (input, canvas->pointer),
                          input->painter->data);
  else if (input->gesture == SPLITTING)
    move_split (canvas, event->x / canvas->viewport.width);
  else if (input->gesture == PANNING)
    {
      pan (canvas, -right, -down);
      input->anchor = (AnnealPosition){ event->x, event->y };
    }
  else if (input->gesture == HOVERING)
    choose_cursor (input, event->x);
  return TRUE;
}

static gboolean
on_scroll (GtkWidget *widget G_GNUC_UNUSED, GdkEventScroll *event,
           AnnealCanvas *canvas)
{
  if (event->direction != GDK_SCROLL_UP && event->direction != GDK_SCROLL_DOWN)
    return FALSE;
  anneal_canvas_zoom_at (
      canvas,
      anneal_viewport_next_scale (&canvas->viewport,
                                  event->direction == GDK_SCROLL_UP ? 1 : -1),
      event->x, event->y);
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
    anneal_canvas_step_zoom (canvas, 1);
  else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
    anneal_canvas_step_zoom (canvas, -1);
  else if (key == GDK_KEY_1 || key == GDK_KEY_0)
    anneal_canvas_zoom (canvas, key == GDK_KEY_1 ? 1 : ANNEAL_FIT);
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
  Input *input = g_new (Input, 1);
  *input = (Input){ .canvas = canvas };
  g_object_set_data_full (G_OBJECT (canvas->widget), "input", input, g_free);
  gtk_widget_set_can_focus (canvas->widget, TRUE);
  gtk_widget_add_events (canvas->widget,
                         GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK
                             | GDK_POINTER_MOTION_MASK | GDK_SCROLL_MASK
                             | GDK_ENTER_NOTIFY_MASK | GDK_LEAVE_NOTIFY_MASK);
  g_object_connect (canvas->widget, "signal::button-press-event", on_press,
                    input, "signal::button-release-event", on_release, input,
                    "signal::motion-notify-event", on_motion, input,
                    "swapped-signal::leave-notify-event", on_crossing, input,
                    "swapped-signal::enter-notify-event", on_crossing, input,
                    "signal::scroll-event", on_scroll, canvas,
                    "signal::key-press-event", on_key_press, canvas,
                    "signal::key-release-event", stop_comparing, canvas,
                    "signal::focus-out-event", stop_comparing, canvas, NULL);
}
