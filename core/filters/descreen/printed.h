/* Judges whether the peaks in a spectrum are those of a printer's screen. */
#pragma once

#include "core/filters/descreen/halftone.h"

/* The least deviation of a screen on a faded print, in levels. */
#define ANNEAL_FAINTEST_PRINT 30

/* How many of the first peaks are the inks' own. */
int anneal_count_main_peaks (const AnnealHalftone *halftone);

/* The share of SAMPLE that is screened, or 0 if it does not look printed. With
   NEEDS_PAGE, only a plate on a page of text counts. */
double anneal_printed_share (const AnnealSample *sample,
                             const AnnealHalftone *halftone,
                             gboolean needs_page, AnnealTask *task);

/* The share of PATCH in which a known screen lies. */
double anneal_screened_share (AnnealImage *patch,
                              const AnnealHalftone *halftone,
                              AnnealTask *task);
