/* Work that other threads hand to the main one.

   A libgimp call made while another is under way kills the plug-in, so the
   main thread makes them all.  It must be running the default main context. */
#pragma once

#include <glib.h>

typedef void (*AnnealErrandFunc) (gpointer data);

/* Start it zeroed.  It carries one call at a time. */
typedef struct
{
  AnnealErrandFunc func;
  gpointer data;
  gboolean pending;
} AnnealErrand;

/* Returns at once, unless the errand's last call is still pending. */
void anneal_errand_send (AnnealErrand *errand, AnnealErrandFunc func,
                         gpointer data);
void anneal_errand_wait (AnnealErrand *errand);

/* Calls FUNC on a new thread, and runs errands until it has returned. */
void anneal_errands_serve (AnnealErrandFunc func, gpointer data);
