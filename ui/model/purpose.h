/* What a kept pipeline or frame was made for, to tell whether it still serves.
 */
#pragma once

#include "core/engine/strokes.h"
#include "core/recipe/recipe.h"

/* Start it zeroed. */
typedef struct
{
  char *recipe;
  AnnealStrokes *strokes; /* May be NULL. */
} AnnealPurpose;

/* Returns whether that is a change.  STROKES must not change afterwards. */
gboolean anneal_purpose_set (AnnealPurpose *purpose,
                             const AnnealRecipe *recipe,
                             AnnealStrokes *strokes);
gboolean anneal_purpose_has_recipe (const AnnealPurpose *purpose,
                                    const AnnealRecipe *recipe);
void anneal_purpose_clear (AnnealPurpose *purpose);

/* What lies under the strokes of either, from their first difference on.
   Either may be NULL. */
AnnealRect anneal_strokes_difference (const AnnealStrokes *a,
                                      const AnnealStrokes *b);
