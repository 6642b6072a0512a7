/* What a picture's spectrum shows of its blur. */
#pragma once

#include "core/measure/sample.h"

typedef struct
{
  /* Undoing a larger σ would give fine detail more power than photographs
     have. */
  double most_blur;

  /* In cycles a pixel: where the blur's steep fall ends.  What lies beyond is
     not the picture's detail. */
  double knee;

  /* From 0, if that is white noise, to 1, if it is anything else: JPEG's
     error, coarse grain, the steps of an enlargement, or the reversed detail
     of a lens out of focus. */
  double artefacts;

  /* In levels: the most white noise that there can be, and the white noise
     that would have the power found at the knee. */
  double white_noise, knee_noise;
} AnnealRolloff;

/* It looks at the first channel, of patches that fit a Fourier square.
   EDGE_BLUR is the σ of the sharpest edges, and PLAIN_NOISE the deviation in
   plain places, in levels. */
gboolean anneal_rolloff_measure (const AnnealSample *sample, double edge_blur,
                                 double plain_noise, AnnealRolloff *rolloff,
                                 GError **error);
