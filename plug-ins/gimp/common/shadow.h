/* A drawable's shadow buffer as a sink.  The picture is untouched until the
   shadow is merged, so a failure or a kill before that loses nothing. */
#pragma once

#include "plug-ins/gimp/common/drawable.h"

typedef struct AnnealShadow AnnealShadow;

/* TARGET is ORIGINAL's drawable, or one of its size and format. */
AnnealShadow *anneal_shadow_open (const AnnealDrawable *original,
                                  AnnealItemId target);

/* For a thread other than the main one. */
AnnealSink *anneal_shadow_sink (AnnealShadow *shadow);

/* Sends the last tiles to GIMP, and frees SHADOW.  Merging any earlier would
   erase the picture. */
gboolean anneal_shadow_close (AnnealShadow *shadow, GError **error);

/* Merges PART of a closed shadow through the selection. */
gboolean anneal_shadow_merge (AnnealItemId target, AnnealRect part,
                              gboolean undoable, GError **error);
