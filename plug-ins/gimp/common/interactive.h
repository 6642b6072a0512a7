/* Calls from the menu: a dialog, or Repeat. */
#pragma once

#include "plug-ins/gimp/common/versions.h"
#include "ui/model/form.h"

char *anneal_icon_path (const char *name);

/* Gets the recipe from FORM's dialog, or from its last use, and applies it. */
gboolean anneal_run_form (const AnnealForm *form, GimpRunMode mode,
                          AnnealItemId drawable, GError **error);

/* The same for the volume of IMAGE's visible layers. */
gboolean anneal_run_stack_form (const AnnealForm *form, GimpRunMode mode,
                                AnnealImageId image, GError **error);
