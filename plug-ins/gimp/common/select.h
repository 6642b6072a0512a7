/* Makes the mask that a recipe gives into the image's selection. */
#pragma once

#include "plug-ins/gimp/common/drawable.h"
#include "plug-ins/gimp/common/render.h"

/* It selects within what is selected of DRAWABLE, as one undo step. */
gboolean anneal_select (AnnealPipeline *pipeline, AnnealDrawable *drawable,
                        const AnnealApplyOptions *options, GError **error);
