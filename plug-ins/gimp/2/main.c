/* The plug-in's entry points in GIMP 2.10. */
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/worker.h"
#include "plug-ins/gimp/common/drawable.h"
#include "plug-ins/gimp/common/procedures.h"

/* GIMP sorts a plug-in's entries by "PATH/LABEL", and puts submenus first.  A
   slash after the path names the same menu but sorts before any letter, which
   puts one entry above all that. */
#define TOP_OF_MENU ANNEAL_MENU "/"

static const GimpParamDef leading_arguments[] = {
  { GIMP_PDB_INT32, "run-mode",
    N_ ("The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1), "
        "RUN-WITH-LAST-VALS (2) }") },
  { GIMP_PDB_IMAGE, "image", N_ ("The image") },
  { GIMP_PDB_DRAWABLE, "drawable",
    N_ ("An RGB or grey layer, a layer mask or a channel") },
};

static int
count_leading (const AnnealProcedure *procedure)
{
  return procedure->operand == ANNEAL_TAKES_NO_IMAGE
             ? 1
             : G_N_ELEMENTS (leading_arguments);
}

static GimpPDBArgType
type_of (const AnnealArgument *argument)
{
  if (argument->type != ANNEAL_PARAMETER_ARGUMENT)
    return argument->type == ANNEAL_TEXT_ARGUMENT ? GIMP_PDB_STRING
                                                  : GIMP_PDB_DRAWABLE;
  return argument->parameter->type == ANNEAL_REAL     ? GIMP_PDB_FLOAT
         : argument->parameter->type == ANNEAL_COLOUR ? GIMP_PDB_COLOR
                                                      : GIMP_PDB_INT32;
}

static void
clear_definition (gpointer definition)
{
  g_free (((GimpParamDef *)definition)->description);
}

/* Takes DESCRIPTION. */
static void
define (GArray *definitions, GimpPDBArgType type, const char *name,
        char *description)
{
  const GimpParamDef definition = { type, (char *)name, description };
  g_array_append_val (definitions, definition);
}

static void
install (const AnnealProcedure *procedure)
{
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (GimpParamDef));
  g_array_set_clear_func (all, clear_definition);
  for (int i = 0; i < count_leading (procedure); i++)
    define (all, leading_arguments[i].type, leading_arguments[i].name,
            g_strdup (_ (leading_arguments[i].description)));
  for (guint i = 0; i < procedure->arguments->len; i++)
    {
      const AnnealArgument *argument
          = &g_array_index (procedure->arguments, AnnealArgument, i);
      define (all, type_of (argument), argument->name,
              anneal_argument_describe (argument, TRUE));
    }
  const int count = (int)all->len;
  for (int i = 0; i < procedure->result_count; i++)
    define (all, GIMP_PDB_FLOAT, procedure->results[i].name,
            g_strdup (_ (procedure->results[i].description)));

  /* GIMP translates the label, the blurb and the path itself, whenever it
     shows them. */
  const GimpParamDef *definitions = (GimpParamDef *)all->data;
  gimp_install_procedure (
      procedure->name, procedure->blurb, procedure->help, ANNEAL_AUTHOR,
      ANNEAL_AUTHOR, ANNEAL_YEAR, procedure->title,
      procedure->form ? ANNEAL_IMAGE_TYPES : NULL, GIMP_PLUGIN, count,
      procedure->result_count, definitions,
      procedure->result_count ? definitions + count : NULL);
  if (!procedure->title)
    return;
  gimp_plugin_menu_register (
      procedure->name, procedure->heads_menu ? TOP_OF_MENU : procedure->menu);
  gimp_plugin_icon_register (procedure->name, GIMP_ICON_TYPE_IMAGE_FILE,
                             (const guint8 *)procedure->icon);
}

static void
query (void)
{
  g_autofree char *catalogues = anneal_locale_folder ();
  gimp_plugin_domain_register (GETTEXT_PACKAGE, catalogues);
  GList *names = anneal_procedure_names ();
  for (const GList *name = names; name; name = name->next)
    {
      g_autoptr (AnnealProcedure) procedure
          = anneal_procedure_new (name->data);
      install (procedure);
    }
  g_list_free_full (names, g_free);
}

static AnnealValue
value_of (const AnnealArgument *argument, const GimpParamData *data)
{
  switch (type_of (argument))
    {
    case GIMP_PDB_STRING:
      return (AnnealValue){ .text = data->d_string };
    case GIMP_PDB_DRAWABLE:
      return (AnnealValue){ .drawable = data->d_drawable };
    case GIMP_PDB_COLOR:
      return (AnnealValue){ .number = anneal_colour_pack (data->d_color.r,
                                                          data->d_color.g,
                                                          data->d_color.b) };
    case GIMP_PDB_FLOAT:
      return (AnnealValue){ .number = data->d_float };
    default:
      return (AnnealValue){ .number = data->d_int32 };
    }
}

static gboolean
call_with (const AnnealProcedure *procedure, int count, const GimpParam *given,
           AnnealCall *call, GError **error)
{
  const int leading = count_leading (procedure),
            expected = leading + (int)procedure->arguments->len;
  /* The menu passes only the leading ones. */
  if (count != expected
      && (count < leading || count > expected || !procedure->title
          || given[0].data.d_int32 == GIMP_RUN_NONINTERACTIVE))
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("expected %d arguments, got %d"), expected, count);
  g_autofree AnnealValue *values = g_new0 (AnnealValue, expected - leading);
  for (int i = 0; i < count - leading; i++)
    values[i]
        = value_of (&g_array_index (procedure->arguments, AnnealArgument, i),
                    &given[leading + i].data);
  *call = (AnnealCall){ .mode = given[0].data.d_int32, .values = values };
  if (procedure->operand != ANNEAL_TAKES_NO_IMAGE)
    {
      call->image = given[1].data.d_image;
      call->drawable = given[2].data.d_drawable;
    }
  return procedure->run (procedure, call, error);
}

static void
run (const char *name, int argument_count, const GimpParam *arguments,
     int *result_count, GimpParam **results)
{
  static GimpParam values[1 + ANNEAL_MOST_RESULTS];
  anneal_bind_translations ();
  anneal_gegl_init ();
  /* Otherwise GIMP would show the failure of our own calls in a window. */
  gimp_plugin_set_pdb_error_handler (GIMP_PDB_ERROR_HANDLER_PLUGIN);

  g_autoptr (AnnealProcedure) procedure = anneal_procedure_new (name);
  g_autoptr (GError) error = NULL;
  AnnealCall call = { 0 };
  int count = 0;
  values[0] = (GimpParam){ GIMP_PDB_STATUS, { .d_status = GIMP_PDB_SUCCESS } };
  if (!procedure)
    values[0].data.d_status = GIMP_PDB_CALLING_ERROR;
  else if (call_with (procedure, argument_count, arguments, &call, &error))
    for (; count < procedure->result_count; count++)
      values[1 + count]
          = (GimpParam){ GIMP_PDB_FLOAT, { .d_float = call.results[count] } };
  else
    {
      values[0].data.d_status = anneal_status_for (error);
      values[1] = (GimpParam){
        GIMP_PDB_STRING, { .d_string = g_utf8_make_valid (error->message, -1) }
      };
      count = values[0].data.d_status != GIMP_PDB_CANCEL;
    }
  *results = values;
  *result_count = 1 + count;
}

const GimpPlugInInfo PLUG_IN_INFO = { .query_proc = query, .run_proc = run };

int
main (int argc, char **argv)
{
  return anneal_is_native_worker (argc, argv)
             ? anneal_run_native_worker ()
             : gimp_main (&PLUG_IN_INFO, argc, argv);
}
