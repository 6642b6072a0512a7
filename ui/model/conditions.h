/* Tells the user what would make a parameter count. */
#pragma once

#include "core/recipe/step.h"

/* NULL if PARAMETER applies with STEP's settings.  Otherwise a sentence that
   names another control, and the values of it at which PARAMETER applies. */
char *anneal_explain_condition (const AnnealStep *step,
                                const AnnealParameter *parameter);
