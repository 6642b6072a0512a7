#include "ui/model/finds.h"

/* So that finds beyond all doubt are still ranked by how much they show. */
#define LEAST_DOUBT 0.01f

AnnealRecipe *
anneal_recipe_for_found (const AnnealRecipe *recipe)
{
  for (int i = 0; i < recipe->length; i++)
    for (const AnnealParameter *parameter
         = recipe->steps[i]->filter->parameters;
         parameter->name; parameter++)
      if (parameter->flags & ANNEAL_SELECTS)
        {
          AnnealRecipe start = *recipe;
          start.length = i + 1;
          AnnealRecipe *found = anneal_recipe_copy (&start);
          anneal_parameter_set (parameter, found->steps[i]->settings, 1, NULL);
          return found;
        }
  return NULL;
}

AnnealFinds *
anneal_finds_new (AnnealPipeline *pipeline)
{
  AnnealFinds *finds = g_atomic_rc_box_new (AnnealFinds);
  finds->pipeline = pipeline;
  return finds;
}

AnnealFinds *
anneal_finds_ref (AnnealFinds *finds)
{
  return g_atomic_rc_box_acquire (finds);
}

static void
clear_finds (gpointer finds)
{
  anneal_pipeline_free (((AnnealFinds *)finds)->pipeline);
}

void
anneal_finds_unref (AnnealFinds *finds)
{
  if (finds)
    g_atomic_rc_box_release_full (finds, clear_finds);
}

static float
risk_of (const AnnealFind *find)
{
  return (1 - find->confidence + LEAST_DOUBT) * find->visibility;
}

static int
compare_risks (gconstpointer a, gconstpointer b)
{
  return (risk_of (a) < risk_of (b)) - (risk_of (a) > risk_of (b));
}

GArray *
anneal_finds_rank (const AnnealFinds *finds, AnnealRect area)
{
  g_autoptr (GArray) all = anneal_pipeline_finds (finds->pipeline);
  GArray *ranked = g_array_new (FALSE, FALSE, sizeof (AnnealFind));
  for (guint i = 0; all && i < all->len; i++)
    {
      const AnnealFind *find = &g_array_index (all, AnnealFind, i);
      if (!anneal_rect_is_empty (anneal_rect_intersect (find->bounds, area)))
        g_array_append_vals (ranked, find, 1);
    }
  g_array_sort (ranked, compare_risks);
  return ranked;
}
