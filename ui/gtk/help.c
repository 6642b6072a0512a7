#include "ui/gtk/help.h"

#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "ui/gtk/toolkit.h"

void
anneal_help_show (const char *page, gpointer unused G_GNUC_UNUSED)
{
  g_autofree char *folder = anneal_help_folder (),
                  *name = g_strconcat (page, ".html", NULL),
                  *path = g_build_filename (folder, name, NULL);
  g_autoptr (GError) error = NULL;
  g_autofree char *uri = g_filename_to_uri (path, NULL, &error);
  if (uri
      && gtk_show_uri_on_window (NULL, uri, gtk_get_current_event_time (),
                                 &error))
    return;
  g_autofree char *shown = g_filename_display_name (path);
  g_autofree char *message = g_strdup_printf (
      _ ("The help page %s cannot be opened: %s"), shown, error->message);
  gimp_message (message);
}
