/* A loader for files that start with "FAULT ".  It does what follows: crash,
   hang, or kill GIMP. */
#include <libgimp/gimp.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define PROCEDURE "file-faulty-load"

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
  gimp_register_magic_load_handler (PROCEDURE, "fault", "", "0,string,FAULT");
}

static void
run (const char *name G_GNUC_UNUSED, int count G_GNUC_UNUSED,
     const GimpParam *arguments, int *result_count G_GNUC_UNUSED,
     GimpParam **results G_GNUC_UNUSED)
{
  g_autofree char *text = NULL;
  if (g_file_get_contents (arguments[1].data.d_string, &text, NULL, NULL)
      && !strstr (text, "hang"))
    kill (strstr (text, "kill") ? getppid () : getpid (), SIGKILL);
  for (;;)
    pause ();
}

const GimpPlugInInfo PLUG_IN_INFO = { .query_proc = query, .run_proc = run };

MAIN ()
