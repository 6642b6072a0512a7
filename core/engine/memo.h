/* Squares of results, kept so that a preview need not compute them again.
   When it is full, those that were used longest ago go.  One thread at a time
   uses a memo, and for one picture. */
#pragma once

#include "core/image/image.h"

typedef struct AnnealMemo AnnealMemo;

AnnealMemo *anneal_memo_new (gsize most_bytes);
void anneal_memo_free (AnnealMemo *memo);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealMemo, anneal_memo_free)

/* What a preview's memo may take on this machine. */
gsize anneal_memo_affordable_bytes (void);

/* NAME says how the result was made.  Valid until something is kept; or NULL.
 */
const AnnealImage *anneal_memo_recall (AnnealMemo *memo, const char *name,
                                       AnnealRect square);

/* Copies IMAGE, if there is memory for it. */
void anneal_memo_keep (AnnealMemo *memo, const char *name, AnnealRect square,
                       const AnnealImage *image);

/* Whether it has any square of that name. */
gboolean anneal_memo_knows (const AnnealMemo *memo, const char *name);
