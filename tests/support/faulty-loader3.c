/* The faulty loader in GIMP 3. */
#include "tests/support/faulty-loader.h"

static GimpValueArray *
load (GimpProcedure *procedure G_GNUC_UNUSED, GimpRunMode mode G_GNUC_UNUSED,
      GFile *file, GimpMetadata *metadata G_GNUC_UNUSED,
      GimpMetadataLoadFlags *flags G_GNUC_UNUSED,
      GimpProcedureConfig *config G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
  misbehave (g_file_peek_path (file));
}

static GList *
query (GimpPlugIn *plug_in G_GNUC_UNUSED)
{
  return g_list_append (NULL, g_strdup (PROCEDURE));
}

static GimpProcedure *
create (GimpPlugIn *plug_in, const char *name)
{
  GimpProcedure *loader = gimp_load_procedure_new (
      plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, load, NULL, NULL);
  gimp_procedure_set_menu_label (loader, "Fault");
  gimp_file_procedure_set_extensions (GIMP_FILE_PROCEDURE (loader), "fault");
  gimp_file_procedure_set_magics (GIMP_FILE_PROCEDURE (loader), MAGIC);
  return loader;
}

static void
init_class (gpointer class, gpointer data G_GNUC_UNUSED)
{
  GIMP_PLUG_IN_CLASS (class)->query_procedures = query;
  GIMP_PLUG_IN_CLASS (class)->create_procedure = create;
  GIMP_PLUG_IN_CLASS (class)->set_i18n = NULL;
}

GIMP_MAIN (g_type_register_static_simple (GIMP_TYPE_PLUG_IN, "FaultyLoader",
                                          sizeof (GimpPlugInClass), init_class,
                                          sizeof (GimpPlugIn), NULL, 0))
