/* Restores a file: changes its pixels, and nothing else. */
#pragma once

#include "core/recipe/pipeline.h"
#include "plug-ins/files/document.h"

typedef struct
{
  const AnnealRecipe *recipe;

  /* Also called without progress, as a sign of life.  Returning FALSE cancels.
   */
  gboolean (*progress) (double fraction);
} AnnealRestoring;

typedef struct
{
  char *recipe; /* With its `auto' resolved, as far as one text can do it. */
  GPtrArray *notes; /* Texts: what could not be kept, or was not needed. */
} AnnealOutcome;

/* Takes in what RESOLVED did to one of COUNT pictures.  Each measures its own
 * values, so those of one would not repeat another. */
void anneal_outcome_add (AnnealOutcome *outcome, const AnnealRecipe *asked,
                         const AnnealRecipe *resolved, int count);
void anneal_outcome_clear (AnnealOutcome *outcome);

/* The ways to write an output and to read it back. */
typedef struct
{
  AnnealWriter *(*new_writer) (const AnnealTarget *target, GError **error);
  AnnealDocument *(*reopen) (const AnnealTarget *target, GError **error);
  gboolean is_sequential; /* As in a workplace. */
} AnnealRoute;

/* For a TIFF, JPEG or PNG. */
extern const AnnealRoute anneal_native_route;

/* Writes TARGET's document, which is of no use afterwards.  Then reads the
 * output again, and compares the two. */
gboolean anneal_restore_document (const AnnealTarget *target,
                                  const AnnealRoute *route,
                                  const AnnealRestoring *restoring,
                                  AnnealOutcome *outcome, GError **error);

/* Its last step alone.  FACTS are the input's, and PICTURES were written. */
gboolean anneal_verify_output (const AnnealTarget *target,
                               const AnnealRoute *route, const GArray *facts,
                               int pictures, AnnealOutcome *outcome,
                               GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealOutcome, anneal_outcome_clear)
