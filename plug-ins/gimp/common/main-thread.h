/* Work that other threads hand to the main one.

   A libgimp call made while another is under way kills the plug-in, so the
   main thread makes them all.  It must be running the default main context. */
#pragma once

#include <glib.h>

typedef void (*AnnealMainFunc) (gpointer data);

/* Start it zeroed.  It carries one call at a time. */
typedef struct
{
  AnnealMainFunc func;
  gpointer data;
  gboolean pending;
} AnnealMainCall;

/* Returns at once, unless the last one is still pending. */
void anneal_main_call_send (AnnealMainCall *call, AnnealMainFunc func,
                            gpointer data);
void anneal_main_call_wait (AnnealMainCall *call);

/* Calls FUNC on a new thread, and makes the calls that are sent until it has
 * returned. */
void anneal_main_thread_serve (AnnealMainFunc func, gpointer data);
