/* An image's visible layers as the slices of one volume. */
#pragma once

#include "core/recipe/recipe.h"
#include "plug-ins/gimp/common/versions.h"
#include "ui/model/subject.h"

/* An AnnealSubjectFunc; its data is ANNEAL_ID_TO_POINTER of an image.  The
   slices are shown one below the other. */
AnnealSubject *anneal_stack_open (gpointer image, GError **error);

/* Applies RECIPE to the volume, through the selection, as one undo step. */
gboolean anneal_stack_apply (const AnnealRecipe *recipe, AnnealImageId image,
                             GError **error);
