#include "core/analysis/noise.h"

#include "core/analysis/quantile.h"
#include "core/analysis/sample.h"
#include "core/kernels/kernels.h"

#include <math.h>

#define PATCH 128
#define PATCHES 16
#define ROW_BLOCKS (PATCH / ANNEAL_BLOCK)

/* The share of the blocks that is taken to show nothing but noise. */
#define FLATTEST 0.1

/* Picking blocks for their low energy, and then measuring that same energy,
   reads too low.  So the frequencies are split like a chessboard, and each
   half picks the blocks on which the other is measured. */
typedef struct
{
  float halves[2];
} Energy;

static void
add_row_of_blocks (GArray *blocks, const AnnealImage *patch, int y)
{
  float spectra[ANNEAL_FREQUENCIES][ROW_BLOCKS];
  Energy energies[ROW_BLOCKS] = { 0 };
  const int count = patch->width / ANNEAL_BLOCK;
  for (int c = 0; c < patch->channels; c++)
    {
      anneal_kernels ()->spectra (patch, c, y, ANNEAL_BLOCK, spectra[0],
                                  ROW_BLOCKS);
      for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
        for (int i = 0, order = f / ANNEAL_BLOCK + f % ANNEAL_BLOCK;
             order >= 2 && i < count; i++)
          energies[i].halves[order % 2] += spectra[f][i] * spectra[f][i];
    }
  for (int i = 0; i < count; i++)
    if (energies[i].halves[0] + energies[i].halves[1] > 1e-9f)
      g_array_append_val (blocks, energies[i]);
}

static double
mean_energy (const GArray *blocks, int half)
{
  const Energy *energies = (const Energy *)blocks->data;
  g_autofree float *others = g_new (float, blocks->len);
  for (guint i = 0; i < blocks->len; i++)
    others[i] = energies[i].halves[!half];
  const float limit = anneal_quantile (others, blocks->len, FLATTEST);
  int count = 0;
  for (guint i = 0; i < blocks->len; i++)
    if (energies[i].halves[!half] <= limit)
      others[count++] = energies[i].halves[half];
  /* A symmetric pattern can hide from one half, and the median ignores it. */
  return anneal_quantile (others, count, 0.5);
}

static gpointer
measure_variance (AnnealProbe *probe, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, PATCH, PATCHES, error))
    return NULL;
  g_autoptr (GArray) blocks = g_array_new (FALSE, FALSE, sizeof (Energy));
  for (int i = 0; i < sample.count; i++)
    for (int y = 0; y + ANNEAL_BLOCK <= sample.patches[i].height
                    && sample.patches[i].width >= ANNEAL_BLOCK;
         y += ANNEAL_BLOCK)
      add_row_of_blocks (blocks, &sample.patches[i], y);
  double *variance = g_new0 (double, 1);
  if (blocks->len > 0)
    *variance = (mean_energy (blocks, 0) + mean_energy (blocks, 1))
                / (ANNEAL_FREQUENCIES - 3);
  return variance;
}

gboolean
anneal_noise_distance (AnnealProbe *probe, double *distance, GError **error)
{
  const double *variance
      = anneal_probe_measure (probe, "noise", measure_variance, error);
  if (variance)
    *distance = MAX (sqrt (2 * *variance) * ANNEAL_LEVELS, 0.4);
  return variance != NULL;
}
