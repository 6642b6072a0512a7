#include "plug-ins/cli/launch.h"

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

GSubprocess *
anneal_launch_gimp (const char *order_path, GError **error)
{
  const char *name
      = g_getenv ("ANNEAL_GIMP") ? g_getenv ("ANNEAL_GIMP") : "gimp";
  g_autofree char *gimp = g_find_program_in_path (name);
  if (!gimp)
    {
      anneal_fail (error, ANNEAL_ERROR_PICTURE,
                   _ ("cannot start GIMP 2.10: there is no program \"%s\""),
                   name);
      return NULL;
    }
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  g_subprocess_launcher_setenv (launcher, ANNEAL_ORDER_VARIABLE, order_path,
                                TRUE);
#ifdef G_OS_UNIX
  g_subprocess_launcher_set_child_setup (launcher, lead_group, NULL, NULL);
#endif
  /* The quit has a -b of its own: after an error, GIMP would never reach it.
   */
  return g_subprocess_launcher_spawn (
      launcher, error, GUARD gimp, "-i", "--no-data", "--no-fonts",
      "--stack-trace-mode=never", "--batch-interpreter=plug-in-script-fu-eval",
      "-b", "(" ANNEAL_WORKER_PROCEDURE " RUN-NONINTERACTIVE)", "-b",
      "(gimp-quit 1)", NULL);
}

void
anneal_stop_gimp (GSubprocess *process)
{
#ifdef G_OS_UNIX
  g_autofree char *number = g_strdup (g_subprocess_get_identifier (process));
  if (number)
    kill (-(pid_t)g_ascii_strtoll (number, NULL, 10), SIGKILL);
#endif
  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);
}
