/* How blurred a picture is. */
#pragma once

#include "core/filters/deblur/rolloff.h"
#include "core/measure/noise.h"

typedef struct
{
  /* The σ, in pixels, of a Gaussian that makes a step look like the sharpest
     edges, as far as the spectrum allows; 0 if the picture has no edges. */
  double sigma;
  double edges; /* The same, whatever the spectrum. */
  AnnealRolloff rolloff;
  AnnealNoise noise; /* With any artefacts, and without texture. */
} AnnealSoftness;

/* NULL on failure. */
const AnnealSoftness *anneal_softness_measure (AnnealProbe *probe,
                                               GError **error);
