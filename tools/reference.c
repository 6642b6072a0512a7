/* Writes a page of Markdown for each filter, from its descriptor, into a
 * folder. */
#include "core/base/folders.h"
#include "core/recipe/filter.h"

static void
add_parameter (GString *page, const AnnealParameter *parameter)
{
  g_autofree char *initial
      = anneal_parameter_format (parameter, parameter->initial);
  g_autofree char *caption = anneal_parameter_caption (parameter);
  g_autofree char *values
      = anneal_parameter_describe_values (parameter, FALSE);
  g_string_append_printf (page, "| `%s` | %s | %s | %s | %s |\n",
                          parameter->name, caption, values, initial,
                          parameter->tooltip);
}

static char *
describe (const AnnealFilter *filter)
{
  GString *page = g_string_new (
      "<!-- Written by `make reference' from the filter's descriptor. -->\n");
  g_autofree char *title = anneal_plain_title (filter->title);
  g_string_append_printf (page,
                          "# %s\n\n%s\n\nThe recipe word is `%s`, and the "
                          "procedure `plug-in-anneal-%s`.",
                          title, filter->help, filter->name, filter->name);
  if (!filter->needs_selection)
    g_string_append_printf (page, " The GEGL operation is `anneal:%s`.",
                            filter->name);
  g_string_append (page, "\n\n| Parameter | In the dialog | Values | Default "
                         "| Effect |\n|---|---|---|---|---|\n");
  for (const AnnealParameter *parameter = filter->parameters; parameter->name;
       parameter++)
    add_parameter (page, parameter);
  g_string_append (page,
                   "\n| Preset | In the dialog | Settings |\n|---|---|---|\n");
  for (const AnnealPreset *preset = filter->presets; preset->name; preset++)
    g_string_append_printf (page, "| `%s` | %s | `%s` |\n", preset->name,
                            preset->label, preset->settings);
  g_string_append (page,
                   "\nSee also: [which filter to use](../filters.md), [the "
                   "dialogs](../dialogs.md), [scripting](../scripting.md).\n");
  return g_string_free (page, FALSE);
}

int
main (int argc, char **argv)
{
  if (argc != 2)
    {
      g_printerr ("Usage: %s FOLDER\n", argv[0]);
      return 2;
    }
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    {
      g_autofree char *page = describe (*filter),
                      *path
                      = g_strdup_printf ("%s/%s.md", argv[1], (*filter)->name);
      g_autoptr (GError) error = NULL;
      if (!g_file_set_contents (path, page, -1, &error))
        {
          g_printerr ("%s\n", error->message);
          return 1;
        }
    }
  return 0;
}
