/* gimp-anneal: restores files from a terminal. */
#include "core/error.h"
#include "core/i18n.h"
#include "core/recipe.h"
#include "plug-ins/cli/help.h"
#include "plug-ins/cli/supervisor.h"

#include <locale.h>
#include <string.h>

enum
{
  EXIT_SOME_FAILED = 1,
  EXIT_USAGE = 2
};

typedef struct
{
  char *recipe, *output;
  char **inputs;
  gboolean help, list, version, quiet;
  AnnealBatchOptions options;
} Arguments;

static void
clear_arguments (Arguments *arguments)
{
  g_free (arguments->recipe);
  g_free (arguments->output);
  g_strfreev (arguments->inputs);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, clear_arguments)

static GOptionContext *
new_context (Arguments *arguments)
{
  /* The recipe is taken as bytes: it is UTF-8 even under the C locale. */
  const GOptionEntry entries[] = {
    { "recipe", 'r', 0, G_OPTION_ARG_FILENAME, &arguments->recipe,
      N_ ("The filters to apply"), N_ ("RECIPE") },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &arguments->output,
      N_ ("A folder, or a file if there is one input"), N_ ("OUTPUT") },
    { "force", 'f', 0, G_OPTION_ARG_NONE, &arguments->options.force,
      N_ ("Replace outputs that exist (never an input)"), NULL },
    { "quiet", 'q', 0, G_OPTION_ARG_NONE, &arguments->quiet,
      N_ ("Print nothing but problems"), NULL },
    { "list", 'l', 0, G_OPTION_ARG_NONE, &arguments->list,
      N_ ("List the filters"), NULL },
    { "help", 'h', 0, G_OPTION_ARG_NONE, &arguments->help,
      N_ ("Show this help, or with a filter's name, its parameters"), NULL },
    { "version", 0, 0, G_OPTION_ARG_NONE, &arguments->version,
      N_ ("Show the version"), NULL },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY,
      &arguments->inputs, NULL, NULL },
    { NULL },
  };
  GOptionContext *context = g_option_context_new (_ ("-o OUTPUT INPUT..."));
  g_autofree char *description = g_strdup_printf (
      _ ("A recipe names filters and their parameters, as in\n"
         "  gimp-anneal -r 'biased alpha=0.3 | perona-malik' -o clean/ "
         "scans/*.tif\n"
         "The default recipe is \"%s\".\n\n"
         "Exit status: 0 if every file was restored, 1 if some were not, 2 if "
         "none was tried."),
      ANNEAL_DEFAULT_RECIPE);
  g_option_context_set_summary (
      context, _ ("Restores photographs and scans with GIMP."));
  g_option_context_set_description (context, description);
  g_option_context_set_help_enabled (context, FALSE);
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  return context;
}

static gboolean
show_help (GOptionContext *context, char **names, GError **error)
{
  if (!names)
    {
      g_autofree char *help = g_option_context_get_help (context, TRUE, NULL);
      g_print ("%s", help);
    }
  for (; names && *names; names++)
    {
      const AnnealFilter *filter = anneal_filter_find (*names, error);
      if (!filter)
        return FALSE;
      anneal_print_filter_help (filter);
    }
  return TRUE;
}

static gboolean
names_a_file (const char *output)
{
  g_autofree char *extension = anneal_path_extension (output);
  return g_ascii_isalpha (*extension)
         && !G_IS_DIR_SEPARATOR (output[strlen (output) - 1])
         && !g_file_test (output, G_FILE_TEST_IS_DIR);
}

static gboolean
make_order (AnnealOrder *order, const Arguments *arguments, GError **error)
{
  const char *text
      = arguments->recipe ? arguments->recipe : ANNEAL_DEFAULT_RECIPE;
  g_autoptr (AnnealRecipe) recipe = anneal_recipe_parse (text, error);
  if (!recipe || !anneal_recipe_check_selection (recipe, NULL, error))
    return FALSE;
  if (!arguments->inputs)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("no input files; try --help"));
  if (!arguments->output || !*arguments->output)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("no output: name a file or a folder with -o"));

  *order = (AnnealOrder){ g_strdup (text), arguments->options,
                          anneal_jobs_new () };
  if (!names_a_file (arguments->output))
    for (char **input = arguments->inputs; *input; input++)
      anneal_jobs_add_into (order->jobs, *input, arguments->output);
  else if (arguments->inputs[1])
    return anneal_fail (
        error, ANNEAL_ERROR_ARGUMENT,
        _ ("with several inputs, -o must name a folder; end it with a slash"));
  else
    anneal_jobs_add (order->jobs, arguments->inputs[0], arguments->output);
  return anneal_jobs_check (order->jobs, error);
}

static int
run (GOptionContext *context, const Arguments *arguments, GError **error)
{
  g_auto (AnnealOrder) order = { 0 };
  guint failures = 0;
  if (arguments->help)
    show_help (context, arguments->inputs, error);
  else if (arguments->version)
    g_print ("%s %s\n", PACKAGE, PACKAGE_VERSION);
  else if (arguments->list)
    anneal_print_filter_list ();
  else if (make_order (&order, arguments, error))
    anneal_supervise (&order, arguments->quiet, &failures, error);
  return failures ? EXIT_SOME_FAILED : 0;
}

int
main (int argc, char **argv)
{
  setlocale (LC_ALL, "");
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");

  g_auto (Arguments) arguments = { 0 };
  g_autoptr (GOptionContext) context = new_context (&arguments);
  g_autoptr (GError) error = NULL;
  const int status = g_option_context_parse (context, &argc, &argv, &error)
                         ? run (context, &arguments, &error)
                         : EXIT_USAGE;
  if (!error)
    return status;
  g_printerr ("%s: %s\n", PACKAGE, error->message);
  return EXIT_USAGE;
}
