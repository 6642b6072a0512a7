/* Carries a screen on past the picture's borders. */
#pragma once

#include "core/engine/fourier-frame.h"
#include "core/filters/descreen/halftone.h"

/* A mirror turns the screen's waves the wrong way, and they would come through
   the filter as ripples.  This rewrites what lies outside FRAME's picture. */
void anneal_halftone_continue (const AnnealHalftone *halftone,
                               const AnnealFourierFrame *frame);
