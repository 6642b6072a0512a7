/* All that differs between GTK 2 and GTK 3.  The widgets use GTK 3's names
   where it has one, and GTK 2 is given them here. */
#pragma once

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

#if GTK_CHECK_VERSION(3, 0, 0)

#define ANNEAL_DRAW_SIGNAL "draw"
#define ANNEAL_STATE_SIGNAL "state-flags-changed"

/* Takes the argument of that signal. */
static inline cairo_t *
anneal_begin_drawing (GtkWidget *widget G_GNUC_UNUSED, gpointer cr)
{
  return cairo_reference (cr);
}

static inline gboolean
anneal_is_held_down (GtkWidget *button)
{
  return (gtk_widget_get_state_flags (button) & GTK_STATE_FLAG_ACTIVE) != 0;
}

/* The label then asks for no width of its own, but fills what it is given. */
static inline void
anneal_wrap_to_room (GtkWidget *label)
{
  g_object_set (label, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-chars", 12,
                "max-width-chars", 12, NULL);
}

static inline GtkWidget *
anneal_status_bar_new (void)
{
  return g_object_new (GTK_TYPE_PROGRESS_BAR, "show-text", TRUE, "text", "",
                       "valign", GTK_ALIGN_CENTER, NULL);
}

/* The list's width then does not depend on its entries. */
static inline void
anneal_keep_narrow (GtkWidget *combo)
{
  g_autoptr (GList) cells
      = gtk_cell_layout_get_cells (GTK_CELL_LAYOUT (combo));
  g_object_set (cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  g_object_set (combo, "popup-fixed-width", FALSE, NULL);
}

/* GTK's padding would leave room for few controls on a laptop, and the
   dark theme hardly shows which mode is chosen. */
static inline void
anneal_adjust_theme (GtkWindow *window)
{
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();
  gtk_css_provider_load_from_data (
      style,
      "scale { padding-top: 7px; padding-bottom: 7px }"
      "spinbutton, spinbutton entry, spinbutton button, combobox button"
      "{ min-height: 24px; padding-top: 0; padding-bottom: 0 }"
      "button.radio:checked { box-shadow: inset 0 -2px }"
      "scrollbar.vertical { margin-left: 4px }",
      -1, NULL);
  gtk_style_context_add_provider_for_screen (gtk_window_get_screen (window),
                                             GTK_STYLE_PROVIDER (style),
                                             GTK_STYLE_PROVIDER_PRIORITY_USER);
}

/* GTK's own scrollbar would lie over the controls. */
static inline void
anneal_scroll (GtkScrolledWindow *window, GtkWidget *child)
{
  gtk_scrolled_window_set_overlay_scrolling (window, FALSE);
  gtk_container_add (GTK_CONTAINER (window), child);
}

/* Up and right are 1.  Touchpads send parts of a notch, which add up in REST.
 */
static inline int
anneal_wheel_notches (const GdkEventScroll *event, double *rest)
{
  const GdkScrollDirection way = event->direction;
  *rest += way == GDK_SCROLL_SMOOTH ? event->delta_x - event->delta_y
           : way == GDK_SCROLL_UP || way == GDK_SCROLL_RIGHT ? 1
                                                             : -1;
  const int notches = (int)*rest;
  *rest -= notches;
  return notches;
}

static inline GdkRectangle
anneal_gimp_monitor_area (GtkWindow *window)
{
  GdkDisplay *display = gtk_widget_get_display (GTK_WIDGET (window));
  GdkMonitor *monitor
      = gdk_display_get_monitor (display, MAX (gimp_monitor_number (), 0));
  GdkRectangle area;
  gdk_monitor_get_geometry (
      monitor ? monitor : gdk_display_get_monitor (display, 0), &area);
  return area;
}

#define anneal_cursor_unref g_object_unref
#define anneal_display_transform(widget, config, profile, from, to) \
  gimp_widget_get_color_transform (                                 \
      widget, config, profile, from, to, NULL,                      \
      GIMP_COLOR_RENDERING_INTENT_RELATIVE_COLORIMETRIC, FALSE)

#else

#define ANNEAL_DRAW_SIGNAL "expose-event"
#define ANNEAL_STATE_SIGNAL "state-changed"

static inline cairo_t *
anneal_begin_drawing (GtkWidget *widget, gpointer event)
{
  cairo_t *cr = gdk_cairo_create (gtk_widget_get_window (widget));
  gdk_cairo_rectangle (cr, &((GdkEventExpose *)event)->area);
  cairo_clip (cr);
  return cr;
}

static inline gboolean
anneal_is_held_down (GtkWidget *button)
{
  return gtk_widget_get_state (button) == GTK_STATE_ACTIVE;
}

static inline void
anneal_request_allocated_width (GtkWidget *label, GtkAllocation *allocation)
{
  gtk_widget_set_size_request (label, allocation->width, -1);
}

static inline void
anneal_wrap_to_room (GtkWidget *label)
{
  gtk_widget_set_size_request (label, 100, -1);
  g_signal_connect (label, "size-allocate",
                    G_CALLBACK (anneal_request_allocated_width), NULL);
}

static inline int
anneal_wheel_notches (const GdkEventScroll *event, double *rest G_GNUC_UNUSED)
{
  const GdkScrollDirection way = event->direction;
  return way == GDK_SCROLL_UP || way == GDK_SCROLL_RIGHT ? 1 : -1;
}

static inline GdkRectangle
anneal_gimp_monitor_area (GtkWindow *window)
{
  GdkRectangle area;
  gdk_screen_get_monitor_geometry (gtk_window_get_screen (window),
                                   MAX (gimp_monitor_number (), 0), &area);
  return area;
}

#define anneal_status_bar_new gtk_progress_bar_new
#define anneal_keep_narrow(combo) gtk_widget_set_size_request (combo, 1, -1)
#define anneal_adjust_theme(window)
#define anneal_scroll gtk_scrolled_window_add_with_viewport
#define anneal_cursor_unref gdk_cursor_unref
#define anneal_display_transform gimp_widget_get_color_transform

#define gtk_box_new(orientation, spacing)      \
  ((orientation) == GTK_ORIENTATION_HORIZONTAL \
       ? gtk_hbox_new                          \
       : gtk_vbox_new) (FALSE, spacing)
#define gtk_scale_new(horizontal, adjustment) gtk_hscale_new (adjustment)
#define gtk_widget_get_scale_factor(widget) ((void)(widget), 1)
#define gtk_show_uri_on_window(window, ...) gtk_show_uri (NULL, __VA_ARGS__)
#define gimp_dialog_set_alternative_button_order \
  gtk_dialog_set_alternative_button_order

#endif
