#include "plug-ins/gimp/procedures.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/protocol.h"
#include "plug-ins/gimp/apply.h"
#include "plug-ins/gimp/batch.h"
#include "plug-ins/gimp/compare.h"
#include "plug-ins/gimp/folder.h"
#include "plug-ins/gimp/interactive.h"
#include "plug-ins/gimp/menu.h"
#include "plug-ins/gimp/stack.h"
#include "ui/model/folder-choices.h"
#include "ui/model/scan-form.h"

#include <string.h>

#define PREFIX "plug-in-anneal-"
#define AUTHOR "The Anneal developers"
#define YEAR "2026"

#define RUN_MODE                                                           \
  {                                                                        \
    GIMP_PDB_INT32, "run-mode",                                            \
        N_ ("The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1), " \
            "RUN-WITH-LAST-VALS (2) }")                                    \
  }
#define IMAGE                                 \
  {                                           \
    GIMP_PDB_IMAGE, "image", N_ ("The image") \
  }
#define DRAWABLE                                               \
  {                                                            \
    GIMP_PDB_DRAWABLE, "drawable",                             \
        N_ ("An RGB or grey layer, a layer mask or a channel") \
  }
#define RECIPE                                                        \
  {                                                                   \
    GIMP_PDB_STRING, "recipe",                                        \
        N_ ("Filters and their parameters, such as \"dust | restore " \
            "strength=0.8\"")                                         \
  }

#define RECIPE_HELP                                                       \
  N_ ("A recipe is a list of steps with \"|\" between them. A step is a " \
      "filter's name, as in plug-in-anneal-NAME, and any "                \
      "NAME=VALUE pairs. Parameters left out take their defaults, and "   \
      "preset=NAME starts from a preset.")

static const GimpParamDef drawable_arguments[] = { RUN_MODE, IMAGE, DRAWABLE };
static const GimpParamDef apply_arguments[]
    = { RUN_MODE, IMAGE, DRAWABLE, RECIPE };
static const GimpParamDef worker_arguments[] = { RUN_MODE };
static const GimpParamDef batch_arguments[] = {
  RUN_MODE,
  { GIMP_PDB_STRING, "input-glob",
    N_ ("A folder, or the files to restore; * and ? are wild, and ignore "
        "letter case") },
  { GIMP_PDB_STRING, "output-folder",
    N_ ("Where the results go, under the same names; it is made if need be") },
  RECIPE,
};

static const GimpParamDef compare_arguments[] = {
  RUN_MODE,
  { GIMP_PDB_DRAWABLE, "reference", N_ ("The clean picture") },
  { GIMP_PDB_DRAWABLE, "drawable",
    N_ ("The picture to judge, of the same size") },
};
static const GimpParamDef compare_results[] = {
  { GIMP_PDB_FLOAT, "psnr",
    N_ ("Peak signal-to-noise ratio in dB; 200 for equal pictures") },
  { GIMP_PDB_FLOAT, "ssim",
    N_ ("Structural similarity; 1 for equal pictures") },
  { GIMP_PDB_FLOAT, "mae", N_ ("Mean absolute error, in 8-bit levels") },
  { GIMP_PDB_FLOAT, "ncd", N_ ("Normalised colour difference in CIELAB") },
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
  return recipe && anneal_recipe_check_selection (recipe, NULL, error)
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
    N_ ("Applies several filters as one undo step, with nothing rounded "
        "between them."),
    LIST (apply_arguments), run_apply, NULL, 0 },
  { PREFIX "batch", N_ ("Restore many files with a recipe"),
    N_ ("Loads each matching file, applies the recipe and saves the result. "
        "No input and no existing output is overwritten. A bad file does not "
        "stop the rest; the call then fails with a message that names it."),
    LIST (batch_arguments), run_batch, NULL, 0 },
  { PREFIX "compare", N_ ("Measure how far a picture is from a reference"),
    N_ ("Compares the perceptual colours of two whole drawables, and ignores "
        "alpha and the selection."),
    LIST (compare_arguments), anneal_run_compare, LIST (compare_results) },
  { ANNEAL_WORKER_PROCEDURE, N_ ("Private to the gimp-anneal command"),
    N_ ("Not for scripts: use plug-in-anneal-batch."), LIST (worker_arguments),
    run_worker, NULL, 0 },
};

/* The name and texts of multiscale's second procedure, which takes an image's
   layers as a volume.  Recipes do not know this name. */
static AnnealFilter
describe_stack (void)
{
  AnnealFilter stack = *anneal_filter_find ("multiscale", NULL);
  stack.name = "multiscale-stack";
  stack.title = N_ ("Simplify a Stack of Layers (Multiscale 3-D)...");
  stack.blurb
      = N_ ("Flatten noise in a volume whose slices are the visible layers");
  stack.help = N_ (
      "Multiscale diffusion in three dimensions. The image's visible layers, "
      "which must be of one size, are the slices, and all of them change.");
  return stack;
}

static GArray *
translate_arguments (const GimpParamDef *arguments, int count)
{
  GArray *translated = g_array_new (FALSE, FALSE, sizeof (GimpParamDef));
  for (int i = 0; i < count; i++)
    {
      GimpParamDef argument = arguments[i];
      argument.description = _ (argument.description);
      g_array_append_val (translated, argument);
    }
  return translated;
}

static void
install_procedure (const Procedure *procedure)
{
  const gboolean takes_recipe
      = procedure->run == run_apply || procedure->run == run_batch;
  g_autofree char *help = g_strjoin (
      " ", _ (procedure->help), takes_recipe ? _ (RECIPE_HELP) : NULL, NULL);
  g_autoptr (GArray) arguments
      = translate_arguments (procedure->arguments, procedure->argument_count);
  g_autoptr (GArray) results
      = translate_arguments (procedure->results, procedure->result_count);
  gimp_install_procedure (
      procedure->name, procedure->blurb, help, AUTHOR, AUTHOR, YEAR,
      procedure->run == run_batch ? ANNEAL_FOLDER_TITLE : NULL, NULL,
      GIMP_PLUGIN, procedure->argument_count, procedure->result_count,
      (GimpParamDef *)arguments->data, (GimpParamDef *)results->data);
}

static void
install_form (const AnnealForm *form, const GArray *arguments)
{
  g_autofree char *name = g_strconcat (PREFIX, form->name, NULL);
  /* GIMP translates the label and the blurb itself, whenever it shows them. */
  gimp_install_procedure (name, form->blurb, _ (form->help), AUTHOR, AUTHOR,
                          YEAR, form->title, "RGB*, GRAY*", GIMP_PLUGIN,
                          (int)arguments->len, 0,
                          (GimpParamDef *)arguments->data, NULL);
  anneal_menu_register (name, form->name, form->filter);
}

static GimpPDBArgType
type_of (const AnnealParameter *parameter)
{
  return parameter->type == ANNEAL_REAL     ? GIMP_PDB_FLOAT
         : parameter->type == ANNEAL_COLOUR ? GIMP_PDB_COLOR
                                            : GIMP_PDB_INT32;
}

static void
install_filter (const AnnealFilter *filter)
{
  g_autoptr (GArray) arguments
      = translate_arguments (LIST (drawable_arguments));
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  for (const AnnealParameter *parameter = filter->parameters; parameter->name;
       parameter++)
    {
      g_autofree char *caption = anneal_parameter_caption (parameter);
      g_autofree char *values
          = anneal_parameter_describe_values (parameter, TRUE);
      g_autofree char *initial
          = anneal_parameter_format (parameter, parameter->initial);
      char *text = g_strdup_printf (_ ("%s { %s }, default %s. %s"), caption,
                                    values, initial, _ (parameter->tooltip));
      const GimpParamDef argument
          = { type_of (parameter), (char *)parameter->name, text };
      g_ptr_array_add (texts, text);
      g_array_append_val (arguments, argument);
    }
  g_autoptr (AnnealForm) form = anneal_filter_form_new (filter, filter);
  install_form (form, arguments);
}

void
anneal_procedures_install (void)
{
  g_autofree char *catalogues = anneal_locale_folder ();
  gimp_plugin_domain_register (GETTEXT_PACKAGE, catalogues);
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    install_filter (*filter);
  const AnnealFilter stack = describe_stack ();
  install_filter (&stack);
  g_autoptr (AnnealForm) scan = anneal_scan_form_new ();
  g_autoptr (GArray) arguments
      = translate_arguments (LIST (drawable_arguments));
  install_form (scan, arguments);
  for (const Procedure *each = procedures;
       each < procedures + G_N_ELEMENTS (procedures); each++)
    install_procedure (each);
  anneal_menu_register (PREFIX "batch", "batch", NULL);
}

static gboolean
check_count (int given, int expected, GError **error)
{
  return given == expected
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("expected %d arguments, got %d"), expected, given);
}

static double
value_of (const AnnealParameter *parameter, const GimpParamData *data)
{
  if (parameter->type == ANNEAL_COLOUR)
    return anneal_colour_pack (data->d_color.r, data->d_color.g,
                               data->d_color.b);
  return parameter->type == ANNEAL_REAL ? data->d_float : data->d_int32;
}

static gboolean
read_arguments (AnnealStep *step, const GimpParam *argument, GError **error)
{
  for (const AnnealParameter *parameter = step->filter->parameters;
       parameter->name; parameter++, argument++)
    if (!anneal_parameter_set (parameter, step->settings,
                               value_of (parameter, &argument->data), error))
      {
        g_prefix_error (error, "%s: ", step->filter->name);
        return FALSE;
      }
  return anneal_step_check (step, error);
}

/* STACK is NULL, unless FILTER is to run on the image's layers. */
static gboolean
run_filter (const AnnealFilter *filter, const AnnealFilter *stack, int count,
            const GimpParam *arguments, GError **error)
{
  const int common = G_N_ELEMENTS (drawable_arguments);
  if (count >= common && arguments[0].data.d_int32 != GIMP_RUN_NONINTERACTIVE)
    {
      g_autoptr (AnnealForm) form
          = anneal_filter_form_new (filter, stack ? stack : filter);
      return stack ? anneal_run_stack_form (form, arguments[0].data.d_int32,
                                            arguments[1].data.d_image, error)
                   : anneal_run_form (form, arguments[0].data.d_int32,
                                      arguments[2].data.d_drawable, error);
    }
  g_autoptr (AnnealStep) step = anneal_step_new (filter);
  if (!check_count (count, common + anneal_filter_count_parameters (filter),
                    error)
      || !read_arguments (step, arguments + common, error))
    return FALSE;
  g_autoptr (AnnealRecipe) recipe = anneal_recipe_new (step);
  return stack ? anneal_stack_apply (recipe, arguments[1].data.d_image, error)
               : anneal_apply (recipe, arguments[2].data.d_drawable,
                               &(AnnealApplyOptions){ 0 }, error);
}

static gboolean
run_scan (int count, const GimpParam *arguments, GError **error)
{
  g_autoptr (AnnealForm) form = anneal_scan_form_new ();
  if (!check_count (count, G_N_ELEMENTS (drawable_arguments), error))
    return FALSE;
  const gint32 mode = arguments[0].data.d_int32,
               drawable = arguments[2].data.d_drawable;
  return mode == GIMP_RUN_NONINTERACTIVE
             ? anneal_apply (form->unattended, drawable,
                             &(AnnealApplyOptions){ 0 }, error)
             : anneal_run_form (form, mode, drawable, error);
}

gboolean
anneal_procedure_run (const char *name, int argument_count,
                      const GimpParam *arguments, GimpParam *results,
                      int *count, GError **error)
{
  /* A script that names its files gets no dialog, whatever its run mode. */
  if (strcmp (name, PREFIX "batch") == 0 && argument_count > 0
      && arguments[0].data.d_int32 != GIMP_RUN_NONINTERACTIVE
      && (argument_count == 1 || !arguments[1].data.d_string
          || !*arguments[1].data.d_string))
    return anneal_run_folder_dialog (error);
  for (const Procedure *each = procedures;
       each < procedures + G_N_ELEMENTS (procedures); each++)
    if (strcmp (name, each->name) == 0)
      {
        *count = each->result_count;
        return check_count (argument_count, each->argument_count, error)
               && each->run (arguments, results, error);
      }
  if (strcmp (name, PREFIX "scan") == 0)
    return run_scan (argument_count, arguments, error);
  const AnnealFilter stack = describe_stack ();
  const gboolean is_stack = strcmp (name + strlen (PREFIX), stack.name) == 0;
  const AnnealFilter *filter = anneal_filter_find (
      is_stack ? "multiscale" : name + strlen (PREFIX), error);
  return filter
         && run_filter (filter, is_stack ? &stack : NULL, argument_count,
                        arguments, error);
}
