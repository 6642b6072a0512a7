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
  const AnnealImage *addend; /* To the result; or NULL.  Not along x. */

  /* Columns can be solved in bands of rows, from the last band up.  Each of
     these is NULL where there is no such band, and the kernels alone know what
     they hold. */
  const AnnealImage *above; /* From `eliminate': a row, with a plane more. */
  const AnnealImage *below; /* Two rows, as the band below left them. */
  const AnnealImage *seam;  /* Those for the band above.  It may be BELOW. */
} AnnealImplicit;

/* Solves (I - m k A) x = u for ANNEAL_IMPLICIT_LINES rows or columns, from the
   line FIRST on, or as many as are left.  TO may be FROM or the addend. */
typedef void AnnealImplicitKernel (const AnnealImplicit *step,
                                   const AnnealImage *from,
                                   const AnnealImage *to, int first);

/* FROM is a band and the row after it.  Writes what is above the next band to
   NEXT.  The width is a multiple of the widest vector, or ends the rows. */
typedef void AnnealEliminateKernel (const AnnealImplicit *step,
                                    const AnnealImage *from,
                                    const AnnealImage *next);

#define ANNEAL_IMPLICIT_KERNELS(X) \
  X (AnnealImplicitKernel, implicit) X (AnnealEliminateKernel, eliminate)
