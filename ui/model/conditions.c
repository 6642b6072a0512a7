/* A descriptor only says whether a parameter applies.  The condition is found
   by trying the others' values, so it cannot disagree with that. */
#include "ui/model/conditions.h"

#include "core/base/i18n.h"

static gboolean
applies_with (const AnnealStep *step, const AnnealParameter *parameter,
              const AnnealParameter *other, double value)
{
  g_autoptr (AnnealStep) trial = anneal_step_copy (step);
  return anneal_parameter_set (other, trial->settings, value, NULL)
         && anneal_parameter_applies (parameter, trial->settings);
}

/* The values of OTHER at which PARAMETER applies, in words; or NULL. */
static char *
list_values (const AnnealStep *step, const AnnealParameter *parameter,
             const AnnealParameter *other)
{
  if (other->type == ANNEAL_BOOLEAN)
    return g_strdup (applies_with (step, parameter, other, 1)   ? _ ("on")
                     : applies_with (step, parameter, other, 0) ? _ ("off")
                                                                : NULL);
  if (other->flags & ANNEAL_AUTO && applies_with (step, parameter, other, 0))
    return g_strdup (_ ("Auto"));
  if (other->type != ANNEAL_CHOICE)
    return g_strdup (
        applies_with (step, parameter, other, other->range.maximum)
                || applies_with (step, parameter, other, other->range.minimum)
            ? _ ("another value")
            : NULL);
  char *list = NULL;
  for (int i = 0; other->choices[i].name; i++)
    if (applies_with (step, parameter, other, i))
      {
        g_autofree char *earlier = list;
        const char *label = _ (other->choices[i].label);
        list = earlier ? g_strdup_printf (_ ("%s or %s"), earlier, label)
                       : g_strdup (label);
      }
  return list;
}

char *
anneal_explain_condition (const AnnealStep *step,
                          const AnnealParameter *parameter)
{
  if (anneal_parameter_applies (parameter, step->settings))
    return NULL;
  for (const AnnealParameter *other = step->filter->parameters; other->name;
       other++)
    {
      g_autofree char *values = list_values (step, parameter, other);
      g_autofree char *caption = anneal_parameter_caption (other);
      if (values)
        return g_strdup_printf (
            other->flags & ANNEAL_ADVANCED
                ? _ ("To use it, set \"%s\" under Advanced to: %s")
                : _ ("To use it, set \"%s\" to: %s"),
            caption, values);
    }
  return g_strdup (_ ("It has no effect with these settings."));
}
