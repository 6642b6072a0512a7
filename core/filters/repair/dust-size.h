/* How large a picture's dust is. */
#pragma once

#include "core/engine/probe.h"

/* The widest speck to expect, in pixels.  NULL on failure. */
const int *anneal_dust_size (AnnealProbe *probe, GError **error);
