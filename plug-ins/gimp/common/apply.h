/* Applies a recipe to a drawable, through its selection, as one undo step. */
#pragma once

#include "plug-ins/gimp/common/render.h"

gboolean anneal_apply (const AnnealRecipe *recipe, AnnealItemId drawable,
                       const AnnealApplyOptions *options, GError **error);
