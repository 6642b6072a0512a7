#include "plug-ins/gimp/common/procedures.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/protocol.h"
#include "plug-ins/gimp/common/apply.h"
#include "plug-ins/gimp/common/batch.h"
#include "plug-ins/gimp/common/compare.h"
#include "plug-ins/gimp/common/folder.h"
#include "plug-ins/gimp/common/interactive.h"
#include "plug-ins/gimp/common/stack.h"
#include "ui/model/folder-choices.h"
#include "ui/model/scan-form.h"

#include <string.h>

#define PREFIX "plug-in-anneal-"
#define STACK "multiscale-stack"
#define SCAN "scan"

/* Translators: a submenu.  Translate only its last word. */
#define SUBMENU N_ ("<Image>/Filters/Enhance/Anneal/Diffusion")

#define RECIPE                                                        \
  {                                                                   \
    ANNEAL_TEXT_ARGUMENT, "recipe",                                   \
        N_ ("Filters and their parameters, such as \"dust | restore " \
            "strength=0.8\""),                                        \
        NULL                                                          \
  }

#define RECIPE_HELP                                                       \
  N_ ("A recipe is a list of steps with \"|\" between them. A step is a " \
      "filter's name, as in plug-in-anneal-NAME, and any "                \
      "NAME=VALUE pairs. Parameters left out take their defaults, and "   \
      "preset=NAME starts from a preset.")

static const AnnealArgument apply_arguments[] = { RECIPE };
static const AnnealArgument batch_arguments[] = {
  { ANNEAL_TEXT_ARGUMENT, "input-glob",
    N_ ("A folder, or the files to restore; * and ? are wild, and ignore "
        "letter case"),
    NULL },
  { ANNEAL_TEXT_ARGUMENT, "output-folder",
    N_ ("Where the results go, under the same names; it is made if need be"),
    NULL },
  RECIPE,
};

static const AnnealArgument compare_arguments[] = {
  { ANNEAL_DRAWABLE_ARGUMENT, "reference", N_ ("The clean picture"), NULL },
  { ANNEAL_DRAWABLE_ARGUMENT, "drawable",
    N_ ("The picture to judge, of the same size"), NULL },
};
static const AnnealResult compare_results[ANNEAL_MOST_RESULTS] = {
  { "psnr", N_ ("Peak signal-to-noise ratio in dB; 200 for equal pictures") },
  { "ssim", N_ ("Structural similarity; 1 for equal pictures") },
  { "mae", N_ ("Mean absolute error, in 8-bit levels") },
  { "ncd", N_ ("Normalised colour difference in CIELAB") },
};

static gboolean
apply (const AnnealRecipe *recipe, const AnnealCall *call, GError **error)
{
  return anneal_apply (recipe, call->drawable, &(AnnealApplyOptions){ 0 },
                       error);
}

static gboolean
run_apply (const AnnealProcedure *procedure G_GNUC_UNUSED, AnnealCall *call,
           GError **error)
{
  g_autoptr (AnnealRecipe) recipe
      = anneal_recipe_parse (call->values[0].text, error);
  return recipe && apply (recipe, call, error);
}

static gboolean
run_batch (const AnnealProcedure *procedure G_GNUC_UNUSED, AnnealCall *call,
           GError **error)
{
  const char *pattern = call->values[0].text;
  /* A script that names its files gets no dialog, whatever its run mode. */
  if (call->mode != GIMP_RUN_NONINTERACTIVE && (!pattern || !*pattern))
    return anneal_run_folder_dialog (error);
  g_autoptr (AnnealRecipe) recipe
      = anneal_recipe_parse (call->values[2].text, error);
  return recipe && anneal_recipe_check_selection (recipe, NULL, error)
         && anneal_batch_glob (pattern, call->values[1].text, recipe, error);
}

static gboolean
run_compare (const AnnealProcedure *procedure G_GNUC_UNUSED, AnnealCall *call,
             GError **error)
{
  AnnealMeasures measures = { 0 };
  if (!anneal_compare_drawables (call->values[0].drawable,
                                 call->values[1].drawable, &measures, error))
    return FALSE;
  const double figures[ANNEAL_MOST_RESULTS]
      = { measures.psnr, measures.ssim, measures.mae, measures.ncd };
  memcpy (call->results, figures, sizeof figures);
  return TRUE;
}

static gboolean
run_worker (const AnnealProcedure *procedure G_GNUC_UNUSED,
            AnnealCall *call G_GNUC_UNUSED, GError **error)
{
  return anneal_batch_order (error);
}

static AnnealRecipe *
read_parameters (const AnnealFilter *filter, const AnnealValue *value,
                 GError **error)
{
  g_autoptr (AnnealStep) step = anneal_step_new (filter);
  for (const AnnealParameter *parameter = filter->parameters; parameter->name;
       parameter++, value++)
    if (!anneal_parameter_set (parameter, step->settings, value->number,
                               error))
      {
        g_prefix_error (error, "%s: ", filter->name);
        return NULL;
      }
  return anneal_step_check (step, error) ? anneal_recipe_new (step) : NULL;
}

static gboolean
run_form (const AnnealProcedure *procedure, AnnealCall *call, GError **error)
{
  const AnnealForm *form = procedure->form;
  const gboolean is_stack = procedure->operand == ANNEAL_TAKES_LAYERS;
  if (call->mode != GIMP_RUN_NONINTERACTIVE)
    return is_stack
               ? anneal_run_stack_form (form, call->mode, call->image, error)
               : anneal_run_form (form, call->mode, call->drawable, error);
  g_autoptr (AnnealRecipe) recipe
      = form->filter ? read_parameters (form->filter, call->values, error)
                     : anneal_recipe_copy (form->unattended);
  return recipe
         && (is_stack ? anneal_stack_apply (recipe, call->image, error)
                      : apply (recipe, call, error));
}

/* A procedure that is not derived from a form. */
typedef struct
{
  const char *name, *blurb, *help;
  AnnealOperand operand;
  const AnnealArgument *arguments;
  guint argument_count;
  gboolean (*run) (const AnnealProcedure *procedure, AnnealCall *call,
                   GError **error);
} Service;

#define LIST(array) (array), G_N_ELEMENTS (array)

static const Service services[] = {
  { PREFIX "apply", N_ ("Apply a recipe of Anneal filters"),
    N_ ("Applies several filters as one undo step, with nothing rounded "
        "between them."),
    ANNEAL_TAKES_DRAWABLE, LIST (apply_arguments), run_apply },
  { PREFIX "batch", N_ ("Restore many files with a recipe"),
    N_ ("Loads each matching file, applies the recipe and saves the result. "
        "No input and no existing output is overwritten. A bad file does not "
        "stop the rest; the call then fails with a message that names it."),
    ANNEAL_TAKES_NO_IMAGE, LIST (batch_arguments), run_batch },
  { PREFIX "compare", N_ ("Measure how far a picture is from a reference"),
    N_ ("Compares the perceptual colours of two whole drawables, and ignores "
        "alpha and the selection."),
    ANNEAL_TAKES_NO_IMAGE, LIST (compare_arguments), run_compare },
  { ANNEAL_WORKER_PROCEDURE, N_ ("Private to the gimp-anneal command"),
    N_ ("Not for scripts: use plug-in-anneal-batch."), ANNEAL_TAKES_NO_IMAGE,
    NULL, 0, run_worker },
};

static void
describe_service (AnnealProcedure *procedure, const Service *service)
{
  const gboolean takes_recipe
      = service->run == run_apply || service->run == run_batch;
  procedure->blurb = service->blurb;
  procedure->help = g_strjoin (" ", _ (service->help),
                               takes_recipe ? _ (RECIPE_HELP) : NULL, NULL);
  procedure->operand = service->operand;
  g_array_append_vals (procedure->arguments, service->arguments,
                       service->argument_count);
  procedure->run = service->run;
  if (service->run == run_batch)
    {
      procedure->title = ANNEAL_FOLDER_TITLE;
      procedure->icon = anneal_icon_path ("batch");
    }
  else if (service->run == run_compare)
    {
      procedure->results = compare_results;
      procedure->result_count = G_N_ELEMENTS (compare_results);
    }
}

/* Multiscale's second procedure takes an image's layers as a volume.  Recipes
   do not know its name. */
static AnnealForm *
new_stack_form (void)
{
  return anneal_filter_form_new (
      anneal_filter_find ("multiscale", NULL),
      &(AnnealFilter){
          .name = STACK,
          .title = N_ ("Simplify a Stack of Layers (Multiscale 3-D)..."),
          .blurb = N_ (
              "Flatten noise in a volume whose slices are the visible layers"),
          .help = N_ ("Multiscale diffusion in three dimensions. The image's "
                      "visible layers, which must be of one size, are the "
                      "slices, and all of them change.") });
}

static AnnealForm *
new_form (const char *name)
{
  if (g_str_equal (name, STACK))
    return new_stack_form ();
  if (g_str_equal (name, SCAN))
    return anneal_scan_form_new ();
  const AnnealFilter *filter = anneal_filter_find (name, NULL);
  return filter ? anneal_filter_form_new (filter, filter) : NULL;
}

/* Takes FORM. */
static void
describe_form (AnnealProcedure *procedure, AnnealForm *form)
{
  procedure->form = form;
  procedure->title = form->title;
  procedure->blurb = form->blurb;
  procedure->help = g_strdup (_ (form->help));
  procedure->heads_menu = g_str_equal (form->name, SCAN);
  procedure->icon = anneal_icon_path (form->name);
  procedure->operand = g_str_equal (form->name, STACK) ? ANNEAL_TAKES_LAYERS
                                                       : ANNEAL_TAKES_DRAWABLE;
  procedure->run = run_form;
  if (!form->filter)
    return;
  if (form->filter->diffuses)
    procedure->menu = SUBMENU;
  for (const AnnealParameter *parameter = form->filter->parameters;
       parameter->name; parameter++)
    {
      const AnnealArgument argument
          = { ANNEAL_PARAMETER_ARGUMENT, parameter->name, NULL, parameter };
      g_array_append_val (procedure->arguments, argument);
    }
}

GList *
anneal_procedure_names (void)
{
  GList *names = NULL;
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    names = g_list_append (names, g_strconcat (PREFIX, (*filter)->name, NULL));
  names = g_list_append (names, g_strdup (PREFIX STACK));
  names = g_list_append (names, g_strdup (PREFIX SCAN));
  for (gsize i = 0; i < G_N_ELEMENTS (services); i++)
    names = g_list_append (names, g_strdup (services[i].name));
  return names;
}

AnnealProcedure *
anneal_procedure_new (const char *name)
{
  g_autoptr (AnnealProcedure) procedure = g_new0 (AnnealProcedure, 1);
  procedure->name = g_strdup (name);
  procedure->menu = ANNEAL_MENU;
  procedure->arguments = g_array_new (FALSE, FALSE, sizeof (AnnealArgument));
  for (gsize i = 0; i < G_N_ELEMENTS (services); i++)
    if (g_str_equal (name, services[i].name))
      {
        describe_service (procedure, &services[i]);
        return g_steal_pointer (&procedure);
      }
  AnnealForm *form = g_str_has_prefix (name, PREFIX)
                         ? new_form (name + strlen (PREFIX))
                         : NULL;
  if (!form)
    return NULL;
  describe_form (procedure, form);
  return g_steal_pointer (&procedure);
}

void
anneal_procedure_free (AnnealProcedure *procedure)
{
  g_free (procedure->name);
  g_free (procedure->help);
  g_free (procedure->icon);
  g_array_unref (procedure->arguments);
  g_clear_pointer (&procedure->form, anneal_form_free);
  g_free (procedure);
}

char *
anneal_argument_describe (const AnnealArgument *argument, gboolean numbered)
{
  const AnnealParameter *parameter = argument->parameter;
  if (!parameter)
    return g_strdup (_ (argument->description));
  g_autofree char *caption = anneal_parameter_caption (parameter);
  g_autofree char *values = anneal_parameter_describe_values (
      parameter, numbered
                     || (parameter->type != ANNEAL_CHOICE
                         && parameter->type != ANNEAL_BOOLEAN));
  g_autofree char *initial
      = anneal_parameter_format (parameter, parameter->initial);
  return g_strdup_printf (_ ("%s { %s }, default %s. %s"), caption, values,
                          initial, _ (parameter->tooltip));
}

GimpPDBStatusType
anneal_status_for (const GError *error)
{
  if (g_error_matches (error, ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED))
    return GIMP_PDB_CANCEL;
  return g_error_matches (error, ANNEAL_ERROR, ANNEAL_ERROR_ARGUMENT)
             ? GIMP_PDB_CALLING_ERROR
             : GIMP_PDB_EXECUTION_ERROR;
}
