/* Diffusion steered by the structure tensor: Terebes et al., §II.

   A tensor is three planes: xx, xy and yy.  These kernels write the rows of
   PART, and expect what they differentiate to be padded already. */
#pragma once

#include "core/image/image.h"

/* The outer product of the gradient, in levels, summed over the colours. */
typedef void AnnealStructureKernel (const AnnealImage *from,
                                    const AnnealImage *tensor,
                                    AnnealRect part);

typedef enum
{
  ANNEAL_COHERENCE_TENSOR, /* D of eqs. 5 and 6. */
  ANNEAL_TRACE_TENSOR,     /* T of eq. 9. */
  ANNEAL_ORIENTATION /* Not a tensor: the unit vector along the structure. */
} AnnealSteeringKind;

typedef struct
{
  AnnealSteeringKind kind;
  float alpha, contrast; /* C, in levels to the fourth power. */
  float p1, p2;
} AnnealSteering;

/* TO may be the structure TENSOR itself. */
typedef void AnnealSteerKernel (const AnnealSteering *steering,
                                const AnnealImage *tensor,
                                const AnnealImage *to, AnnealRect part);

/* u + step × div (D ∇u), or trace (D H) if not CONSERVATIVE.  D is padded. */
typedef void AnnealTensorStepKernel (const AnnealImage *from,
                                     const AnnealImage *tensor,
                                     const AnnealImage *to, float step,
                                     gboolean conservative, AnnealRect part);

#define ANNEAL_DIRECTIONS 4

typedef struct
{
  int count;    /* Of samples each way. */
  float stride; /* Between them, in the curve's parameter. */
  float variance;
} AnnealCurves;

/* Line integral convolution along ROOT × a, eq. 10.  ROOT is √T. */
typedef void AnnealFollowKernel (const AnnealCurves *curves,
                                 const AnnealImage *from,
                                 const AnnealImage *root,
                                 const AnnealImage *to, AnnealRect part);

typedef struct
{
  float step, along, across; /* The last two are K, squared and inverted. */
  const AnnealImage *orientation, *smooth;
} AnnealDirectional;

/* Eq. 13, with bicubic sampling.  FROM and the smooth image are padded by 2.
 */
typedef void AnnealDirectionalKernel (const AnnealDirectional *step,
                                      const AnnealImage *from,
                                      const AnnealImage *to, AnnealRect part);

/* Keys's cubic interpolation at X + DX, Y + DY, for offsets up to 1. */
double anneal_bicubic (const AnnealImage *image, int channel, int x, int y,
                       double dx, double dy);

/* Σ |u| over the colours, or Σ |∇u| for the RESIDUE: inside eqs. 15 and 16. */
typedef void AnnealSalienceKernel (const AnnealImage *from,
                                   const AnnealImage *to, gboolean residue,
                                   AnnealRect part);

/* Fuses SECOND into FIRST, by the two planes of SALIENCE and eq. 17. */
typedef void AnnealFuseKernel (const AnnealImage *first,
                               const AnnealImage *second,
                               const AnnealImage *salience, float gamma,
                               AnnealRect part);

#define ANNEAL_TENSOR_KERNELS(X)           \
  X (AnnealStructureKernel, structure)     \
  X (AnnealSteerKernel, steer)             \
  X (AnnealTensorStepKernel, tensor_step)  \
  X (AnnealFollowKernel, follow)           \
  X (AnnealDirectionalKernel, directional) \
  X (AnnealSalienceKernel, salience)       \
  X (AnnealFuseKernel, fuse)
