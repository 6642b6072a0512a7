/* Prints the most single-precision operations a second that all threads reach,
   counting a fused multiply-add as two.  It is compiled for the machine at
   hand. */
#include "core/base/task.h"
#include "core/kernels/vector/simd.h"

#define CHAINS 12
#define ROUNDS 50000000

static void
multiply_and_add (int item, int worker G_GNUC_UNUSED, gpointer results)
{
  Floats sums[CHAINS];
  UNROLLED
  for (int i = 0; i < CHAINS; i++)
    sums[i] = splat ((float)(i + item));
  for (int round = 0; round < ROUNDS; round++)
    UNROLLED
  for (int i = 0; i < CHAINS; i++)
    sums[i] = muladd (sums[i], splat (0.999f), splat (0.5f));
  UNROLLED
  for (int i = 0; i < CHAINS; i++)
    ((float *)results)[item] += sums[i][0];
}

int
main (void)
{
  AnnealTask task = { 0 };
  const int threads = anneal_task_threads (&task);
  float results[ANNEAL_MAX_THREADS] = { 0 };
  double best = 0;
  for (int run = 0; run < 5; run++)
    {
      const gint64 start = g_get_monotonic_time ();
      anneal_parallel_for (&task, threads, multiply_and_add, results);
      best = fmax (best, 2e6 * CHAINS * LANES * ROUNDS * threads
                             / (double)(g_get_monotonic_time () - start));
    }
  g_print ("%.0f\n", best);
  return 0;
}
