/* The change of each pixel's colour that undoes a fading. */
#pragma once

#include "core/filters/unfade/dyes.h"
#include "core/image/image.h"

#define ANNEAL_CURVE_STEPS 1024

/* What the user asks for besides; unfade's parameters describe each. */
typedef struct
{
  double strength, contrast, saturation, warmth, tint;
  int neutral; /* 0xRRGGBB in the faded picture, or 0. */
} AnnealTaste;

/* From 0 to 1.  It always rises, so no two tones become one. */
typedef struct
{
  float values[ANNEAL_CURVE_STEPS + 1];
} AnnealToneCurve;

typedef struct
{
  gboolean monochrome;
  AnnealToneCurve brightness; /* First, and only if it is monochrome. */
  AnnealToneCurve channels[3];
  float saturation;
} AnnealGrading;

void anneal_grading_design (const AnnealFading *fading, gboolean monochrome,
                            const AnnealTaste *taste, AnnealGrading *grading);

/* In place.  A grey IMAGE needs a monochrome GRADING. */
void anneal_grading_apply (const AnnealGrading *grading,
                           const AnnealImage *image, AnnealRect part);
