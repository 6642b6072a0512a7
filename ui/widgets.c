#include "ui/widgets.h"

#include <gdk/gdkkeysyms.h>
#include <string.h>

GtkWidget *
anneal_icon_button_new (const char *icon, const char *name, GCallback clicked,
                        gpointer data)
{
  GtkWidget *button = gtk_button_new ();
  gtk_button_set_relief (GTK_BUTTON (button), GTK_RELIEF_NONE);
  gtk_container_add (GTK_CONTAINER (button),
                     gtk_image_new_from_icon_name (icon, GTK_ICON_SIZE_MENU));
  gimp_help_set_help_data (button, name, NULL);
  atk_object_set_name (gtk_widget_get_accessible (button), name);
  g_signal_connect_swapped (button, "clicked", clicked, data);
  return button;
}

static void
wrap_to_width (GtkWidget *label, GtkAllocation *allocation)
{
  gtk_widget_set_size_request (label, allocation->width, -1);
}

GtkWidget *
anneal_paragraph_new (void)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0,
                                   "yalign", 0.0, "width-request", 100, NULL);
  g_signal_connect (label, "size-allocate", G_CALLBACK (wrap_to_width), NULL);
  return label;
}

GtkWidget *
anneal_pack (GtkWidget *box, GtkWidget *child, gboolean expand)
{
  gtk_box_pack_start (GTK_BOX (box), child, expand, expand, 0);
  return child;
}

static void
collect_labels (GtkWidget *widget, gpointer labels)
{
  if (GTK_IS_LABEL (widget))
    g_ptr_array_add (labels, widget);
  else if (GTK_IS_CONTAINER (widget))
    {
      /* Tables list their children backwards. */
      GList *children = gtk_container_get_children (GTK_CONTAINER (widget));
      children = GTK_IS_TABLE (widget) ? g_list_reverse (children) : children;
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

void
anneal_show_message (GtkWidget *parent, const char *message)
{
  GtkWidget *box = gtk_message_dialog_new (
      GTK_WINDOW (gtk_widget_get_toplevel (parent)), GTK_DIALOG_MODAL,
      GTK_MESSAGE_WARNING, GTK_BUTTONS_OK, "%s", message);
  gtk_dialog_run (GTK_DIALOG (box));
  gtk_widget_destroy (box);
}
