/* Starts and stops a GIMP that runs the plug-in on an order. */
#pragma once

#include <gio/gio.h>

/* All that it prints comes on its standard output. */
GSubprocess *anneal_launch_gimp (const char *order_path, GError **error);

/* Kills it with all of its plug-ins, and waits for that. */
void anneal_stop_gimp (GSubprocess *process);
