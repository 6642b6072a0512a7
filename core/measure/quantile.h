/* Order statistics. */
#pragma once

#include <glib.h>

/* The value that FRACTION of COUNT > 0 VALUES lie below.  Reorders them. */
float anneal_quantile (float *values, gsize count, double fraction);
