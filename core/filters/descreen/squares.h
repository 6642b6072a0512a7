/* How strong a pattern is in each part of a picture. */
#pragma once

#include "core/filters/descreen/periodogram.h"

typedef struct
{
  float brightness; /* The mean, from 0 to 1. */
  float light;      /* That of its lighter pixels. */
  float paper;      /* The same for the lighter squares around it. */
  float deviation;  /* Of the waves, in levels. */
  float share;      /* Theirs, of the variance of the luminance. */
} AnnealSquare;

/* Squares of a few periods, from all over SAMPLE, which is in opponent
   colours. The first of the COUNT WAVES is the strongest. */
GArray *anneal_squares_examine (const AnnealSample *sample,
                                const AnnealPeak *waves, int count,
                                AnnealTask *task);
