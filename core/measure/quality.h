/* The papers' measures of how far a picture is from its reference. */
#pragma once

#include "core/engine/source.h"

/* Stands for the infinite PSNR of equal pictures, which the PDB cannot carry.
 */
#define ANNEAL_HIGHEST_PSNR 200.0

typedef struct
{
  double psnr; /* In dB, over all the colours. */
  double ssim; /* With a Gaussian window of σ = 1.5. */
  double mae;  /* In levels. */
  double ncd;  /* In CIELAB, taking the values for sRGB. */
} AnnealMeasures;

/* Compares the perceptual colours, and ignores alpha. */
gboolean anneal_compare (AnnealSource *reference, AnnealSource *picture,
                         AnnealMeasures *measures, GError **error);
