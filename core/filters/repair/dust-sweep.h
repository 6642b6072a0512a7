/* Takes the dust network down a whole picture, at several scales at once. */
#pragma once

#include "core/engine/probe.h"
#include "core/filters/repair/dust-traces.h"

/* Full, half and quarter size. */
#define ANNEAL_DUST_SCALES 3

/* The share of the filter's iteration that a sweep counts for. */
#define ANNEAL_SWEEP_SHARE 0.9

/* Start it zeroed. */
typedef struct
{
  AnnealTraces traces[ANNEAL_DUST_SCALES];
  /* At each scale, the mean size of a second difference, in levels. */
  double roughness[ANNEAL_DUST_SCALES];
} AnnealDustSweep;

gboolean anneal_dust_sweep (AnnealProbe *probe, AnnealDustSweep *sweep,
                            GError **error);
void anneal_dust_sweep_clear (AnnealDustSweep *sweep);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealDustSweep, anneal_dust_sweep_clear)
