/* plug-in-anneal-compare. */
#pragma once

#include <libgimp/gimp.h>

/* ARGUMENTS are the run mode and two drawables; RESULTS has room for four. */
gboolean anneal_run_compare (const GimpParam *arguments, GimpParam *results,
                             GError **error);
