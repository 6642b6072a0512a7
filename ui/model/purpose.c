#include "ui/model/purpose.h"

#include <string.h>

static gboolean
are_same (const AnnealStroke *a, const AnnealStroke *b)
{
  return a->kind == b->kind && a->radius == b->radius
         && a->points->len == b->points->len
         && memcmp (a->points->data, b->points->data,
                    a->points->len * sizeof (AnnealStrokePoint))
                == 0;
}

AnnealRect
anneal_strokes_difference (const AnnealStrokes *a, const AnnealStrokes *b)
{
  guint same = 0;
  while (a && b && same < MIN (a->len, b->len)
         && are_same (&g_array_index (a, AnnealStroke, same),
                      &g_array_index (b, AnnealStroke, same)))
    same++;
  const AnnealStrokes *const both[] = { a, b };
  AnnealRect area = { 0 };
  for (gsize n = 0; n < G_N_ELEMENTS (both); n++)
    for (guint i = same; both[n] && i < both[n]->len; i++)
      area = anneal_rect_join (area, anneal_stroke_bounds (&g_array_index (
                                         both[n], AnnealStroke, i)));
  return area;
}

void
anneal_purpose_clear (AnnealPurpose *purpose)
{
  g_clear_pointer (&purpose->recipe, g_free);
  g_clear_pointer (&purpose->strokes, g_array_unref);
}

gboolean
anneal_purpose_has_recipe (const AnnealPurpose *purpose,
                           const AnnealRecipe *recipe)
{
  g_autofree char *text = anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES);
  return g_strcmp0 (text, purpose->recipe) == 0;
}

gboolean
anneal_purpose_set (AnnealPurpose *purpose, const AnnealRecipe *recipe,
                    AnnealStrokes *strokes)
{
  if (anneal_purpose_has_recipe (purpose, recipe)
      && anneal_rect_is_empty (
          anneal_strokes_difference (purpose->strokes, strokes)))
    return FALSE;
  anneal_purpose_clear (purpose);
  *purpose
      = (AnnealPurpose){ anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES),
                         strokes ? g_array_ref (strokes) : NULL };
  return TRUE;
}
