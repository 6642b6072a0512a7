/* The plug-in's entry points. */
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/worker.h"
#include "plug-ins/gimp/drawable.h"
#include "plug-ins/gimp/procedures.h"

#define MOST_RESULTS 8

static GimpPDBStatusType
status_for (const GError *error)
{
  if (g_error_matches (error, ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED))
    return GIMP_PDB_CANCEL;
  return g_error_matches (error, ANNEAL_ERROR, ANNEAL_ERROR_ARGUMENT)
             ? GIMP_PDB_CALLING_ERROR
             : GIMP_PDB_EXECUTION_ERROR;
}

static void
run (const char *name, int argument_count, const GimpParam *arguments,
     int *result_count, GimpParam **results)
{
  static GimpParam values[1 + MOST_RESULTS];
  anneal_bind_translations ();
  anneal_gegl_init ();
  /* Otherwise GIMP would show the failure of our own calls in a window. */
  gimp_plugin_set_pdb_error_handler (GIMP_PDB_ERROR_HANDLER_PLUGIN);

  g_autoptr (GError) error = NULL;
  int count = 0;
  values[0] = (GimpParam){ GIMP_PDB_STATUS, { .d_status = GIMP_PDB_SUCCESS } };
  if (!anneal_procedure_run (name, argument_count, arguments, values + 1,
                             &count, &error))
    {
      values[0].data.d_status = status_for (error);
      values[1] = (GimpParam){
        GIMP_PDB_STRING, { .d_string = g_utf8_make_valid (error->message, -1) }
      };
      count = values[0].data.d_status != GIMP_PDB_CANCEL;
    }
  *results = values;
  *result_count = 1 + count;
}

const GimpPlugInInfo PLUG_IN_INFO
    = { .query_proc = anneal_procedures_install, .run_proc = run };

int
main (int argc, char **argv)
{
  return anneal_is_native_worker (argc, argv)
             ? anneal_run_native_worker ()
             : gimp_main (&PLUG_IN_INFO, argc, argv);
}
