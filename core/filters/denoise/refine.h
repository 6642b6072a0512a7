/* The trained network of `restore'.  It improves on the DCT method's draft. */
#pragma once

#include "core/filters/denoise/denoise.h"
#include "core/filters/denoise/findings.h"

/* Points NOISY and REFINED at TILE's wanted part before and after the noise is
   removed.  Both lie in the tile's arena; its image is spoilt.  TRUST is as
   for a denoiser. */
gboolean anneal_refine (const AnnealFindings *found, const AnnealImage *trust,
                        AnnealTile *tile, AnnealImage *noisy,
                        AnnealImage *refined);

/* Like anneal_denoise_pass, for a RUN that calls that. */
AnnealPass anneal_refine_pass (AnnealPassFunc run);
