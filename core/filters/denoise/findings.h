/* What `restore' measures in a picture, and what it says of that. */
#pragma once

#include "core/filters/denoise/clipping.h"
#include "core/filters/denoise/impulses.h"
#include "core/measure/jpeg-blocks.h"
#include "core/measure/noise.h"

typedef enum
{
  ANNEAL_SPECKS_AUTO,
  ANNEAL_SPECKS_OFF,
  ANNEAL_SPECKS_ON
} AnnealSpecks;

typedef struct
{
  AnnealNoise noise;
  AnnealNoise
      removed; /* That, or what stands for JPEG's blocks if it is more. */
  AnnealClipping clipping;
  AnnealImpulses impulses;
  AnnealJpegBlocks blocks;
  int colours;
} AnnealFindings;

gboolean anneal_findings_measure (AnnealProbe *probe, AnnealSpecks specks,
                                  AnnealFindings *found, GError **error);

/* The noise's deviation in a colour, or in grey, in levels. */
double anneal_findings_deviation (const AnnealFindings *found);

/* The noise's deviations in brightness and in colour, in levels. */
double anneal_findings_grain (const AnnealFindings *found);
double anneal_findings_colour_noise (const AnnealFindings *found);

char *anneal_findings_describe (const AnnealFindings *found);
