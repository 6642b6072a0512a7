/* Recipes: steps in order, written "biased alpha=0.3 | perona-malik". */
#pragma once

#include "core/step.h"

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

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealRecipe, anneal_recipe_free)
