/* Starts and stops a worker on an order.  All that it prints comes on its
 * standard output. */
#pragma once

#include <gio/gio.h>

/* This very program, which was started by the name PROGRAM. */
GSubprocess *anneal_launch_self (const char *program, const char *order_path,
                                 GError **error);

/* A GIMP that runs the plug-in. */
GSubprocess *anneal_launch_gimp (const char *gimp, const char *order_path,
                                 GError **error);

/* Kills it with all that it started, and waits for that. */
void anneal_stop_worker (GSubprocess *process);
