/* The most blur that a picture's spectrum allows. */
#pragma once

#include "core/measure/sample.h"

/* Undoing a larger σ would give fine detail more power than photographs have.
   It looks at the first channel, of patches that fit a Fourier square. */
gboolean anneal_rolloff_measure (const AnnealSample *sample, double *sigma,
                                 GError **error);
