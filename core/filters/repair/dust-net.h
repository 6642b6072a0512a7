/* The network that finds dust.  tools/dust-model fits it. */
#pragma once

#include "core/base/task.h"
#include "core/image/arena.h"

/* What it says of each pixel, as logits. */
enum
{
  ANNEAL_DAMAGED,
  ANNEAL_DARK,
  ANNEAL_LONG,
  ANNEAL_VERDICTS
};

/* The widest speck that it was shown, in pixels. */
#define ANNEAL_NET_SIZE 16

/* How far around a pixel it needs to see for a sound verdict. */
#define ANNEAL_NET_CONTEXT 24

/* VERDICTS gets the size of IMAGE, and memory from ARENA. */
gboolean anneal_dust_net_run (const AnnealImage *image, AnnealImage *verdicts,
                              AnnealArena *arena, AnnealTask *task,
                              GError **error);
