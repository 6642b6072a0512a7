/* Chooses the kernels for this processor, once. */
#include "config.h"

#include "core/kernels/kernels.h"

extern const AnnealKernels anneal_plain_kernels, anneal_baseline_kernels,
    anneal_avx2_kernels, anneal_avx512_kernels;

static const AnnealKernels *sets[5];
static const AnnealKernels *chosen;

static gpointer
detect (gpointer unused G_GNUC_UNUSED)
{
  int count = 0;
  sets[count++] = &anneal_plain_kernels;
  sets[count++] = &anneal_baseline_kernels;
#ifdef HAVE_X86_KERNELS
  /* These also ask whether the system saves the wider registers. */
  if (__builtin_cpu_supports ("avx2") && __builtin_cpu_supports ("fma"))
    sets[count++] = &anneal_avx2_kernels;
  if (__builtin_cpu_supports ("avx512f") && __builtin_cpu_supports ("avx512bw")
      && __builtin_cpu_supports ("avx512dq")
      && __builtin_cpu_supports ("avx512vl"))
    sets[count++] = &anneal_avx512_kernels;
#endif
  chosen = sets[count - 1];
  for (int i = 0; i < count; i++)
    if (g_strcmp0 (g_getenv ("ANNEAL_KERNELS"), sets[i]->name) == 0)
      chosen = sets[i];
  return NULL;
}

const AnnealKernels *const *
anneal_kernel_sets (void)
{
  static GOnce once = G_ONCE_INIT;
  g_once (&once, detect, NULL);
  return sets;
}

const AnnealKernels *
anneal_kernels (void)
{
  anneal_kernel_sets ();
  return chosen;
}

void
anneal_kernels_use (const AnnealKernels *kernels)
{
  anneal_kernel_sets ();
  chosen = kernels;
}
