/* The faulty loader in GIMP 2.10. */
#include "tests/support/faulty-loader.h"

static void
query (void)
{
  static const GimpParamDef arguments[]
      = { { GIMP_PDB_INT32, "run-mode", "The run mode" },
          { GIMP_PDB_STRING, "filename", "The file" },
          { GIMP_PDB_STRING, "raw-filename", "Its name" } };
  static const GimpParamDef image
      = { GIMP_PDB_IMAGE, "image", "Never returned" };
  gimp_install_procedure (PROCEDURE, "Fail to load a file", "For tests", "",
                          "", "", "Fault", NULL, GIMP_PLUGIN,
                          G_N_ELEMENTS (arguments), 1, arguments, &image);
  gimp_register_magic_load_handler (PROCEDURE, "fault", "", MAGIC);
}

static void
run (const char *name G_GNUC_UNUSED, int count G_GNUC_UNUSED,
     const GimpParam *arguments, int *result_count G_GNUC_UNUSED,
     GimpParam **results G_GNUC_UNUSED)
{
  misbehave (arguments[1].data.d_string);
}

const GimpPlugInInfo PLUG_IN_INFO = { .query_proc = query, .run_proc = run };

MAIN ()
