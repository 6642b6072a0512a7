#include "ui/gtk/brush-bar.h"

#include "core/base/i18n.h"
#include "ui/gtk/brush-marks.h"

#include <gdk/gdkkeysyms.h>

/* The modes are the two kinds of stroke, and this. */
#define MOVE 2

struct AnnealBrushBar
{
  AnnealBrush *brush;
  AnnealCanvas *canvas;
  AnnealCanvasTool tool;
  int mode;
  GtkWidget *widget, *undo, *previous, *next, *count;
  void (*changed) (gpointer data);
  gpointer data;
};

void
anneal_brush_bar_refresh (const AnnealBrushBar *bar)
{
  const AnnealBrush *brush = bar->brush;
  g_autofree char *count = brush->finds ? anneal_brush_count (brush) : NULL;
  gtk_label_set_text (GTK_LABEL (bar->count), count ? count : "");
  anneal_set_disabled (
      bar->undo, brush->earlier->len + brush->waiting->len > 0
                     ? NULL
                     : _ ("To undo a stroke, make one in the preview first."));
  const char *remedy
      = brush->ranked->len > 0
            ? NULL
            : _ ("To have finds to step through, raise the sensitivity.");
  anneal_set_disabled (bar->previous, remedy);
  anneal_set_disabled (bar->next, remedy);
  gtk_widget_queue_draw (bar->canvas->widget);
}

static void
announce (const AnnealBrushBar *bar, gboolean has_changed)
{
  anneal_brush_bar_refresh (bar);
  if (has_changed)
    bar->changed (bar->data);
}

static AnnealStrokePoint
point_at (AnnealPosition at)
{
  return (AnnealStrokePoint){ (float)at.x, (float)at.y };
}

static void
on_click (AnnealPosition at, gpointer data)
{
  const AnnealBrushBar *bar = data;
  const AnnealViewport *viewport = &bar->canvas->viewport;
  if (at.x < 0 || at.y < 0 || at.x >= viewport->bounds.width
      || at.y >= viewport->bounds.height)
    return;
  anneal_brush_click (bar->brush,
                      bar->mode == MOVE ? ANNEAL_STROKE_REPAIR : bar->mode,
                      point_at (at), viewport->scale);
  announce (bar, bar->brush->finds != NULL);
}

static gboolean
on_begin (AnnealPosition at, gpointer data)
{
  const AnnealBrushBar *bar = data;
  if (bar->mode != MOVE)
    anneal_brush_begin (bar->brush, bar->mode, point_at (at),
                        bar->canvas->viewport.scale);
  return bar->mode != MOVE;
}

static void
on_drag (AnnealPosition at, gpointer data)
{
  const AnnealBrushBar *bar = data;
  anneal_brush_extend (bar->brush, point_at (at));
}

static void
on_end (gpointer data)
{
  const AnnealBrushBar *bar = data;
  anneal_brush_end (bar->brush);
  announce (bar, TRUE);
}

static void
draw (cairo_t *cr, const AnnealPosition *pointer, gpointer data)
{
  const AnnealBrushBar *bar = data;
  anneal_draw_brush_marks (cr, bar->canvas, bar->brush);
  if (pointer)
    anneal_draw_brush_cursor (cr, *pointer, bar->brush->radius,
                              bar->mode == MOVE ? -1 : bar->mode);
}

static void
step (const AnnealBrushBar *bar, int way)
{
  anneal_brush_step (bar->brush, way);
  const AnnealFind *find = anneal_brush_current (bar->brush);
  if (!find)
    return;
  if (bar->canvas->viewport.scale < 1)
    anneal_canvas_zoom (bar->canvas, 1);
  anneal_canvas_centre (bar->canvas, find->heart.x, find->heart.y);
  anneal_brush_bar_refresh (bar);
}

static void
on_previous (const AnnealBrushBar *bar)
{
  step (bar, -1);
}

static void
on_next (const AnnealBrushBar *bar)
{
  step (bar, 1);
}

static void
on_undo (const AnnealBrushBar *bar)
{
  announce (bar, anneal_brush_undo (bar->brush));
}

static void
on_mode (GtkWidget *button, AnnealBrushBar *bar)
{
  if (anneal_mode_of (button) >= 0)
    bar->mode = anneal_mode_of (button);
}

gboolean
anneal_brush_bar_take_key (AnnealBrushBar *bar, const GdkEventKey *event)
{
  const guint key = gdk_keyval_to_lower (event->keyval);
  const gboolean shift = (event->state & GDK_SHIFT_MASK) != 0,
                 control = (event->state & GDK_CONTROL_MASK) != 0,
                 plain = !control && !(event->state & GDK_MOD1_MASK);
  if (!anneal_brush_bar_tool (bar))
    return FALSE;
  /* Many keyboards need other keys held down for a bracket. */
  if (key == GDK_KEY_bracketleft || key == GDK_KEY_bracketright)
    {
      anneal_brush_resize (bar->brush, key == GDK_KEY_bracketleft ? -1 : 1);
      gtk_widget_queue_draw (bar->canvas->widget);
    }
  else if (control && key == GDK_KEY_z && !shift)
    on_undo (bar);
  else if (control && (key == GDK_KEY_z || key == GDK_KEY_y))
    announce (bar, anneal_brush_redo (bar->brush));
  else if (plain && key == GDK_KEY_n)
    step (bar, shift ? -1 : 1);
  else if (plain && key == GDK_KEY_x)
    announce (bar, anneal_brush_toggle_current (bar->brush));
  else
    return FALSE;
  return TRUE;
}

static void
add_modes (AnnealBrushBar *bar)
{
  const struct
  {
    int mode;
    const char *label, *tooltip;
  } modes[] = {
    { MOVE, _ ("Move"),
      _ ("Dragging moves the picture. A click spares a find, or repairs a "
         "speck that was missed; a second click takes that back.") },
    { ANNEAL_STROKE_KEEP, _ ("Keep"),
      _ ("Drag over what must stay as it is. The keys [ and ] change the size "
         "of the brush.") },
    { ANNEAL_STROKE_REPAIR, _ ("Repair"),
      _ ("Drag roughly along damage that was missed. The keys [ and ] change "
         "the size of the brush.") },
  };
  GtkWidget *box = anneal_pack (bar->widget, anneal_row_new (0), FALSE),
            *button = NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (modes); i++)
    {
      button = anneal_pack (box,
                            anneal_mode_button_new (button, modes[i].label,
                                                    modes[i].tooltip,
                                                    modes[i].mode),
                            FALSE);
      g_signal_connect (button, "toggled", G_CALLBACK (on_mode), bar);
    }
}

static GtkWidget *
add_button (AnnealBrushBar *bar, const char *icon, const char *name,
            void (*clicked) (const AnnealBrushBar *bar))
{
  return anneal_pack (
      bar->widget,
      anneal_icon_button_new (icon, name, G_CALLBACK (clicked), bar), FALSE);
}

static void
free_bar (gpointer data)
{
  AnnealBrushBar *bar = data;
  anneal_brush_free (bar->brush);
  g_free (bar);
}

AnnealBrushBar *
anneal_brush_bar_new (GtkWidget *box, AnnealCanvas *canvas,
                      void (*changed) (gpointer data), gpointer data)
{
  AnnealBrushBar *bar = g_new (AnnealBrushBar, 1);
  *bar = (AnnealBrushBar){
    .brush = anneal_brush_new (),
    .canvas = canvas,
    .tool = { on_click, on_begin, on_drag, on_end, draw, bar },
    .mode = MOVE,
    .widget = anneal_pack (box, anneal_row_new (ANNEAL_SPACING), FALSE),
    .changed = changed,
    .data = data
  };
  g_object_set_data_full (G_OBJECT (bar->widget), "bar", bar, free_bar);
  add_modes (bar);
  bar->undo = add_button (bar, GIMP_ICON_EDIT_UNDO,
                          _ ("Undo the last stroke (Ctrl+Z)"), on_undo);
  GtkWidget *hint = anneal_pack (
      bar->widget,
      g_object_new (
          GTK_TYPE_LABEL, "label",
          _ ("Click a find to spare it, or a missed speck to repair it."),
          "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL),
      TRUE);
  gimp_label_set_attributes (GTK_LABEL (hint), PANGO_ATTR_SCALE,
                             PANGO_SCALE_SMALL, -1);
  bar->count = anneal_pack (
      bar->widget, g_object_new (GTK_TYPE_LABEL, "name", "finds", NULL),
      FALSE);
  bar->previous = add_button (bar, GIMP_ICON_GO_PREVIOUS,
                              _ ("Previous find (Shift+N)"), on_previous);
  bar->next = add_button (
      bar, GIMP_ICON_GO_NEXT,
      _ ("Next find, the most doubtful first (N). X spares it."), on_next);
  anneal_brush_bar_refresh (bar);
  return bar;
}

AnnealBrush *
anneal_brush_bar_brush (const AnnealBrushBar *bar)
{
  return bar->brush;
}

void
anneal_brush_bar_show (const AnnealBrushBar *bar, gboolean shown)
{
  anneal_set_shown (bar->widget, shown);
}

const AnnealCanvasTool *
anneal_brush_bar_tool (const AnnealBrushBar *bar)
{
  return gtk_widget_get_visible (bar->widget) ? &bar->tool : NULL;
}
