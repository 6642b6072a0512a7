/* Measures the noise in a picture. */
#pragma once

#include "core/probe.h"

/* The noise as diffusion meets it: the root mean square of the l2 distance
   that it puts between two pixels, in levels.  Never 0. */
gboolean anneal_noise_distance (AnnealProbe *probe, double *distance,
                                GError **error);
