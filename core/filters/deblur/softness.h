/* How blurred a picture's sharpest edges are. */
#pragma once

#include "core/engine/probe.h"

/* The σ, in pixels, of a Gaussian that makes a step look like them; 0 if the
   picture has no edges.  NULL on failure. */
const double *anneal_softness_measure (AnnealProbe *probe, GError **error);
