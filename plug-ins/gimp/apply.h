/* Applies a recipe to a drawable, through its selection, as one undo step. */
#pragma once

#include "plug-ins/gimp/render.h"

gboolean anneal_apply (const AnnealRecipe *recipe, gint32 drawable,
                       const AnnealApplyOptions *options, GError **error);
