/* gimp-anneal: restores files from a terminal. */
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "core/recipe/recipe.h"
#include "plug-ins/batch/gather.h"
#include "plug-ins/batch/supervisor.h"
#include "plug-ins/batch/worker.h"
#include "plug-ins/cli/help.h"
#include "plug-ins/cli/journal.h"
#include "plug-ins/cli/recipe-option.h"
#include "plug-ins/files/formats.h"

#include <locale.h>
#include <string.h>

#ifdef G_OS_UNIX
#include <glib-unix.h>
#endif

enum
{
  EXIT_SOME_FAILED = 1,
  EXIT_USAGE = 2,
  EXIT_INTERRUPTED = 130
};

#define NO_QUALITY G_MININT
#define MOST_JOBS 64
#define LONGEST_TIMEOUT 1000000

typedef struct
{
  const char *program;
  char *recipe, *output, *report;
  char **inputs;
  gboolean help, list, version, quiet;
  int jobs, timeout;
  AnnealBatchOptions options;
} Arguments;

static void
clear_arguments (Arguments *arguments)
{
  g_free (arguments->recipe);
  g_free (arguments->output);
  g_free (arguments->report);
  g_free (arguments->options.format);
  g_strfreev (arguments->inputs);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, clear_arguments)

static GOptionContext *
new_context (Arguments *arguments)
{
  /* The recipe is taken as bytes: it is UTF-8 even under the C locale. */
  const GOptionEntry entries[] = {
    { "recipe", 'r', 0, G_OPTION_ARG_FILENAME, &arguments->recipe,
      N_ ("The filters to apply, or @FILE to read them from a file"),
      N_ ("RECIPE") },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &arguments->output,
      N_ ("A folder, or a file if there is one input"), N_ ("OUTPUT") },
    { "recursive", 'R', 0, G_OPTION_ARG_NONE, &arguments->options.recursive,
      N_ ("Go into folders within folders, and mirror them"), NULL },
    { "format", 0, 0, G_OPTION_ARG_STRING, &arguments->options.format,
      N_ ("Save in this format, such as tif"), N_ ("EXTENSION") },
    { "quality", 0, 0, G_OPTION_ARG_INT, &arguments->options.quality,
      N_ ("The quality of JPEG and WebP outputs, from 1 to 100"), "N" },
    { "force", 'f', 0, G_OPTION_ARG_NONE, &arguments->options.force,
      N_ ("Replace outputs that exist (never an input)"), NULL },
    { "skip-existing", 0, 0, G_OPTION_ARG_NONE,
      &arguments->options.skip_existing,
      N_ ("Leave outputs that exist, to resume a run"), NULL },
    { "keep-date", 0, 0, G_OPTION_ARG_NONE, &arguments->options.keep_date,
      N_ ("Give each output its input's date of last change"), NULL },
    { "jobs", 'j', 0, G_OPTION_ARG_INT, &arguments->jobs,
      N_ ("Work on this many files at once"), "N" },
    { "timeout", 0, 0, G_OPTION_ARG_INT, &arguments->timeout,
      N_ ("Give up on a file after this long without progress"),
      N_ ("SECONDS") },
    { "report", 0, 0, G_OPTION_ARG_FILENAME, &arguments->report,
      N_ ("Append a line of JSON for each file"), N_ ("FILE") },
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
         "Exit status: 0 if no file failed, 1 if some did, 2 if none was "
         "tried."),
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
check_number (const char *option, int value, int most, GError **error)
{
  return (value >= 1 && value <= most)
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("%s must be from 1 to %d"), option, most);
}

static gboolean
check_options (Arguments *arguments, GError **error)
{
  AnnealBatchOptions *options = &arguments->options;
  if (!arguments->inputs)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("no input files; try --help"));
  if (!arguments->output || !*arguments->output)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("no output: name a file or a folder with -o"));
  if (options->force && options->skip_existing)
    return anneal_fail (
        error, ANNEAL_ERROR_ARGUMENT,
        _ ("--force and --skip-existing contradict each other"));
  if (options->format && *options->format == '.')
    memmove (options->format, options->format + 1, strlen (options->format));
  /* It becomes part of a name, and must not lead out of the folder. */
  if (options->format)
    g_strcanon (options->format, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '?');
  g_autofree char *example = g_strconcat ("*.", options->format, NULL);
  const gboolean has_quality = options->quality != NO_QUALITY;
  options->quality = has_quality ? options->quality : 0;
  return (!options->format || anneal_output_format (example, error))
         && (!has_quality
             || check_number ("--quality", options->quality, 100, error))
         && check_number ("--jobs", arguments->jobs, MOST_JOBS, error)
         && check_number ("--timeout", arguments->timeout, LONGEST_TIMEOUT,
                          error);
}

static gboolean
list_jobs (GPtrArray *jobs, const Arguments *arguments, GError **error)
{
  const AnnealBatchOptions *options = &arguments->options;
  char *const *inputs = arguments->inputs;
  if (names_a_file (arguments->output)
      && !g_file_test (inputs[0], G_FILE_TEST_IS_DIR))
    {
      g_autofree char *example = g_strconcat ("*.", options->format, NULL);
      if (inputs[1])
        return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                            _ ("with several inputs, -o must name a folder; "
                               "end it with a slash"));
      if (options->format
          && anneal_output_format (example, NULL)
                 != anneal_output_format (arguments->output, NULL))
        return anneal_fail (
            error, ANNEAL_ERROR_ARGUMENT,
            _ ("--format and the output's name contradict each other"));
      anneal_jobs_add (jobs, *inputs++, arguments->output);
    }
  for (; *inputs; inputs++)
    if (g_file_test (*inputs, G_FILE_TEST_IS_DIR))
      anneal_gather_folder (jobs, *inputs, arguments->output, options);
    else
      anneal_jobs_add_into (jobs, *inputs, arguments->output, options);
  return anneal_jobs_check (jobs, error);
}

#ifdef G_OS_UNIX
static gboolean
on_signal (gpointer stop)
{
  g_cancellable_cancel (stop);
  return G_SOURCE_CONTINUE;
}
#endif

static gboolean
run_order (const AnnealOrder *order, const Arguments *arguments,
           AnnealJournal *journal, GError **error)
{
  g_autoptr (GCancellable) stop = g_cancellable_new ();
#ifdef G_OS_UNIX
  g_unix_signal_add (SIGINT, on_signal, stop);
  g_unix_signal_add (SIGTERM, on_signal, stop);
#endif
  const gboolean ran = anneal_supervise (
      order,
      &(AnnealTeam){ arguments->program, "gimp", arguments->jobs,
                     arguments->timeout },
      &(AnnealBatchWatcher){ anneal_journal_progress, anneal_journal_record,
                             journal, stop },
      error);
  while (g_source_remove_by_user_data (stop))
    continue;
  return ran;
}

static int
restore (Arguments *arguments, GError **error)
{
  g_auto (AnnealOrder) order
      = { .recipe = anneal_read_recipe (arguments->recipe, error),
          .jobs = anneal_jobs_new () };
  AnnealJournal journal = { .quiet = arguments->quiet };
  if (!order.recipe || !check_options (arguments, error)
      || !list_jobs (order.jobs, arguments, error)
      || (arguments->report
          && !anneal_journal_open_report (&journal, arguments->report,
                                          order.jobs, error)))
    return EXIT_USAGE;
  order.options = arguments->options;
  journal.total = order.jobs->len;
  const gboolean ran = run_order (&order, arguments, &journal, error);
  if (anneal_journal_close (&journal) && ran)
    return 0;
  return g_error_matches (*error, ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED)
             ? EXIT_INTERRUPTED
         : ran || journal.counts[ANNEAL_RESTORED] > 0 ? EXIT_SOME_FAILED
                                                      : EXIT_USAGE;
}

static int
run (GOptionContext *context, Arguments *arguments, GError **error)
{
  if (arguments->help)
    return show_help (context, arguments->inputs, error) ? 0 : EXIT_USAGE;
  if (arguments->version)
    g_print ("%s %s\n", PACKAGE, PACKAGE_VERSION);
  else if (arguments->list)
    anneal_print_filter_list ();
  else
    return restore (arguments, error);
  return 0;
}

/* GLib does not know the -j4 that people type for make. */
static char **
spell_out_jobs (int argc, char **argv)
{
  char **words = g_new0 (char *, argc + 1);
  gboolean is_option = TRUE;
  for (int i = 0; i < argc; i++)
    {
      is_option &= strcmp (argv[i], "--") != 0;
      words[i] = is_option && g_str_has_prefix (argv[i], "-j")
                         && g_ascii_isdigit (argv[i][2])
                     ? g_strconcat ("--jobs=", argv[i] + 2, NULL)
                     : g_strdup (argv[i]);
    }
  return words;
}

int
main (int argc, char **argv)
{
  if (anneal_is_native_worker (argc, argv))
    return anneal_run_native_worker ();
  setlocale (LC_ALL, "");
  anneal_bind_translations ();

  g_auto (Arguments) arguments
      = { argv[0], .jobs = 1, .timeout = ANNEAL_USUAL_TIMEOUT,
          .options.quality = NO_QUALITY };
  g_autoptr (GOptionContext) context = new_context (&arguments);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) words = spell_out_jobs (argc, argv);
  const int status = g_option_context_parse_strv (context, &words, &error)
                         ? run (context, &arguments, &error)
                         : EXIT_USAGE;
  if (error)
    g_printerr ("%s: %s\n", PACKAGE, error->message);
  return status;
}
