#pragma once

#include "core/image/pixels.h"

/* Applies the recipe TEXT to packed pixels.  REPORT gets the error, or the
   resolved recipe and then a line for each thing that was measured. */
gboolean anneal_bridge_apply (const char *text, guint8 *input,
                              guint8 *selection, guint8 *output, int width,
                              int height, int channels, AnnealSampleType type,
                              int threads, char *report, int report_size);

/* Cancels the run under way, from another thread. */
void anneal_bridge_cancel (void);

/* Runs the network of a weights FILE on whole planes, one after the other. */
gboolean anneal_bridge_network (const guint8 *file, int size, float *inputs,
                                float *outputs, int width, int height);
