/* The plug-in's entries in GIMP's procedural database. */
#pragma once

#include <libgimp/gimp.h>

void anneal_procedures_install (void);

/* Runs the procedure NAME.  RESULTS has room for its return values, and COUNT
   gets their number. */
gboolean anneal_procedure_run (const char *name, int argument_count,
                               const GimpParam *arguments, GimpParam *results,
                               int *count, GError **error);
