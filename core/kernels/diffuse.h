/* One explicit step of diffusion with a scalar conductivity. */
#pragma once

#include "core/image/image.h"

typedef enum
{
  ANNEAL_EXPONENTIAL,
  ANNEAL_RATIONAL,
  ANNEAL_EXPONENTIAL_PAIR, /* Forward and backward: 2 c(β₁) - c(β₂). */
  ANNEAL_RATIONAL_PAIR,
  ANNEAL_GILBOA
} AnnealConductivity;

typedef struct
{
  AnnealConductivity conductivity;
  gboolean diagonals; /* Eight neighbours, not four. */
  gboolean l1;        /* The norm over the colours; otherwise l2. */
  gboolean limit; /* Keep backward flow within the range of the 3×3 window. */
  float step;
  float beta, beta2, width; /* Their squares must be normal floats. */
  float ratio;
  float bias;               /* α, the pull towards GUIDE. */
  const AnnealImage *guide; /* Needs diagonals; or NULL. */
  const AnnealImage *edges; /* Decides the conductivity; or NULL. */
} AnnealDiffusion;

/* Writes the rows of PART.  TO may be FROM. */
typedef void AnnealDiffuseKernel (const AnnealDiffusion *diffusion,
                                  const AnnealImage *from,
                                  const AnnealImage *to, AnnealRect part);

#define ANNEAL_DIFFUSE_KERNELS(X) X (AnnealDiffuseKernel, diffuse)
