/* The result of some passes as a source, which computes only what its memo
   lacks. */
#pragma once

#include "core/engine/memo.h"
#include "core/engine/stream.h"

/* What the sources of one pipeline are being read for. */
typedef struct
{
  AnnealMemo *memo;
  AnnealTask *task;
  AnnealRect counted; /* The work for this part is all of the progress. */
  /* Otherwise only what a filter asked to be kept, so that a large view or
     scattered patches do not push that out. */
  gboolean keeps_all;
} AnnealReading;

/* Runs COUNT PASSES, which it copies, on MODEL's source and with its tiles.
   NAME says what that gives.  READING must outlive it. */
AnnealSource *anneal_remembering_source_new (const AnnealStream *model,
                                             const AnnealPass *passes,
                                             int count, const char *name,
                                             const AnnealReading *reading);
void anneal_remembering_source_free (gpointer source);
