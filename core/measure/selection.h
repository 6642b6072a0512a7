/* Which of a picture's pixels are selected, however faintly. */
#pragma once

#include "core/engine/probe.h"

/* One block of memory, as small as the selection is simple. */
typedef struct
{
  guint64 pixels;
  int thickness; /* The side of the largest square within it. */
  guint count;
  AnnealRect runs[]; /* One row high, in reading order. */
} AnnealSelection;

/* Fails, saying what to select, unless some of the picture is selected and
   some is not. */
const AnnealSelection *anneal_selection_measure (AnnealProbe *probe,
                                                 GError **error);

gboolean anneal_selection_fail_empty (GError **error);

/* Sets the selected pixels of PLANE, which lies at PLACE, to 0.  Returns
   whether any lie within PART of it. */
gboolean anneal_selection_cut_out (const AnnealSelection *selection,
                                   const AnnealImage *plane, AnnealRect place,
                                   AnnealRect part);
