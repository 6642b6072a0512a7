/* How much more memory Linux would let this process use. */
#pragma once

#include <glib.h>

/* In bytes, swap included: the least that the machine, the process's control
   group and that group's ancestors allow.  G_MAXUINT64 if nothing is known.
   ROOT is the folder that holds `proc' and `sys'. */
guint64 anneal_available_memory (const char *root);
