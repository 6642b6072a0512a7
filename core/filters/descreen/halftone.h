/* Finds the halftone screen of a scanned print. */
#pragma once

#include "core/filters/descreen/embossing.h"

/* In pixels. */
#define ANNEAL_LONGEST_PERIOD 32

typedef struct
{
  double period; /* In pixels; 0 if there is no screen. */
  double angle;  /* Of the strongest, anticlockwise, from 0 to 90 degrees. */
  double deviation;    /* That it adds to a colour, in levels. */
  double prominence;   /* Of its main peak, over the power around it. */
  gboolean covers_all; /* All of the picture was looked at, and has it. */
  gboolean bilevel;    /* The scan has only black and white. */
  gboolean
      supposed; /* The given period was not found: the peaks are a ring. */
  int count;
  int paired; /* The first so many have a partner at a right angle. */
  AnnealPeak peaks[ANNEAL_MAX_PEAKS]; /* Each kind by strength. */
} AnnealHalftone;

/* PERIOD is 0, or what the user says that it is.  Where there is no screen,
   there may be EMBOSSING instead. */
gboolean anneal_halftone_find (AnnealProbe *probe, double period,
                               AnnealHalftone *halftone,
                               AnnealEmbossing *embossing, GError **error);
