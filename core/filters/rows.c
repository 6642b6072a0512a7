#include "core/filters/rows.h"

#include <math.h>

double
anneal_auto_threshold (double value)
{
  value = CLAMP (value, 0.01, ANNEAL_MAX_THRESHOLD / 10.0);
  const double scale = value < 10 ? 100 : value < 100 ? 10 : 1;
  return round (value * scale) / scale;
}
