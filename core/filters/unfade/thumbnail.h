/* A small copy of a scan that shows only the photograph. */
#pragma once

#include "core/engine/probe.h"

typedef struct
{
  float colour[3]; /* A grey picture has three equal ones. */
  gboolean counts; /* Not if it is frame, dust, blown out or transparent. */
} AnnealCell;

typedef struct
{
  int width, height;
  AnnealCell cells[];
} AnnealThumbnail;

/* Free it with g_free.  NULL on failure. */
AnnealThumbnail *anneal_thumbnail_read (AnnealProbe *probe, GError **error);
