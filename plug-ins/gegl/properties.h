/* A filter's parameters as GObject properties. */
#pragma once

#include "core/recipe/step.h"

#include <gegl-plugin.h>

/* NULL for one that means nothing without a selection. */
GParamSpec *anneal_property_new (GTypeModule *module,
                                 const AnnealFilter *filter,
                                 const AnnealParameter *parameter);

/* The step that VALUES, one for each parameter, stand for.  GObject knows
   nothing of ceilings or of the gap above `auto', so as in a dialog, a value
   is moved to the nearest that is allowed. */
AnnealStep *anneal_properties_to_step (const AnnealFilter *filter,
                                       const double *values);

/* Between a property's VALUE and its parameter's number. */
double anneal_property_read (const GValue *value);
void anneal_property_write (GValue *value, double number);
