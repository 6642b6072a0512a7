/* Gathers the kernels of the set being compiled. */
#include "core/kernels/kernels.h"

#define ENTRY(Type, kernel) .kernel = KERNEL (kernel),

const AnnealKernels KERNEL (kernels)
    = { .name = G_STRINGIFY (ANNEAL_SET), ANNEAL_FOR_EACH_KERNEL (ENTRY) };
