/* The linear filter that takes a screen out. */
#pragma once

#include "core/filters/descreen/halftone.h"
#include "core/transform/fourier.h"

typedef struct
{
  AnnealResponse picture[3][3]; /* To each opponent channel, from each. */
  AnnealResponse halftone[3];   /* From each, the screen's waves alone. */
} AnnealHalftoneResponse;

/* RESPONSE starts zeroed. */
void anneal_halftone_design (const AnnealHalftone *halftone, int colours,
                             double strength,
                             AnnealHalftoneResponse *response);

/* From 1 up: how much more power than usual lies around the peaks of a screen
 * in colour. */
double anneal_halftone_roughness (const AnnealHalftone *halftone, int colours);
