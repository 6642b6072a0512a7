/* The layers of a convolutional network. */
#pragma once

#include "core/image/image.h"

/* A layer's inputs and outputs are multiples of this. */
#define ANNEAL_CHANNEL_GROUP 16

/* A 3×3 layer is computed in squares of this side, each from the square and
   one pixel around it: Winograd's F(4×4, 3×3), as in Lavin and Gray, "Fast
   algorithms for convolutional neural networks", 2016. */
#define ANNEAL_SQUARE 4
#define ANNEAL_WINDOW (ANNEAL_SQUARE + 2)
#define ANNEAL_PRODUCTS (ANNEAL_WINDOW * ANNEAL_WINDOW)

/* So many squares share each reading of the weights. */
#define ANNEAL_SQUARES_AT_ONCE 12

/* What passes from layer to layer.  A pixel's channels lie together, rows
   have no padding, and everything outside is 0. */
typedef struct
{
  float *data;
  int width, height, channels;
} AnnealFeatures;

static inline float *
anneal_features_at (const AnnealFeatures *features, int x, int y)
{
  return features->data
         + ((gssize)y * features->width + x) * features->channels;
}

/* The numbers are those of the weights file. */
typedef enum
{
  ANNEAL_LAYER_POINT,  /* 1×1. */
  ANNEAL_LAYER_WINDOW, /* 3×3. */
  ANNEAL_LAYER_DOWN,   /* 2×2 pixels give one. */
  ANNEAL_LAYER_UP,     /* One pixel gives 2×2. */
  ANNEAL_LAYER_KINDS
} AnnealLayerKind;

typedef struct
{
  AnnealLayerKind kind;
  int inputs, outputs;
  gboolean rectified;   /* Negative results become 0, before the addend. */
  const float *weights; /* By row, column, input and output. */
  const float *biases;
  const float *packed; /* From anneal_layer_pack. */
} AnnealLayer;

int anneal_layer_taps (AnnealLayerKind kind);

/* The weights as the vector kernels read them: by tap (or by Winograd's
   product), group of outputs, input, and output within the group. */
gsize anneal_layer_packed_floats (const AnnealLayer *layer);
void anneal_layer_pack (const AnnealLayer *layer, float *packed);

/* A kernel's scratch memory is by group of channels, Winograd's product and
   square, so that the offsets in it are constants.  One product is spare. */
#define ANNEAL_PRODUCT_STEP \
  ((gssize)ANNEAL_SQUARES_AT_ONCE * ANNEAL_CHANNEL_GROUP)
#define ANNEAL_GROUP_STEP ((ANNEAL_PRODUCTS + 1) * ANNEAL_PRODUCT_STEP)

/* For layers of up to CHANNELS inputs and outputs.  A window follows. */
static inline gsize
anneal_layer_scratch_floats (gsize channels)
{
  return channels / ANNEAL_CHANNEL_GROUP * ANNEAL_GROUP_STEP
         + channels * (gsize)ANNEAL_PRODUCTS;
}

/* Writes PART of TO: the layer's response to FROM, plus ADDEND unless that is
   NULL.  ADDEND may be TO.  The sides of both and of PART are multiples of
   ANNEAL_SQUARE. */
typedef void AnnealLayerKernel (const AnnealLayer *layer,
                                const AnnealFeatures *from,
                                const AnnealFeatures *addend,
                                const AnnealFeatures *to, AnnealRect part,
                                float *scratch);

#define ANNEAL_NETWORK_KERNELS(X) X (AnnealLayerKernel, layer)
