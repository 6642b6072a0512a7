#include "core/base/folders.h"

#include "core/base/i18n.h"

#include <string.h>

static char *
choose_folder (const char *name, const char *system)
{
  g_autofree char *own
      = g_build_filename (g_get_user_data_dir (), PACKAGE, name, NULL);
  return g_strdup (g_file_test (own, G_FILE_TEST_IS_DIR) ? own : system);
}

char *
anneal_locale_folder (void)
{
  return choose_folder ("locale", LOCALEDIR);
}

char *
anneal_help_folder (void)
{
  return choose_folder ("help", HELPDIR);
}

void
anneal_bind_translations (void)
{
  g_autofree char *folder = anneal_locale_folder ();
  bindtextdomain (GETTEXT_PACKAGE, folder);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
}

char *
anneal_plain_title (const char *title)
{
  const char *label = _ (title);
  return g_strndup (
      label,
      strlen (label) - (g_str_has_suffix (label, "...") ? strlen ("...") : 0));
}
