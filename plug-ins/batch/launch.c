#include "plug-ins/batch/launch.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/protocol.h"

#include <string.h>

#ifdef G_OS_UNIX
#include <signal.h>
#include <unistd.h>

/* A hung loader outlives GIMP, and GIMP would outlive a command that is
   killed. So a shell heads their process group, and ends it when GIMP or the
   command does.  What the user gave reaches it only as arguments. */
#define GUARD \
  "/bin/sh", "-c", "trap 'kill -9 0' TERM; \"$@\" & wait; kill -9 0", "sh",
#else
#define GUARD
#endif

/* After an error, GIMP 3 would skip any later command, and stay for ever. */
#define WORK                                                            \
  "(define (*error-hook* . cause) (gimp-message-set-handler CONSOLE) "  \
  "(gimp-message (car cause)) (gimp-quit 1)) (" ANNEAL_WORKER_PROCEDURE \
  " RUN-NONINTERACTIVE) (gimp-quit 1)"

#ifdef __linux__
#include <sys/prctl.h>
#endif

#ifdef G_OS_UNIX
static void
lead_group (gpointer unused G_GNUC_UNUSED)
{
  setpgid (0, 0);
  /* In a group of its own, writing to a terminal must not stop it. */
  (void)signal (SIGTTOU, SIG_IGN);
#ifdef __linux__
  prctl (PR_SET_PDEATHSIG, SIGTERM);
#endif
}
#endif

static GSubprocessLauncher *
new_launcher (const char *order_path)
{
  GSubprocessLauncher *launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  g_subprocess_launcher_setenv (launcher, ANNEAL_ORDER_VARIABLE, order_path,
                                TRUE);
#ifdef G_OS_UNIX
  g_subprocess_launcher_set_child_setup (launcher, lead_group, NULL, NULL);
#endif
  return launcher;
}

GSubprocess *
anneal_launch_self (const char *program, const char *order_path,
                    GError **error)
{
  g_autoptr (GSubprocessLauncher) launcher = new_launcher (order_path);
  g_autofree char *exact = g_file_read_link ("/proc/self/exe", NULL);
  return g_subprocess_launcher_spawn (
      launcher, error,
      exact && g_file_test (exact, G_FILE_TEST_EXISTS) ? exact : program,
      ANNEAL_WORKER_OPTION, NULL);
}

/* GIMP 3 needs a display even with -i, but its twin without windows does not.
   That of "gimp-3.0" is "gimp-console-3.0", in the same folder. */
static char *
find_console (const char *gimp)
{
  g_autofree char *path = g_find_program_in_path (gimp),
                  *name = g_path_get_basename (gimp),
                  *folder = path ? g_path_get_dirname (path) : NULL;
  if (!g_str_has_prefix (name, "gimp"))
    return g_steal_pointer (&path);
  g_autofree char *twin
      = g_strconcat ("gimp-console", name + strlen ("gimp"), NULL),
      *beside = folder ? g_build_filename (folder, twin, NULL) : NULL;
  char *console = beside                     ? g_find_program_in_path (beside)
                  : g_str_equal (name, gimp) ? g_find_program_in_path (twin)
                                             : NULL;
  return console ? console : g_steal_pointer (&path);
}

GSubprocess *
anneal_launch_gimp (const char *gimp, const char *order_path, GError **error)
{
  const char *name
      = g_getenv ("ANNEAL_GIMP") ? g_getenv ("ANNEAL_GIMP") : gimp;
  g_autofree char *path = find_console (name);
  if (!path)
    {
      anneal_fail (error, ANNEAL_ERROR_PICTURE,
                   _ ("cannot start GIMP: there is no program \"%s\""), name);
      return NULL;
    }
  g_autoptr (GSubprocessLauncher) launcher = new_launcher (order_path);
  /* The plug-in does without GEGL's operations, but GIMP cannot. */
  if (g_strcmp0 (g_getenv ("GEGL_PATH"), "") == 0)
    g_subprocess_launcher_unsetenv (launcher, "GEGL_PATH");

  return g_subprocess_launcher_spawn (
      launcher, error, GUARD path, "-i", "--no-data", "--no-fonts",
      "--stack-trace-mode=never", "--batch-interpreter=plug-in-script-fu-eval",
      "-b", WORK, NULL);
}

void
anneal_stop_worker (GSubprocess *process)
{
#ifdef G_OS_UNIX
  g_autofree char *number = g_strdup (g_subprocess_get_identifier (process));
  if (number)
    kill (-(pid_t)g_ascii_strtoll (number, NULL, 10), SIGKILL);
#endif
  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);
}
