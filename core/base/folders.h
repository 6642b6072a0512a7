/* Where the installed translations and help pages are. */
#pragma once

#include <glib.h>

/* The user's own installation's, if there is one; otherwise the system's. */
char *anneal_locale_folder (void);
char *anneal_help_folder (void);

/* Makes the translations available.  Each host calls it first. */
void anneal_bind_translations (void);

/* TITLE translated, without the dots that it has for a menu. */
char *anneal_plain_title (const char *title);
