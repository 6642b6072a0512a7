/* Specks and scratches: the network's verdicts, joined into whole blemishes.
 */
#pragma once

#include "core/filters/repair/dust-net.h"

/* Blemishes are looked for at full, half and quarter size. */
#define ANNEAL_BLEMISH_SCALES 3

typedef struct
{
  const AnnealPoint *pixels; /* In the picture at its scale. */
  guint count;
  int scale;
  float certainty; /* The highest logit within it. */
  float width;     /* In pixels of the full size; of a scratch, across it. */
  gboolean dark, scratch;
} AnnealBlemish;

typedef void (*AnnealBlemishFunc) (const AnnealBlemish *blemish,
                                   gpointer data);

typedef struct
{
  int scales;
  float least_certainty;
  AnnealBlemishFunc found;
  gpointer data;
  AnnealArena *arena;
  AnnealTask *task;
} AnnealBlemishSearch;

/* Reports the blemishes that reach into PART of IMAGE, from fine to coarse. */
gboolean anneal_blemishes_find (const AnnealBlemishSearch *search,
                                const AnnealImage *image, AnnealRect part,
                                GError **error);
