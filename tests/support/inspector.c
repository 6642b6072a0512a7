/* A GTK module through which the tests see the plug-in's windows.

   It keeps a list of their widgets in the file that ANNEAL_WIDGETS names, one
   to a line.  It only looks: the tests use the real mouse and keyboard. */
#include <gtk/gtk.h>

#define MILLISECONDS 40

static gint64 moved_at;
static double latency;

/* After a click on the preview, the clock runs until the pixel there changes.
 */
static GdkWindow *clicked;
static GdkPoint click;
static guint32 clicked_pixel;

static gboolean
add_row (GtkTreeModel *rows, GtkTreePath *path G_GNUC_UNUSED, GtkTreeIter *row,
         gpointer data)
{
  GString *text = data;
  g_autofree char *first = NULL, *second = NULL;
  gtk_tree_model_get (rows, row, 0, &first, 1, &second, -1);
  g_string_append_printf (text, "%s%s: %s", text->len ? " / " : "", first,
                          second);
  return FALSE;
}

static char *
text_of (GtkWidget *widget)
{
  GtkTreeIter row;
  char *text = NULL;
  if (GTK_IS_TREE_VIEW (widget)
      && g_str_equal (gtk_widget_get_name (widget), "files"))
    {
      GString *rows = g_string_new (NULL);
      gtk_tree_model_foreach (gtk_tree_view_get_model (GTK_TREE_VIEW (widget)),
                              add_row, rows);
      return g_string_free (rows, FALSE);
    }
  if (GTK_IS_COMBO_BOX (widget)
      && gtk_combo_box_get_active_iter (GTK_COMBO_BOX (widget), &row))
    gtk_tree_model_get (gtk_combo_box_get_model (GTK_COMBO_BOX (widget)), &row,
                        0, &text, -1);
  return text ? text
              : g_strdup (
                  GTK_IS_LABEL (widget)
                      ? gtk_label_get_text (GTK_LABEL (widget))
                  : GTK_IS_ENTRY (widget)
                      ? gtk_entry_get_text (GTK_ENTRY (widget))
                  : GTK_IS_PROGRESS_BAR (widget)
                      ? gtk_progress_bar_get_text (GTK_PROGRESS_BAR (widget))
                  : GTK_IS_WINDOW (widget)
                      ? gtk_window_get_title (GTK_WINDOW (widget))
                  : GTK_IS_BUTTON (widget)
                      ? gtk_button_get_label (GTK_BUTTON (widget))
                      : NULL);
}

static void
add_field (GString *list, char *text)
{
  g_string_append_printf (list, "%s\t",
                          text ? g_strdelimit (text, "\t\n", ' ') : "");
  g_free (text);
}

static void
list_widget (GtkWidget *widget, gpointer list)
{
  GtkWidget *window = gtk_widget_get_toplevel (widget);
  if (!gtk_widget_get_mapped (widget))
    return;
  GtkAllocation size;
  int left = 0, top = 0, x = 0, y = 0;
  gtk_widget_get_allocation (widget, &size);
  gdk_window_get_origin (gtk_widget_get_window (window), &left, &top);
  gtk_widget_translate_coordinates (widget, window, 0, 0, &x, &y);
  add_field (list, g_strdup (gtk_widget_get_name (widget)));
  add_field (list, text_of (widget));
  add_field (list, gtk_widget_get_tooltip_text (widget));
  g_string_append_printf (
      list, "%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\n", left + x, top + y, size.width,
      size.height, gtk_widget_is_sensitive (widget),
      gtk_widget_has_focus (widget), gtk_widget_get_can_focus (widget),
      GTK_IS_TOGGLE_BUTTON (widget)
          && gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (widget)));
  if (GTK_IS_CONTAINER (widget))
    gtk_container_foreach (GTK_CONTAINER (widget), list_widget, list);
}

static gboolean
write_list (gpointer path)
{
  g_autoptr (GString) list = g_string_new (NULL);
  g_string_printf (list, "%" G_GINT64_FORMAT " %d\n", g_get_monotonic_time (),
                   (int)latency);
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  for (const GList *window = windows; window; window = window->next)
    if (GTK_IS_DIALOG (window->data))
      list_widget (window->data, list);
  g_file_set_contents_full (path, list->str, -1,
                            G_FILE_SET_CONTENTS_CONSISTENT
                                | G_FILE_SET_CONTENTS_ONLY_EXISTING,
                            0600, NULL);
  return G_SOURCE_CONTINUE;
}

static guint32
read_clicked_pixel (void)
{
#if GTK_CHECK_VERSION(3, 0, 0)
  GdkPixbuf *image
      = gdk_pixbuf_get_from_window (clicked, click.x, click.y, 1, 1);
#else
  GdkPixbuf *image = gdk_pixbuf_get_from_drawable (
      NULL, clicked, NULL, click.x, click.y, 0, 0, 1, 1);
#endif
  const guint8 *bytes = gdk_pixbuf_get_pixels (image);
  const guint32 pixel = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
  g_object_unref (image);
  return pixel;
}

static gboolean
stop_clock (gpointer unused G_GNUC_UNUSED)
{
  gdk_display_sync (gdk_display_get_default ());
  if (clicked && read_clicked_pixel () == clicked_pixel)
    return G_SOURCE_REMOVE;
  clicked = NULL;
  if (moved_at)
    latency = (double)(g_get_monotonic_time () - moved_at);
  moved_at = 0;
  return G_SOURCE_REMOVE;
}

/* Times from a key on a slider, or a click, to the preview's new pixels
   reaching X. */
static gboolean
on_event (GSignalInvocationHint *hint G_GNUC_UNUSED, guint count G_GNUC_UNUSED,
          const GValue *values, gpointer unused G_GNUC_UNUSED)
{
  GtkWidget *widget = g_value_get_object (&values[0]);
  const GdkEvent *event = g_value_get_boxed (&values[1]);
  if (event->type == GDK_KEY_PRESS && GTK_IS_RANGE (widget))
    moved_at = g_get_monotonic_time ();
  else if (event->type == GDK_BUTTON_RELEASE && g_getenv ("ANNEAL_TIME_CLICKS")
           && g_str_equal (gtk_widget_get_name (widget), "preview"))
    {
      moved_at = g_get_monotonic_time ();
      clicked = gdk_get_default_root_window ();
      click
          = (GdkPoint){ (int)event->button.x_root, (int)event->button.y_root };
      clicked_pixel = read_clicked_pixel ();
    }
  else if (event->type == GDK_EXPOSE
           && g_str_equal (gtk_widget_get_name (widget), "preview"))
    g_idle_add_full (G_PRIORITY_HIGH, stop_clock, NULL, NULL);
  return TRUE;
}

G_MODULE_EXPORT void gtk_module_init (void);

void
gtk_module_init (void)
{
  if (g_strcmp0 (g_get_prgname (), "anneal") != 0)
    return;
  g_type_class_ref (GTK_TYPE_WIDGET);
  g_signal_add_emission_hook (g_signal_lookup ("event", GTK_TYPE_WIDGET), 0,
                              on_event, NULL, NULL);
  g_timeout_add_full (G_PRIORITY_LOW, MILLISECONDS, write_list,
                      g_strdup (g_getenv ("ANNEAL_WIDGETS")), g_free);
}
