/* Recipes: steps in order, written "biased alpha=0.3 | perona-malik". */
#pragma once

#include "core/recipe/step.h"

#define ANNEAL_DEFAULT_RECIPE "restore"
#define ANNEAL_MAX_RECIPE_BYTES 16384
#define ANNEAL_MAX_STEPS 32

typedef struct
{
  int length;
  AnnealStep *steps[ANNEAL_MAX_STEPS];
} AnnealRecipe;

AnnealRecipe *anneal_recipe_parse (const char *text, GError **error);

/* A recipe of one step, a copy of STEP. */
AnnealRecipe *anneal_recipe_new (const AnnealStep *step);
AnnealRecipe *anneal_recipe_copy (const AnnealRecipe *recipe);
void anneal_recipe_free (AnnealRecipe *recipe);
char *anneal_recipe_to_string (const AnnealRecipe *recipe,
                               AnnealDetail detail);

/* Whether the result is a selection, not a picture. */
gboolean anneal_recipe_selects (const AnnealRecipe *recipe);

/* Makes it repair what it would have selected. */
void anneal_recipe_stop_selecting (AnnealRecipe *recipe);

/* Fails, saying what to select, if it needs a selection and none touches
   PICTURE.  Without a PICTURE, it fails if it needs or makes one at all. */
gboolean anneal_recipe_check_selection (const AnnealRecipe *recipe,
                                        const AnnealSource *picture,
                                        GError **error);

/* Why steps of a resolved recipe did nothing; NULL if none did. */
char *anneal_recipe_explain_idle (const AnnealRecipe *recipe);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealRecipe, anneal_recipe_free)
