/* Calls from the menu: a dialog, or Repeat. */
#pragma once

#include "ui/panel.h"

char *anneal_icon_path (const char *name);

/* Puts PROCEDURE in the menu with the icon NAME.  Only while querying. */
void anneal_menu_register (const char *procedure, const char *name);

/* Gets the recipe from FORM's dialog, or from its last use, and applies it. */
gboolean anneal_run_form (const AnnealForm *form, GimpRunMode mode,
                          gint32 drawable, GError **error);

/* The same for the volume of IMAGE's visible layers. */
gboolean anneal_run_stack_form (const AnnealForm *form, GimpRunMode mode,
                                gint32 image, GError **error);
