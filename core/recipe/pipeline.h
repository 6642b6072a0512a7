/* A recipe applied to a picture: the one call that every host makes.

   Any rectangle of the result is exactly that part of the whole result,
   whatever the threads, tiles and strips. */
#pragma once

#include "core/engine/memo.h"
#include "core/engine/source.h"
#include "core/recipe/recipe.h"

typedef struct AnnealPipeline AnnealPipeline;

typedef struct
{
  /* Filters that need the whole picture see only what is being rendered and a
     little more, and a step makes do with what it measured before the steps
     ahead of it were changed.  A cheaper method may stand in for a costly one.
     Quick, and not exact. */
  gboolean approximate;
  /* 0 chooses.  They change the speed, never the result. */
  int tile_size, strip_height, panel_width;
  /* For the steps that list their finds.  They are copied, and may be NULL. */
  const AnnealStrokes *strokes;
  /* For previews: lets one pipeline use what another has computed on the same
     picture.  It must outlive them, and may be NULL. */
  AnnealMemo *memo;
} AnnealOptions;

/* SOURCE must outlive the pipeline.  OPTIONS may be NULL. */
AnnealPipeline *anneal_pipeline_new (const AnnealRecipe *recipe,
                                     AnnealSource *source,
                                     const AnnealOptions *options);
void anneal_pipeline_free (AnnealPipeline *pipeline);

/* Gives RECT of the result to SINK.  The first call measures the picture and
   runs the filters that need all of it; later calls use that again. */
gboolean anneal_pipeline_stream (AnnealPipeline *pipeline, AnnealRect rect,
                                 AnnealSink *sink, AnnealTask *task,
                                 GError **error);

/* The same into memory, for the rectangle and in the format of RESULT. */
gboolean anneal_pipeline_render (AnnealPipeline *pipeline,
                                 const AnnealPixels *result, AnnealTask *task,
                                 GError **error);

/* The recipe with every `auto' resolved, once something has been rendered. */
const AnnealRecipe *anneal_pipeline_recipe (const AnnealPipeline *pipeline);

/* The AnnealFind of each thing that the steps found in the whole picture, once
   something has been rendered.  NULL if no step lists any. */
GArray *anneal_pipeline_finds (const AnnealPipeline *pipeline);

/* Gives the find within RADIUS of POINT whose heart is nearest, if any is. */
gboolean anneal_pipeline_find_at (const AnnealPipeline *pipeline,
                                  AnnealStrokePoint point, float radius,
                                  AnnealFind *find);

/* Whether approximating part of the result can be much quicker. */
gboolean anneal_recipe_can_approximate (const AnnealRecipe *recipe);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealPipeline, anneal_pipeline_free)
