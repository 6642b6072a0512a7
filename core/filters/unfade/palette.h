/* The few colours of a picture from which its fading is judged. */
#pragma once

#include "core/engine/probe.h"

typedef enum
{
  ANNEAL_TONE_WHITE, /* Each channel's own extreme. */
  ANNEAL_TONE_LIGHT, /* The mean colours of the lightest, */
  ANNEAL_TONE_MIDDLE,
  ANNEAL_TONE_DARK, /* and of the darkest parts. */
  ANNEAL_TONE_BLACK,
  ANNEAL_TONES
} AnnealTone;

/* All in densities.  Fading changes the tones as it does any colour. */
typedef struct
{
  gboolean blank; /* There is too little to judge by; the rest is unset. */
  double tones[ANNEAL_TONES][3];

  /* How each channel changes from light to shade, with a mean of 1.  Shade
     dims all alike on a surface of any colour, so this shows the dyes. */
  double shading[3];

  /* The colour that brightness does not predict, over the deviation of
     brightness.  It is nearly 0 in a toned print. */
  double variety;

  /* The mean change between neighbouring places, over the range of tones. */
  double detail;
} AnnealPalette;

/* NULL on failure. */
const AnnealPalette *anneal_palette_measure (AnnealProbe *probe,
                                             GError **error);
