/* What `restore' shares with its passes. */
#pragma once

#include "core/engine/tile.h"
#include "core/filters/denoise/findings.h"

enum
{
  ANNEAL_FAST,
  ANNEAL_BEST
};

typedef struct
{
  double strength, luma, chroma, detail, noise;
  int specks, quality;
  AnnealFindings found;
  const char *kept_as; /* Names the network's result, in a preview. */
  gboolean stands_in, drafts_only;
} AnnealRestoreSettings;

/* Whether the DCT method runs again after the network. */
gboolean anneal_restore_goes_further (const AnnealRestoreSettings *settings,
                                      int colours);

void anneal_restore_plan (gconstpointer data, int colours, AnnealPlan *passes);
