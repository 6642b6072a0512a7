/* Renders an operation's whole input, and keeps what is still true of it. */
#pragma once

#include "core/recipe/recipe.h"

#include <gegl-plugin.h>

typedef struct AnnealGeglRendering AnnealGeglRendering;

AnnealGeglRendering *anneal_gegl_rendering_new (GeglOperation *operation);
void anneal_gegl_rendering_free (AnnealGeglRendering *rendering);

/* These are safe from any thread. */
void anneal_gegl_rendering_forget_input (AnnealGeglRendering *rendering);
void anneal_gegl_rendering_forget_result (AnnealGeglRendering *rendering);

/* Fills AREA of OUTPUT at full size, whatever mipmap LEVEL the graph has
   rendered INPUT at.  Without a RECIPE, or if ERROR is set, OUTPUT is a copy
   of the input. */
void anneal_gegl_render (AnnealGeglRendering *rendering,
                         const AnnealRecipe *recipe, GeglBuffer *input,
                         GeglBuffer *output, const GeglRectangle *area,
                         int level, GError **error);
