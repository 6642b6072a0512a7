/* How far one drawable is from another. */
#pragma once

#include "core/measure/quality.h"
#include "plug-ins/gimp/common/versions.h"

gboolean anneal_compare_drawables (AnnealItemId clean, AnnealItemId judged,
                                   AnnealMeasures *measures, GError **error);
