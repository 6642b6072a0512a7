/* The linear filter that takes a screen out. */
#pragma once

#include "core/filters/descreen/halftone.h"
#include "core/transform/fourier.h"

typedef struct
{
  AnnealResponse picture[3][3]; /* To each opponent channel, from each. */
  AnnealResponse screen[3];     /* From each, the screen's waves alone. */
} AnnealScreenResponse;

/* RESPONSE starts zeroed. */
void anneal_screen_design (const AnnealScreen *screen, int colours,
                           double strength, AnnealScreenResponse *response);
