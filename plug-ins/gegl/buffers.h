/* Runs a recipe from one GEGL buffer into another. */
#pragma once

#include "core/recipe/recipe.h"

#include <gegl.h>

/* The format to filter a source in: its own if the core can read that. */
const Babl *anneal_gegl_format (const Babl *source);

/* Filters AREA as a whole picture.  *MEASUREMENTS is kept for the next call;
   clear it when the input changes. */
gboolean anneal_gegl_run (const AnnealRecipe *recipe, GeglBuffer *input,
                          GeglBuffer *output, const GeglRectangle *area,
                          const Babl *format, GHashTable **measurements,
                          GError **error);
