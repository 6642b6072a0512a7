/* Specks and scratches: the network's verdicts, joined into whole marks. */
#pragma once

#include "core/filters/repair/dust-net.h"

/* Marks are looked for at full, half and quarter size. */
#define ANNEAL_MARK_SCALES 3

typedef struct
{
  const AnnealPoint *pixels; /* In the picture at its scale. */
  guint count;
  int scale;
  float certainty; /* The highest logit within it. */
  float width;     /* In pixels of the full size; of a scratch, across it. */
  gboolean dark, scratch;
} AnnealMark;

typedef void (*AnnealMarkFunc) (const AnnealMark *mark, gpointer data);

typedef struct
{
  int scales;
  float least_certainty;
  AnnealMarkFunc found;
  gpointer data;
  AnnealArena *arena;
  AnnealTask *task;
} AnnealMarkSearch;

/* Reports the marks that reach into PART of IMAGE, from fine to coarse. */
gboolean anneal_marks_find (const AnnealMarkSearch *search,
                            const AnnealImage *image, AnnealRect part,
                            GError **error);
