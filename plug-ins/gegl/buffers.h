/* Runs a recipe from one GEGL buffer into another. */
#pragma once

#include "core/recipe/recipe.h"

#include <gegl.h>

/* Filters AREA as a whole picture.  *MEASUREMENTS is kept for the next call;
   clear it when the input changes. */
gboolean anneal_gegl_run (const AnnealRecipe *recipe, GeglBuffer *input,
                          GeglBuffer *output, const GeglRectangle *area,
                          const Babl *format, GHashTable **measurements,
                          AnnealTask *task, GError **error);
