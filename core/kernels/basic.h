/* Kernels that many filters share: conversion, blur and weighted sums. */
#pragma once

#include "core/image/pixels.h"

#define ANNEAL_MAX_SIGMA 20

/* One half of a symmetric filter, from its centre outwards. */
typedef struct
{
  int radius;
  float taps[4 * ANNEAL_MAX_SIGMA + 1];
} AnnealTaps;

/* A sampled Gaussian, cut off at four SIGMA.  SIGMA may be 0. */
AnnealTaps anneal_gaussian (double sigma);
AnnealTaps anneal_gaussian_within (double sigma, int radius);

/* Packed rows, STRIDE bytes apart, to perceptual floats and back.  Integers
   are rounded and clamped; floats keep their range.  Packing writes no byte
   beyond the pixels. */
typedef void AnnealUnpackKernel (const guint8 *packed, gssize stride,
                                 AnnealFormat format,
                                 const AnnealImage *image);
typedef void AnnealPackKernel (const AnnealImage *image, AnnealFormat format,
                               guint8 *packed, gssize stride);

/* Whether every sample lies between LOW and HIGH.  NaN does not. */
typedef gboolean AnnealAllWithinKernel (const AnnealImage *image, float low,
                                        float high);

/* Writes PART of FROM, filtered along both axes, to TO. */
typedef void AnnealBlurKernel (const AnnealImage *from, const AnnealImage *to,
                               const AnnealTaps *taps, AnnealRect part);

/* TO may be either of the others. */
typedef void AnnealMixKernel (const AnnealImage *first, float first_share,
                              const AnnealImage *second, float second_share,
                              const AnnealImage *to, AnnealRect part);

typedef struct
{
  float rows[3][3];
} AnnealMatrix;

/* Each channel of TO, which may be FROM, is a row times FROM's three. */
typedef void AnnealRecolourKernel (const AnnealImage *from,
                                   const AnnealMatrix *matrix,
                                   const AnnealImage *to, AnnealRect part);

#define ANNEAL_BASIC_KERNELS(X)         \
  X (AnnealMixKernel, mix)              \
  X (AnnealRecolourKernel, recolour)    \
  X (AnnealUnpackKernel, unpack)        \
  X (AnnealPackKernel, pack)            \
  X (AnnealAllWithinKernel, all_within) \
  X (AnnealBlurKernel, blur)
