/* The structure tensor, and what steered diffusion makes of it. */
#pragma once

#include "core/kernels/tensor.h"
#include "core/transform/parallel-rows.h"

typedef struct
{
  AnnealTaps sigma, rho;
  AnnealSteering steering;
} AnnealStructure;

/* How far a pixel's tensor looks. */
int anneal_structure_reach (const AnnealStructure *structure);

/* Writes IMAGE's steering to the start of the three planes of RESULT.  It also
   uses the three of SCRATCH.  TASK is as in parallel-rows.h. */
void anneal_structure_steer (AnnealTask *task,
                             const AnnealStructure *structure,
                             const AnnealImage *image,
                             const AnnealImage *scratch,
                             const AnnealImage *result);
