/* An output is written in a hidden folder beside its place, and appears there
   only when it is whole.  GIMP picks the format by the name, so the draft
   already has the final one. */
#pragma once

#include <glib.h>

typedef struct
{
  char *folder, *path;
} AnnealDraft;

/* Makes the folders for OUTPUT.  Start DRAFT zeroed. */
gboolean anneal_draft_open (AnnealDraft *draft, const char *output,
                            GError **error);

/* Makes it look as if it was last changed when INPUT was. */
gboolean anneal_draft_copy_date (const AnnealDraft *draft, const char *input,
                                 GError **error);

/* Without FORCE, it fails if OUTPUT has appeared in the meantime. */
gboolean anneal_draft_publish (const AnnealDraft *draft, const char *output,
                               gboolean force, GError **error);

/* Removes what is left of it. */
void anneal_draft_clear (AnnealDraft *draft);

/* Removes the drafts that killed runs on this machine left beside the outputs
 * of JOBS. */
void anneal_drafts_sweep (const GPtrArray *jobs);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealDraft, anneal_draft_clear)
