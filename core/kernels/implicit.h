/* One axis of a semi-implicit step, for additive operator splitting. */
#pragma once

#include "core/image/image.h"

/* Keeps the weight finite between equal pixels: Platero et al., §4. */
#define ANNEAL_IMPLICIT_EPSILON 0.001f

/* As many lines as a call takes; a multiple of the widest vector. */
#define ANNEAL_IMPLICIT_LINES 32

typedef struct
{
  float p;
  float log2_time; /* Of m k. */
  float share;     /* Of this axis in the result. */
  gboolean along_x;
  gboolean adds; /* To what TO holds already. */
} AnnealImplicit;

/* Solves (I - m k A) x = u for ANNEAL_IMPLICIT_LINES rows or columns, from the
   line FIRST on, or as many as are left. */
typedef void AnnealImplicitKernel (const AnnealImplicit *step,
                                   const AnnealImage *from,
                                   const AnnealImage *to, int first);

#define ANNEAL_IMPLICIT_KERNELS(X) X (AnnealImplicitKernel, implicit)
