/* Runs a pipeline in a plug-in, with GIMP's threads and its progress bar. */
#pragma once

#include "core/recipe/pipeline.h"
#include "plug-ins/gimp/common/versions.h"

typedef struct
{
  /* Called on the main thread.  If NULL, GIMP's progress bar is used. */
  AnnealProgressFunc progress;
  gpointer progress_data;

  /* Filters a copy of the layer, put above it and named after the recipe. */
  gboolean new_layer;

  const AnnealStrokes *strokes; /* Of the dust brush; or NULL. */

  /* Says nothing about steps that found nothing to do. */
  gboolean quiet;

  /* Gets the recipe with every `auto' resolved, unless NULL. */
  AnnealRecipe **resolved;
} AnnealApplyOptions;

/* GIMP's "Number of threads to use". */
int anneal_gimp_threads (void);

/* Streams PART on another thread, while this one moves the tiles. */
gboolean anneal_render (AnnealPipeline *pipeline, AnnealRect part,
                        AnnealSink *sink, const AnnealApplyOptions *options,
                        GError **error);
