/* Tells the dots and serifs of print from dirt, which the network cannot do
   where the print is large, or has no greys. */
#pragma once

#include "core/filters/repair/dust-marks.h"

/* Whether all around the pixel at X, Y of a single channel is bare paper, or
   strokes of the pixel's own tone.  CHANGE would repair it. */
gboolean anneal_is_among_ink (const AnnealImage *tones, int x, int y,
                              float change);

/* Dirt, too, can lie beside something of its own tone.  So marks stay
   `among_ink' only where most of the bold ones around them are. */
void anneal_confirm_ink (const AnnealMarks *marks, AnnealRect picture);
