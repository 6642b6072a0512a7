#include "core/recipe/recipe.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/measure/selection.h"

#include <string.h>

static gboolean
parse_steps (AnnealRecipe *recipe, const char *text, GError **error)
{
  if (!text || !*text)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("the recipe is empty: name a filter"));
  if (strlen (text) > ANNEAL_MAX_RECIPE_BYTES)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("the recipe is longer than the limit of %d bytes"),
                        ANNEAL_MAX_RECIPE_BYTES);
  g_auto (GStrv) parts = g_strsplit (text, "|", -1);
  if (g_strv_length (parts) > ANNEAL_MAX_STEPS)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("the recipe has more than the limit of %d steps"),
                        ANNEAL_MAX_STEPS);
  for (char **part = parts; *part; part++)
    {
      AnnealStep *step = anneal_step_parse (*part, error);
      if (!step)
        return FALSE;
      recipe->steps[recipe->length++] = step;
    }
  return recipe->length == 1 || !anneal_recipe_selects (recipe)
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("a step that makes a selection must be the "
                            "recipe's only one"));
}

AnnealRecipe *
anneal_recipe_parse (const char *text, GError **error)
{
  g_autoptr (AnnealRecipe) recipe = g_new0 (AnnealRecipe, 1);
  return parse_steps (recipe, text, error) ? g_steal_pointer (&recipe) : NULL;
}

AnnealRecipe *
anneal_recipe_new (const AnnealStep *step)
{
  AnnealRecipe *recipe = g_new0 (AnnealRecipe, 1);
  recipe->steps[recipe->length++] = anneal_step_copy (step);
  return recipe;
}

AnnealRecipe *
anneal_recipe_copy (const AnnealRecipe *recipe)
{
  AnnealRecipe *copy = g_new0 (AnnealRecipe, 1);
  for (; copy->length < recipe->length; copy->length++)
    copy->steps[copy->length] = anneal_step_copy (recipe->steps[copy->length]);
  return copy;
}

void
anneal_recipe_free (AnnealRecipe *recipe)
{
  for (int i = 0; recipe && i < recipe->length; i++)
    anneal_step_free (recipe->steps[i]);
  g_free (recipe);
}

char *
anneal_recipe_to_string (const AnnealRecipe *recipe, AnnealDetail detail)
{
  GString *text = g_string_new (NULL);
  for (int i = 0; i < recipe->length; i++)
    {
      g_autofree char *step = anneal_step_to_string (recipe->steps[i], detail);
      g_string_append_printf (text, "%s%s", i ? " | " : "", step);
    }
  return g_string_free (text, FALSE);
}

gboolean
anneal_recipe_selects (const AnnealRecipe *recipe)
{
  for (int i = 0; i < recipe->length; i++)
    for (const AnnealParameter *parameter
         = recipe->steps[i]->filter->parameters;
         parameter->name; parameter++)
      if (parameter->flags & ANNEAL_SELECTS
          && anneal_parameter_get (parameter, recipe->steps[i]->settings) != 0)
        return TRUE;
  return FALSE;
}

void
anneal_recipe_stop_selecting (AnnealRecipe *recipe)
{
  for (int i = 0; i < recipe->length; i++)
    for (const AnnealParameter *parameter
         = recipe->steps[i]->filter->parameters;
         parameter->name; parameter++)
      if (parameter->flags & ANNEAL_SELECTS)
        anneal_parameter_set (parameter, recipe->steps[i]->settings, 0, NULL);
}

gboolean
anneal_recipe_check_selection (const AnnealRecipe *recipe,
                               const AnnealSource *picture, GError **error)
{
  gboolean needs = FALSE;
  for (int i = 0; i < recipe->length; i++)
    needs |= recipe->steps[i]->filter->needs_selection;
  if (!picture && (needs || anneal_recipe_selects (recipe)))
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("this recipe needs or makes a selection, so it "
                           "works only on an image that is open in GIMP"));
  return !needs
         || (picture->selection && !anneal_rect_is_empty (picture->selected))
         || anneal_selection_fail_empty (error);
}

char *
anneal_recipe_explain_idle (const AnnealRecipe *recipe)
{
  GString *text = g_string_new (NULL);
  for (int i = 0; i < recipe->length; i++)
    {
      const AnnealStep *step = recipe->steps[i];
      if (step->filter->is_idle && step->filter->is_idle (step->settings))
        {
          g_autofree char *reason = step->filter->describe (step->settings);
          g_string_append_printf (text, "%s%s", text->len ? " " : "", reason);
        }
    }
  return g_string_free (text, text->len == 0);
}
