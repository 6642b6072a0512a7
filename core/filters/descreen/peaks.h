/* The sharp peaks in a sample's spectrum that a square lattice could make. */
#pragma once

#include "core/filters/descreen/halftone.h"
#include "core/measure/sample.h"

/* Lists them in HALFTONE, and sets nothing else.  SAMPLE is in opponent
   colours, and its patches fit a Fourier square. */
gboolean anneal_peaks_find (const AnnealSample *sample,
                            AnnealHalftone *halftone, GError **error);
