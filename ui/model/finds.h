/* What a recipe's dust step has found in the whole picture. */
#pragma once

#include "core/recipe/pipeline.h"

/* Reference-counted.  One thread may ask about its finds while another renders
   with its pipeline, provided that a first rendering has succeeded. */
typedef struct
{
  AnnealPipeline *pipeline;
} AnnealFinds;

/* RECIPE up to its step that finds dust, which then gives a mask of it; NULL
   if it has no such step. */
AnnealRecipe *anneal_recipe_for_found (const AnnealRecipe *recipe);

/* Takes PIPELINE. */
AnnealFinds *anneal_finds_new (AnnealPipeline *pipeline);
AnnealFinds *anneal_finds_ref (AnnealFinds *finds);
void anneal_finds_unref (AnnealFinds *finds);

/* The AnnealFind of each one that reaches into AREA.  Those whose repair would
   do most harm if it were wrong, and is most likely to be, come first. */
GArray *anneal_finds_rank (const AnnealFinds *finds, AnnealRect area);
