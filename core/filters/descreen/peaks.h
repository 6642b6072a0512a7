/* The sharp peaks in a spectrum that a printer's screens could make. */
#pragma once

#include "core/filters/descreen/halftone.h"

/* Lists them in HALFTONE, and sets nothing else.  Returns the frequency of the
   screen that they belong to, which is FINER_THAN another; or 0. */
double anneal_peaks_find (const AnnealPeriodogram *periodogram,
                          double finer_than, AnnealHalftone *halftone);
