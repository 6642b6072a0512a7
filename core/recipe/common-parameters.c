#include "core/recipe/common-parameters.h"

#include "core/kernels/diffuse.h"

#include <math.h>

const AnnealChoice anneal_conductivity_choices[] = {
  [ANNEAL_EXPONENTIAL] = { "exponential", N_ ("Exponential") },
  [ANNEAL_RATIONAL] = { "rational", N_ ("Rational") },
  { NULL },
};

double
anneal_auto_threshold (double value)
{
  value = CLAMP (value, 0.01, ANNEAL_MAX_THRESHOLD / 10.0);
  const double scale = value < 10 ? 100 : value < 100 ? 10 : 1;
  return round (value * scale) / scale;
}
