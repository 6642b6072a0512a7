#include "plug-ins/cli/help.h"

#include "core/base/folders.h"
#include "core/base/i18n.h"

#define COLUMNS 79

static void
print_wrapped (int indent, const char *text)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  glong column = 0;
  for (char **word = words; *word; word++)
    {
      const glong length = g_utf8_strlen (*word, -1);
      if (column > 0 && column + 1 + length > COLUMNS)
        {
          g_print ("\n");
          column = 0;
        }
      const int gap = column == 0 ? indent : 1;
      g_print ("%*s%s", gap, "", *word);
      column += gap + length;
    }
  g_print ("\n");
}

void
anneal_print_filter_list (void)
{
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    g_print ("%-18s%s\n", (*filter)->name, _ ((*filter)->blurb));
}

void
anneal_print_filter_help (const AnnealFilter *filter)
{
  g_autofree char *title = anneal_plain_title (filter->title);
  g_print ("%s: %s\n\n", filter->name, title);
  print_wrapped (0, _ (filter->help));
  g_print ("\n%s\n", _ ("Parameters, with their defaults:"));
  for (const AnnealParameter *parameter = filter->parameters; parameter->name;
       parameter++)
    {
      g_autofree char *initial
          = anneal_parameter_format (parameter, parameter->initial);
      g_autofree char *caption = anneal_parameter_caption (parameter);
      g_autofree char *values
          = anneal_parameter_describe_values (parameter, FALSE);
      g_autofree char *text = g_strdup_printf ("%s: %s. %s", caption, values,
                                               _ (parameter->tooltip));
      g_print ("  %s=%s\n", parameter->name, initial);
      print_wrapped (6, text);
    }
  g_print ("\n%s\n", _ ("Presets:"));
  for (const AnnealPreset *preset = filter->presets; preset->name; preset++)
    {
      g_autofree char *text
          = g_strdup_printf ("%s: %s", _ (preset->label), preset->settings);
      g_print ("  preset=%s\n", preset->name);
      print_wrapped (6, text);
    }
}
