/* The plug-in's entry points in GIMP 3. */
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/worker.h"
#include "plug-ins/gimp/3/arguments.h"
#include "plug-ins/gimp/common/drawable.h"

/* A section of its own keeps an entry apart from the sorted ones. */
#define TOP_OF_MENU ANNEAL_MENU "/[Scan]"

G_DECLARE_FINAL_TYPE (AnnealPlugIn, anneal_plug_in, ANNEAL, PLUG_IN,
                      GimpPlugIn)

struct _AnnealPlugIn
{
  GimpPlugIn parent;
};

G_DEFINE_TYPE (AnnealPlugIn, anneal_plug_in, GIMP_TYPE_PLUG_IN)

static GimpValueArray *
report_failure (GimpProcedure *procedure, const GError *error)
{
  const GimpPDBStatusType status = anneal_status_for (error);
  g_autofree char *message = g_utf8_make_valid (error->message, -1);
  return gimp_procedure_new_return_values (
      procedure, status,
      status == GIMP_PDB_CANCEL
          ? NULL
          : g_error_new_literal (error->domain, error->code, message));
}

static GimpValueArray *
call_with (GimpProcedure *procedure, const AnnealProcedure *own,
           GimpProcedureConfig *config, AnnealCall call)
{
  anneal_gegl_init ();
  /* Otherwise GIMP would show the failure of our own calls in a window. */
  gimp_plug_in_set_pdb_error_handler (gimp_get_plug_in (),
                                      GIMP_PDB_ERROR_HANDLER_PLUGIN);

  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  g_autofree AnnealValue *values = g_new (AnnealValue, own->arguments->len);
  for (guint i = 0; i < own->arguments->len; i++)
    values[i] = anneal_argument_read (
        config, &g_array_index (own->arguments, AnnealArgument, i),
        call.drawable, texts);
  call.values = values;

  g_autoptr (GError) error = NULL;
  if (!own->run (own, &call, &error))
    return report_failure (procedure, error);
  GimpValueArray *results
      = gimp_procedure_new_return_values (procedure, GIMP_PDB_SUCCESS, NULL);
  for (int i = 0; i < own->result_count; i++)
    GIMP_VALUES_SET_DOUBLE (results, 1 + i, call.results[i]);
  return results;
}

static GimpValueArray *
run_alone (GimpProcedure *procedure, GimpProcedureConfig *config, gpointer own)
{
  AnnealCall call = { 0 };
  g_object_get (config, "run-mode", &call.mode, NULL);
  return call_with (procedure, own, config, call);
}

static GimpValueArray *
run_on_image (GimpProcedure *procedure, GimpRunMode mode, GimpImage *image,
              GimpDrawable **drawables, GimpProcedureConfig *config,
              gpointer data)
{
  const AnnealProcedure *own = data;
  const gsize count
      = gimp_core_object_array_get_length ((GObject **)drawables);
  if (own->operand == ANNEAL_TAKES_DRAWABLE && count != 1)
    {
      g_autoptr (GError) error = NULL;
      anneal_fail (&error, ANNEAL_ERROR_ARGUMENT,
                   _ ("give exactly one drawable, not %d"), (int)count);
      return report_failure (procedure, error);
    }
  return call_with (procedure, own, config,
                    (AnnealCall){ .mode = mode,
                                  .image = image,
                                  .drawable = count ? drawables[0] : NULL });
}

/* Takes OWN. */
static GimpProcedure *
new_procedure (GimpPlugIn *plug_in, AnnealProcedure *own)
{
  const GDestroyNotify release = (GDestroyNotify)anneal_procedure_free;
  GimpProcedure *procedure;
  if (own->operand == ANNEAL_TAKES_NO_IMAGE)
    {
      procedure
          = gimp_procedure_new (plug_in, own->name, GIMP_PDB_PROC_TYPE_PLUGIN,
                                run_alone, own, release);
      gimp_procedure_add_enum_argument (
          procedure, "run-mode", "run-mode", _ ("The run mode"),
          GIMP_TYPE_RUN_MODE, GIMP_RUN_NONINTERACTIVE,
          G_PARAM_READWRITE | GIMP_PARAM_DONT_SERIALIZE);
      gimp_procedure_set_sensitivity_mask (procedure,
                                           GIMP_PROCEDURE_SENSITIVE_ALWAYS);
      return procedure;
    }
  procedure = gimp_image_procedure_new (plug_in, own->name,
                                        GIMP_PDB_PROC_TYPE_PLUGIN,
                                        run_on_image, own, release);
  gimp_procedure_set_image_types (procedure, ANNEAL_IMAGE_TYPES);
  gimp_procedure_set_sensitivity_mask (
      procedure, own->operand == ANNEAL_TAKES_DRAWABLE
                     ? GIMP_PROCEDURE_SENSITIVE_DRAWABLE
                     : GIMP_PROCEDURE_SENSITIVE_DRAWABLE
                           | GIMP_PROCEDURE_SENSITIVE_DRAWABLES
                           | GIMP_PROCEDURE_SENSITIVE_NO_DRAWABLES);
  return procedure;
}

static void
put_in_menu (GimpProcedure *procedure, const AnnealProcedure *own)
{
  g_autoptr (GFile) icon = g_file_new_for_path (own->icon);
  gimp_procedure_set_menu_label (procedure, _ (own->title));
  gimp_procedure_set_icon_file (procedure, icon);
  gimp_procedure_add_menu_path (procedure,
                                own->heads_menu ? TOP_OF_MENU : _ (own->menu));
}

static GimpProcedure *
create_procedure (GimpPlugIn *plug_in, const char *name)
{
  anneal_bind_translations ();
  AnnealProcedure *own = anneal_procedure_new (name);
  if (!own)
    return NULL;
  GimpProcedure *procedure = new_procedure (plug_in, own);
  gimp_procedure_set_documentation (procedure, _ (own->blurb), own->help,
                                    name);
  gimp_procedure_set_attribution (procedure, ANNEAL_AUTHOR, ANNEAL_AUTHOR,
                                  ANNEAL_YEAR);
  if (own->title)
    put_in_menu (procedure, own);
  for (guint i = 0; i < own->arguments->len; i++)
    anneal_argument_add (procedure,
                         &g_array_index (own->arguments, AnnealArgument, i));
  for (int i = 0; i < own->result_count; i++)
    gimp_procedure_add_double_return_value (
        procedure, own->results[i].name, own->results[i].name,
        _ (own->results[i].description), -G_MAXDOUBLE, G_MAXDOUBLE, 0,
        G_PARAM_READWRITE);
  return procedure;
}

static GList *
query_procedures (GimpPlugIn *plug_in G_GNUC_UNUSED)
{
  return anneal_procedure_names ();
}

/* GIMP would look for catalogues only within the plug-in's folder, but the
   command and the GEGL operations share them. */
static gboolean
set_i18n (GimpPlugIn *plug_in G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
          char **domain G_GNUC_UNUSED, char **folder G_GNUC_UNUSED)
{
  return FALSE;
}

static void
anneal_plug_in_class_init (AnnealPlugInClass *class)
{
  GIMP_PLUG_IN_CLASS (class)->query_procedures = query_procedures;
  GIMP_PLUG_IN_CLASS (class)->create_procedure = create_procedure;
  GIMP_PLUG_IN_CLASS (class)->set_i18n = set_i18n;
}

static void
anneal_plug_in_init (AnnealPlugIn *self G_GNUC_UNUSED)
{
}

int
main (int argc, char **argv)
{
  if (anneal_is_native_worker (argc, argv))
    return anneal_run_native_worker ();
  /* This libgimp starts babl before any procedure runs. */
  anneal_gegl_prepare ();
  return gimp_main (anneal_plug_in_get_type (), argc, argv);
}
