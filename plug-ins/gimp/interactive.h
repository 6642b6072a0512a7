/* Calls from the menu: a dialog, or Repeat. */
#pragma once

#include "ui/model/form.h"

#include <libgimp/gimp.h>

char *anneal_icon_path (const char *name);

/* Gets the recipe from FORM's dialog, or from its last use, and applies it. */
gboolean anneal_run_form (const AnnealForm *form, GimpRunMode mode,
                          gint32 drawable, GError **error);

/* The same for the volume of IMAGE's visible layers. */
gboolean anneal_run_stack_form (const AnnealForm *form, GimpRunMode mode,
                                gint32 image, GError **error);
