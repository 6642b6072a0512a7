/* The planes that go into the denoising network, and what is made of those
   that come out.  tools/training/restore.py defines the same. */
#pragma once

#include "core/image/image.h"

#define ANNEAL_REFINE_INPUTS 7
#define ANNEAL_REFINE_OUTPUTS 4

/* Differences are measured in a unit that follows the noise, and is at least
   this. */
#define ANNEAL_LEAST_UNIT (6 / 255.f)

/* The network is not heeded where the picture strays less than this from its
   smoothed self, nor this far beyond black or white: it has seen neither. */
#define ANNEAL_LEAST_ACTIVITY (0.1f / 255)
#define ANNEAL_RANGE_FADE 0.05f

/* The images have one size.  Grey counts as three equal colours. */
typedef struct
{
  AnnealImage noisy, draft, smooth;
  AnnealImage activity; /* |noisy - smooth|, as a mean over the colours. */
  float unit;
  /* The result lies at most LIMIT + EDGE_SHARE × the activity beyond both
     NOISY and DRAFT. */
  float limit, edge_share;
} AnnealRefinement;

/* Writes the activity, and INPUTS: for each colour noisy - smooth, then noisy
   - draft, as 1/2 + the difference × the fineness / 2; and a plane whose 2×2
   squares hold the smooth red, green and blue of their first pixel, and the
   fineness.  That is the least unit over the unit. */
typedef void AnnealRefineInputsKernel (const AnnealRefinement *refinement,
                                       const AnnealImage *inputs);

/* OUTPUTS are a change for each colour, and a share.  They turn the draft into
   noisy - share × (noisy - draft) + unit × change. */
typedef void AnnealRefineDraftKernel (const AnnealRefinement *refinement,
                                      const AnnealImage *outputs);

#define ANNEAL_REFINE_KERNELS(X)              \
  X (AnnealRefineInputsKernel, refine_inputs) \
  X (AnnealRefineDraftKernel, refine_draft)
