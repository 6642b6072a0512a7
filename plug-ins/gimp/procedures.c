#include "plug-ins/gimp/procedures.h"

#include "core/error.h"
#include "core/i18n.h"
#include "plug-ins/batch/protocol.h"
#include "plug-ins/gimp/apply.h"
#include "plug-ins/gimp/batch.h"
#include "plug-ins/gimp/interactive.h"

#include <string.h>

#define PREFIX "plug-in-anneal-"
#define AUTHOR "The Anneal developers"
#define YEAR "2026"

#define RUN_MODE                                                       \
  {                                                                    \
    GIMP_PDB_INT32, "run-mode",                                        \
        "The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1), " \
        "RUN-WITH-LAST-VALS (2) }"                                     \
  }
#define IMAGE                            \
  {                                      \
    GIMP_PDB_IMAGE, "image", "The image" \
  }
#define DRAWABLE                                          \
  {                                                       \
    GIMP_PDB_DRAWABLE, "drawable",                        \
        "An RGB or grey layer, a layer mask or a channel" \
  }
#define RECIPE                                                        \
  {                                                                   \
    GIMP_PDB_STRING, "recipe",                                        \
        "Filters and their parameters, such as \"biased alpha=0.3 | " \
        "perona-malik\""                                              \
  }

#define RECIPE_HELP                                                   \
  "A recipe is a list of steps with \"|\" between them. A step is a " \
  "filter's name, as in plug-in-anneal-NAME, and any "                \
  "NAME=VALUE pairs. Parameters left out take their defaults, and "   \
  "preset=NAME starts from a preset."

static const GimpParamDef drawable_arguments[] = { RUN_MODE, IMAGE, DRAWABLE };
static const GimpParamDef apply_arguments[]
    = { RUN_MODE, IMAGE, DRAWABLE, RECIPE };
static const GimpParamDef worker_arguments[] = { RUN_MODE };
static const GimpParamDef batch_arguments[] = {
  RUN_MODE,
  { GIMP_PDB_STRING, "input-glob",
    "The files to restore; * and ? are wild, and ignore letter case" },
  { GIMP_PDB_STRING, "output-folder",
    "Where the results go, under the same names; it is made if need be" },
  RECIPE,
};

typedef struct
{
  const char *name, *blurb, *help;
  const GimpParamDef *arguments;
  int argument_count;
  gboolean (*run) (const GimpParam *arguments, GimpParam *results,
                   GError **error);
  const GimpParamDef *results;
  int result_count;
} Procedure;

static gboolean
run_apply (const GimpParam *arguments, GimpParam *results G_GNUC_UNUSED,
           GError **error)
{
  g_autoptr (AnnealRecipe) recipe
      = anneal_recipe_parse (arguments[3].data.d_string, error);
  return recipe
         && anneal_apply (recipe, arguments[2].data.d_drawable,
                          &(AnnealApplyOptions){ 0 }, error);
}

static gboolean
run_batch (const GimpParam *arguments, GimpParam *results G_GNUC_UNUSED,
           GError **error)
{
  g_autoptr (AnnealRecipe) recipe
      = anneal_recipe_parse (arguments[3].data.d_string, error);
  return recipe
         && anneal_batch_glob (arguments[1].data.d_string,
                               arguments[2].data.d_string, recipe, error);
}

static gboolean
run_worker (const GimpParam *arguments G_GNUC_UNUSED,
            GimpParam *results G_GNUC_UNUSED, GError **error)
{
  return anneal_batch_order (error);
}

#define LIST(array) (array), G_N_ELEMENTS (array)

static const Procedure procedures[] = {
  { PREFIX "apply", N_ ("Apply a recipe of Anneal filters"),
    "Applies several filters as one undo step, with nothing rounded between "
    "them. " RECIPE_HELP,
    LIST (apply_arguments), run_apply, NULL, 0 },
  { PREFIX "batch", N_ ("Restore many files with a recipe"),
    "Loads each matching file, applies the recipe and saves the result. No "
    "input and no existing output is overwritten. "
    "A bad file does not stop the rest; the call then fails with a message "
    "that names it. " RECIPE_HELP,
    LIST (batch_arguments), run_batch, NULL, 0 },
  { ANNEAL_WORKER_PROCEDURE, "Private to the gimp-anneal command",
    "Not for scripts: use plug-in-anneal-batch.", LIST (worker_arguments),
    run_worker, NULL, 0 },
};

static void
install_filter (const AnnealFilter *filter)
{
  g_autoptr (GArray) arguments
      = g_array_new (FALSE, FALSE, sizeof (GimpParamDef));
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  g_array_append_vals (arguments, drawable_arguments,
                       G_N_ELEMENTS (drawable_arguments));
  for (const AnnealParameter *row = filter->parameters; row->name; row++)
    {
      g_autofree char *caption = anneal_parameter_caption (row);
      g_autofree char *values = anneal_parameter_describe_values (row, TRUE);
      g_autofree char *initial = anneal_parameter_format (row, row->initial);
      char *text = g_strdup_printf ("%s { %s }, default %s. %s", caption,
                                    values, initial, _ (row->tooltip));
      const GimpParamDef argument
          = { row->type == ANNEAL_REAL ? GIMP_PDB_FLOAT : GIMP_PDB_INT32,
              (char *)row->name, text };
      g_ptr_array_add (texts, text);
      g_array_append_val (arguments, argument);
    }
  g_autofree char *name = g_strconcat (PREFIX, filter->name, NULL);
  g_autofree char *label = g_strconcat (_ (filter->title), "...", NULL);
  gimp_install_procedure (name, _ (filter->blurb), _ (filter->help), AUTHOR,
                          AUTHOR, YEAR, label, "RGB*, GRAY*", GIMP_PLUGIN,
                          (int)arguments->len, 0,
                          (GimpParamDef *)arguments->data, NULL);
  anneal_menu_register (name, filter->name);
}

void
anneal_procedures_install (void)
{
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    install_filter (*filter);
  for (const Procedure *each = procedures;
       each < procedures + G_N_ELEMENTS (procedures); each++)
    gimp_install_procedure (each->name, each->blurb, each->help, AUTHOR,
                            AUTHOR, YEAR, NULL, NULL, GIMP_PLUGIN,
                            each->argument_count, each->result_count,
                            each->arguments, each->results);
}

static gboolean
check_count (int given, int expected, GError **error)
{
  return given == expected
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("expected %d arguments, got %d"), expected, given);
}

static gboolean
read_arguments (AnnealStep *step, const GimpParam *argument, GError **error)
{
  for (const AnnealParameter *row = step->filter->parameters; row->name;
       row++, argument++)
    if (!anneal_parameter_set (row, step->settings,
                               row->type == ANNEAL_REAL
                                   ? argument->data.d_float
                                   : argument->data.d_int32,
                               error))
      {
        g_prefix_error (error, "%s: ", step->filter->name);
        return FALSE;
      }
  return anneal_step_check (step, error);
}

static gboolean
run_filter (const AnnealFilter *filter, int count, const GimpParam *arguments,
            GError **error)
{
  const int common = G_N_ELEMENTS (drawable_arguments);
  if (count >= common && arguments[0].data.d_int32 != GIMP_RUN_NONINTERACTIVE)
    {
      g_autoptr (AnnealForm) form = anneal_filter_form_new (filter);
      return anneal_run_form (form, arguments[0].data.d_int32,
                              arguments[2].data.d_drawable, error);
    }
  g_autoptr (AnnealStep) step = anneal_step_new (filter);
  if (!check_count (count, common + anneal_filter_count_parameters (filter),
                    error)
      || !read_arguments (step, arguments + common, error))
    return FALSE;
  g_autoptr (AnnealRecipe) recipe = anneal_recipe_new (step);
  return anneal_apply (recipe, arguments[2].data.d_drawable,
                       &(AnnealApplyOptions){ 0 }, error);
}

gboolean
anneal_procedure_run (const char *name, int argument_count,
                      const GimpParam *arguments, GimpParam *results,
                      int *count, GError **error)
{
  for (const Procedure *each = procedures;
       each < procedures + G_N_ELEMENTS (procedures); each++)
    if (strcmp (name, each->name) == 0)
      {
        *count = each->result_count;
        return check_count (argument_count, each->argument_count, error)
               && each->run (arguments, results, error);
      }
  const AnnealFilter *filter
      = anneal_filter_find (name + strlen (PREFIX), error);
  return filter && run_filter (filter, argument_count, arguments, error);
}
