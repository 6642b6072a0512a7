/* A filter's parameters as GObject properties. */
#pragma once

#include "core/recipe/step.h"

#include <gegl-plugin.h>

#define ANNEAL_PROPERTY_FLAGS \
  (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | GEGL_PARAM_PAD_INPUT)

/* NULL for one that means nothing without a selection. */
GParamSpec *anneal_property_new (GTypeModule *module,
                                 const AnnealFilter *filter,
                                 const AnnealParameter *parameter);

/* The step that VALUES, one for each parameter, stand for in a picture of that
   working FORMAT.  GObject knows nothing of ceilings or of the gap above
   `auto', so as in a dialog, a value is moved to the nearest that is allowed.
 */
AnnealStep *anneal_properties_to_step (const AnnealFilter *filter,
                                       const GValue *values,
                                       const Babl *format);
