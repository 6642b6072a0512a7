/* A procedure's arguments as GIMP 3's typed and named properties. */
#pragma once

#include "plug-ins/gimp/common/procedures.h"

void anneal_argument_add (GimpProcedure *procedure,
                          const AnnealArgument *argument);

/* DRAWABLE is the one to be filtered, or NULL.  A text is kept in TEXTS. */
AnnealValue anneal_argument_read (GimpProcedureConfig *config,
                                  const AnnealArgument *argument,
                                  GimpDrawable *drawable, GPtrArray *texts);
