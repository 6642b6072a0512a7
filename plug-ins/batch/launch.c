#include "plug-ins/batch/launch.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/protocol.h"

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

GSubprocess *
anneal_launch_gimp (const char *gimp, const char *order_path, GError **error)
{
  const char *name
      = g_getenv ("ANNEAL_GIMP") ? g_getenv ("ANNEAL_GIMP") : gimp;
  g_autofree char *path = g_find_program_in_path (name);
  if (!path)
    {
      anneal_fail (error, ANNEAL_ERROR_PICTURE,
                   _ ("cannot start GIMP 2.10: there is no program \"%s\""),
                   name);
      return NULL;
    }
  g_autoptr (GSubprocessLauncher) launcher = new_launcher (order_path);
  /* The plug-in does without GEGL's operations, but GIMP cannot. */
  if (g_strcmp0 (g_getenv ("GEGL_PATH"), "") == 0)
    g_subprocess_launcher_unsetenv (launcher, "GEGL_PATH");
  /* The quit has a -b of its own: after an error, GIMP would never reach it.
   */
  return g_subprocess_launcher_spawn (
      launcher, error, GUARD path, "-i", "--no-data", "--no-fonts",
      "--stack-trace-mode=never", "--batch-interpreter=plug-in-script-fu-eval",
      "-b", "(" ANNEAL_WORKER_PROCEDURE " RUN-NONINTERACTIVE)", "-b",
      "(gimp-quit 1)", NULL);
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
