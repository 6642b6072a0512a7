/* A loader for files that start with "FAULT ".  It does what follows: crash,
   hang, or kill GIMP. */
#pragma once

#include <libgimp/gimp.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define PROCEDURE "file-faulty-load"
#define MAGIC "0,string,FAULT"

G_GNUC_NORETURN static inline void
misbehave (const char *path)
{
  g_autofree char *text = NULL;
  if (g_file_get_contents (path, &text, NULL, NULL) && !strstr (text, "hang"))
    kill (strstr (text, "kill") ? getppid () : getpid (), SIGKILL);
  for (;;)
    pause ();
}
