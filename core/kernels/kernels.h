/* The hot loops.

   Each exists in plain/, where it reads like the paper's formula, and in
   vector/, which is compiled once for each instruction set.  A kernel treats
   its images as whole pictures with replicated borders.  It may read and
   overwrite their padding, and write more than the part it is asked for. */
#pragma once

#include "core/kernels/basic.h"
#include "core/kernels/bounds.h"
#include "core/kernels/diffuse.h"
#include "core/kernels/implicit.h"
#include "core/kernels/median.h"
#include "core/kernels/network.h"
#include "core/kernels/octave.h"
#include "core/kernels/refine.h"
#include "core/kernels/shock.h"
#include "core/kernels/shrink.h"
#include "core/kernels/spectrum.h"
#include "core/kernels/tensor.h"

#define ANNEAL_FOR_EACH_KERNEL(X) \
  ANNEAL_BASIC_KERNELS (X)        \
  ANNEAL_DIFFUSE_KERNELS (X)      \
  ANNEAL_IMPLICIT_KERNELS (X)     \
  ANNEAL_SHOCK_KERNELS (X)        \
  ANNEAL_TENSOR_KERNELS (X)       \
  ANNEAL_OCTAVE_KERNELS (X)       \
  ANNEAL_SHRINK_KERNELS (X)       \
  ANNEAL_BOUNDS_KERNELS (X)       \
  ANNEAL_NETWORK_KERNELS (X)      \
  ANNEAL_REFINE_KERNELS (X)       \
  ANNEAL_MEDIAN_KERNELS (X)       \
  ANNEAL_SPECTRUM_KERNELS (X)

typedef struct
{
  const char *name;
#define ANNEAL_KERNEL_FIELD(Type, kernel) Type *kernel;
  ANNEAL_FOR_EACH_KERNEL (ANNEAL_KERNEL_FIELD)
} AnnealKernels;

/* The sets that this processor can run, from "plain" to the fastest.  Ends
   with NULL. */
const AnnealKernels *const *anneal_kernel_sets (void);

/* The fastest set, or the one named by ANNEAL_KERNELS in the environment. */
const AnnealKernels *anneal_kernels (void);

/* For tests and benchmarks, while nothing is running. */
void anneal_kernels_use (const AnnealKernels *kernels);

#ifdef ANNEAL_SET
/* The name of a kernel in the set being compiled. */
#define KERNEL(kernel) G_PASTE (G_PASTE (anneal_, ANNEAL_SET), _##kernel)
#define ANNEAL_KERNEL_PROTOTYPE(Type, kernel) Type KERNEL (kernel);
ANNEAL_FOR_EACH_KERNEL (ANNEAL_KERNEL_PROTOTYPE)
#endif
