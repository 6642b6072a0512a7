/* Fills frames from a picture, its selection, or a pipeline. */
#pragma once

#include "core/recipe/pipeline.h"
#include "ui/model/frame.h"

/* RECT and FACTOR are as in a frame.  Each returns NULL if it fails, or if
   TASK is cancelled. */

AnnealFrame *anneal_frame_of_source (AnnealSource *source, AnnealRect rect,
                                     int factor, AnnealTask *task,
                                     GError **error);

/* A grey mask of how much of PICTURE is selected. */
AnnealFrame *anneal_frame_of_selection (AnnealSource *picture, AnnealRect rect,
                                        int factor, AnnealTask *task,
                                        GError **error);

/* PIPELINE's result on PICTURE, as GIMP will merge it through the selection.
   If it IS_MASK, what is not selected is black. */
AnnealFrame *anneal_frame_of_result (AnnealPipeline *pipeline,
                                     AnnealSource *picture, gboolean is_mask,
                                     AnnealRect rect, int factor,
                                     AnnealTask *task, GError **error);
