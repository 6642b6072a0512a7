/* Finds the halftone screen of a scanned print. */
#pragma once

#include "core/engine/probe.h"

#define ANNEAL_MAX_PEAKS 128

/* In pixels. */
#define ANNEAL_LONGEST_PERIOD 32

/* One wave of the screen.  Its mirror image, at −X, −Y, is not listed. */
typedef struct
{
  float x, y;         /* In cycles a pixel. */
  float powers[3][3]; /* Its covariance between opponent channels. */
  float power;        /* Their trace. */
  float skirt; /* The power around it, where the picture modulates it. */
} AnnealPeak;

typedef struct
{
  double period; /* In pixels; 0 if there is no screen. */
  double angle;  /* Of the strongest, anticlockwise, from 0 to 90 degrees. */
  double deviation; /* That it adds to a colour, in levels. */
  gboolean
      supposed; /* The given period was not found: the peaks are a ring. */
  int count;
  AnnealPeak peaks[ANNEAL_MAX_PEAKS]; /* The strongest first. */
} AnnealHalftone;

/* PERIOD is 0, or what the user says that it is. */
gboolean anneal_halftone_find (AnnealProbe *probe, double period,
                               AnnealHalftone *halftone, GError **error);
