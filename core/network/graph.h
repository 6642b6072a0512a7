/* A network as it is held in memory. */
#pragma once

#include "core/kernels/network.h"
#include "core/network/network.h"

#define ANNEAL_MAX_LAYERS 255
#define ANNEAL_MAX_PLANES 16

/* Node 0 is the input, whose 2×2 pixels are folded into channels.  Each of the
   others is the result of a layer. */
typedef struct
{
  AnnealLayer layer;  /* Of the input, only its outputs. */
  int source, addend; /* Earlier nodes.  An addend of 0 is none. */
  int level;          /* How often the input's size has been halved. */
} AnnealNode;

/* A plane's value times GAIN, plus OFFSET. */
typedef struct
{
  float gain, offset;
} AnnealScaling;

struct AnnealNetwork
{
  int inputs, outputs, layers;
  AnnealScaling input_scaling[ANNEAL_MAX_PLANES],
      output_scaling[ANNEAL_MAX_PLANES];
  AnnealNode nodes[ANNEAL_MAX_LAYERS + 1];
  AnnealBuffer weights;
};
