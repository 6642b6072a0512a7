/* The error domain of the whole suite. */
#pragma once

#include <glib.h>

#define ANNEAL_ERROR (anneal_error_quark ())

typedef enum
{
  ANNEAL_ERROR_ARGUMENT, /* A recipe or a value that the caller must mend. */
  ANNEAL_ERROR_PICTURE,  /* The picture cannot be read, filtered or written. */
  ANNEAL_ERROR_MEMORY,
  ANNEAL_ERROR_CANCELLED
} AnnealError;

GQuark anneal_error_quark (void);

/* Sets ERROR and returns FALSE, so that a failure is one statement. */
gboolean anneal_fail (GError **error, AnnealError code, const char *format,
                      ...) G_GNUC_PRINTF (3, 4);

/* Passes on the first of COUNT ERRORS that is set, and clears them all.
   Returns TRUE if there was none. */
gboolean anneal_first_error (GError **errors, int count, GError **error);
