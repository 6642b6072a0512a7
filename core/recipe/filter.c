#include "core/recipe/filter.h"

#include "core/base/i18n.h"
#include "core/base/spelling.h"

const AnnealFilter *
anneal_filter_find (const char *name, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    g_ptr_array_add (names, (gpointer)(*filter)->name);
  const int index
      = anneal_spelling_find (name, names, _ ("unknown filter"), error);
  return index < 0 ? NULL : anneal_filters ()[index];
}

const AnnealParameter *
anneal_filter_find_parameter (const AnnealFilter *filter, const char *name,
                              GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (const AnnealParameter *parameter = filter->parameters; parameter->name;
       parameter++)
    g_ptr_array_add (names, (gpointer)parameter->name);
  const int index
      = anneal_spelling_find (name, names, _ ("unknown parameter"), error);
  return index < 0 ? NULL : &filter->parameters[index];
}

const AnnealPreset *
anneal_filter_find_preset (const AnnealFilter *filter, const char *name,
                           GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (const AnnealPreset *preset = filter->presets; preset->name; preset++)
    g_ptr_array_add (names, (gpointer)preset->name);
  const int index
      = anneal_spelling_find (name, names, _ ("unknown preset"), error);
  return index < 0 ? NULL : &filter->presets[index];
}

int
anneal_filter_count_parameters (const AnnealFilter *filter)
{
  int count = 0;
  while (filter->parameters[count].name)
    count++;
  return count;
}
