#include "ui/gtk/widgets.h"

#include "core/base/folders.h"
#include "ui/gtk/help.h"

#include <gdk/gdkkeysyms.h>
#include <string.h>

#define LARGEST_WIDTH 1320
#define LARGEST_HEIGHT 860

/* Left for the window's frame and the desktop's panels. */
#define MONITOR_MARGIN 90

typedef struct
{
  AnnealDrawFunc draw;
  gpointer data;
} Drawing;

GtkWidget *
anneal_row_new (int spacing)
{
  return gtk_box_new (GTK_ORIENTATION_HORIZONTAL, spacing);
}

GtkWidget *
anneal_column_new (int spacing)
{
  return gtk_box_new (GTK_ORIENTATION_VERTICAL, spacing);
}

static gboolean
on_draw (GtkWidget *widget, gpointer request, const Drawing *drawing)
{
  cairo_t *cr = anneal_begin_drawing (widget, request);
  drawing->draw (widget, cr, drawing->data);
  cairo_destroy (cr);
  return TRUE;
}

GtkWidget *
anneal_drawing_new (const char *name, AnnealDrawFunc draw, gpointer data)
{
  GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "name", name, NULL);
  Drawing *drawing = g_new (Drawing, 1);
  *drawing = (Drawing){ draw, data };
  g_object_set_data_full (G_OBJECT (area), "drawing", drawing, g_free);
  g_signal_connect (area, ANNEAL_DRAW_SIGNAL, G_CALLBACK (on_draw), drawing);
  return area;
}

GtkWidget *
anneal_icon_button_new (const char *icon, const char *name, GCallback clicked,
                        gpointer data)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "name", name, NULL);
  gtk_button_set_relief (GTK_BUTTON (button), GTK_RELIEF_NONE);
  gtk_container_add (GTK_CONTAINER (button),
                     gtk_image_new_from_icon_name (icon, GTK_ICON_SIZE_MENU));
  gimp_help_set_help_data (button, name, NULL);
  atk_object_set_name (gtk_widget_get_accessible (button), name);
  g_signal_connect_swapped (button, "clicked", clicked, data);
  return button;
}

GtkWidget *
anneal_mode_button_new (GtkWidget *previous, const char *label,
                        const char *tooltip, int mode)
{
  GtkWidget *button = gtk_radio_button_new_with_label_from_widget (
      GTK_RADIO_BUTTON (previous), label);
  gtk_toggle_button_set_mode (GTK_TOGGLE_BUTTON (button), FALSE);
  g_object_set_data (G_OBJECT (button), "mode", GINT_TO_POINTER (mode));
  gimp_help_set_help_data (button, tooltip, NULL);
  return button;
}

int
anneal_mode_of (GtkWidget *button)
{
  return anneal_is_ticked (button)
             ? GPOINTER_TO_INT (g_object_get_data (G_OBJECT (button), "mode"))
             : -1;
}

GtkWidget *
anneal_paragraph_new (void)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0,
                                   "yalign", 0.0, NULL);
  anneal_wrap_to_room (label);
  return label;
}

GtkWidget *
anneal_pack (GtkWidget *box, GtkWidget *child, gboolean expand)
{
  gtk_box_pack_start (GTK_BOX (box), child, expand, expand, 0);
  return child;
}

void
anneal_set_shown (GtkWidget *widget, gboolean shown)
{
  gtk_widget_set_no_show_all (widget, FALSE);
  if (shown)
    gtk_widget_show_all (widget);
  else
    gtk_widget_hide (widget);
  gtk_widget_set_no_show_all (widget, TRUE);
}

void
anneal_set_disabled (GtkWidget *widget, const char *remedy)
{
  GObject *object = G_OBJECT (widget);
  gboolean was_enabled;
  g_object_get (widget, "sensitive", &was_enabled, NULL);
  if (was_enabled && !remedy)
    return;
  if (was_enabled)
    g_object_set_data_full (object, "own tooltip",
                            gtk_widget_get_tooltip_text (widget), g_free);
  gimp_help_set_help_data (
      widget, remedy ? remedy : g_object_get_data (object, "own tooltip"),
      NULL);
  gtk_widget_set_sensitive (widget, !remedy);
}

gboolean
anneal_is_ticked (GtkWidget *toggle)
{
  return gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (toggle));
}

static void
collect_labels (GtkWidget *widget, gpointer labels)
{
  if (GTK_IS_LABEL (widget))
    g_ptr_array_add (labels, widget);
  else if (GTK_IS_CONTAINER (widget))
    {
      GList *children = gtk_container_get_children (GTK_CONTAINER (widget));
      for (const GList *child = children; child; child = child->next)
        collect_labels (child->data, labels);
      g_list_free (children);
    }
}

static void
assign_mnemonic (GtkLabel *label, GString *taken)
{
  g_autoptr (GString) text = g_string_new (gtk_label_get_text (label));
  for (gsize i = 0; i < text->len; i++)
    if (g_ascii_isalpha (text->str[i])
        && !strchr (taken->str, g_ascii_tolower (text->str[i])))
      {
        g_string_append_c (taken, g_ascii_tolower (text->str[i]));
        gtk_label_set_text_with_mnemonic (
            label, g_string_insert_c (text, (gssize)i, '_')->str);
        return;
      }
}

void
anneal_assign_mnemonics (GtkWidget *root)
{
  g_autoptr (GPtrArray) labels = g_ptr_array_new ();
  g_autoptr (GString) taken = g_string_new (NULL);
  collect_labels (root, labels);
  for (guint i = 0; i < labels->len; i++)
    if (gtk_label_get_mnemonic_keyval (labels->pdata[i]) < 128)
      g_string_append_c (
          taken, (char)gtk_label_get_mnemonic_keyval (labels->pdata[i]));
  for (guint i = 0; i < labels->len; i++)
    if (gtk_label_get_mnemonic_widget (labels->pdata[i])
        && gtk_label_get_mnemonic_keyval (labels->pdata[i])
               == GDK_KEY_VoidSymbol)
      assign_mnemonic (labels->pdata[i], taken);
}

GtkWidget *
anneal_window_new (const char *title, const char *page, const char *icon,
                   GtkWidget **body)
{
  g_autofree char *plain = anneal_plain_title (title);
  GtkWidget *dialog = gimp_dialog_new (plain, "anneal", NULL, 0,
                                       anneal_help_show, page, NULL);
  GtkWindow *window = GTK_WINDOW (dialog);
  anneal_adjust_theme (window);
  gimp_window_set_transient (window);
  if (icon)
    gtk_window_set_icon_from_file (window, icon, NULL);
  const GdkRectangle monitor = anneal_gimp_monitor_area (window);
  gtk_window_set_default_size (
      window, MIN (monitor.width - MONITOR_MARGIN, LARGEST_WIDTH),
      MIN (monitor.height - MONITOR_MARGIN, LARGEST_HEIGHT));
  *body = anneal_pack (gtk_dialog_get_content_area (GTK_DIALOG (dialog)),
                       anneal_row_new (2 * ANNEAL_SPACING), TRUE);
  gtk_container_set_border_width (GTK_CONTAINER (*body), ANNEAL_SPACING);
  return dialog;
}

void
anneal_show_message (GtkWidget *parent, const char *message)
{
  GtkWidget *box = gtk_message_dialog_new (
      parent ? GTK_WINDOW (gtk_widget_get_toplevel (parent)) : NULL,
      GTK_DIALOG_MODAL, GTK_MESSAGE_WARNING, GTK_BUTTONS_OK, "%s", message);
  if (!parent)
    gimp_window_set_transient (GTK_WINDOW (box));
  gtk_dialog_run (GTK_DIALOG (box));
  gtk_widget_destroy (box);
}
