/* Which marks are repaired: by the settings, and then by the user's strokes.
 */
#pragma once

#include "core/filters/repair/dust-marks.h"

typedef struct
{
  float least_score, widest;
  gboolean light, dark, lines;
} AnnealDustWanted;

typedef struct
{
  gboolean found;    /* By the settings, or by a stroke. */
  gboolean repaired; /* Except where a later stroke keeps a part of it. */
  guint stroke;      /* The last that ruled on all of it, from 1; or 0. */
} AnnealVerdict;

/* Lasts as long as the probe that it was made with. */
typedef struct
{
  const AnnealMarks *marks;
  /* The user's, in order.  A click that only ruled on a find is NULL. */
  const AnnealStroke **strokes;
  guint stroke_count;
  AnnealDustWanted wanted;
  AnnealVerdict of_marks[];
} AnnealVerdicts;

const AnnealVerdicts *anneal_verdicts_reach (AnnealProbe *probe,
                                             const AnnealMarks *marks,
                                             AnnealDustWanted wanted);

guint anneal_verdicts_count_repaired (const AnnealVerdicts *verdicts);

/* Adds an AnnealFind for each mark that was found: all of them, or those under
   UNDER. */
void anneal_verdicts_list (const AnnealVerdicts *verdicts,
                           const AnnealStroke *under, GArray *finds);
