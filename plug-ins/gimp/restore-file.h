/* Restores one file: inspect, load, filter every layer, save. */
#pragma once

#include "plug-ins/batch/jobs.h"
#include "plug-ins/gimp/apply.h"

typedef struct
{
  const AnnealRecipe *recipe;
  AnnealBatchOptions options;
  AnnealProgressFunc progress;
  gpointer progress_data;
} AnnealBatch;

typedef struct
{
  char *recipe; /* With its `auto' resolved, as far as one text can do it. */
  GPtrArray *notes; /* Texts: what could not be kept, or was not needed. */
} AnnealOutcome;

/* Start OUTCOME zeroed. */
gboolean anneal_restore_file (const AnnealJob *job, const AnnealBatch *batch,
                              AnnealOutcome *outcome, GError **error);
void anneal_outcome_clear (AnnealOutcome *outcome);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealOutcome, anneal_outcome_clear)
