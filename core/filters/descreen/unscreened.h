/* Tells the text and line art of a page from its screened pictures. */
#pragma once

#include "core/engine/fourier-frame.h"
#include "core/filters/descreen/halftone.h"

#define ANNEAL_UNSCREENED_PLANES 10

/* Gives RESULT the frame's own pixels where there is no screen.  ROOM has that
   many planes, and the first holds the screen's waves.  It is left with the
   share of screen. */
void anneal_spare_unscreened (const AnnealFourierFrame *frame,
                              const AnnealHalftone *halftone,
                              const AnnealImage *result,
                              const AnnealImage *room);
