#include "core/filters/diffusion/thresholds.h"

#include "core/base/error.h"
#include "core/measure/sample.h"

#include <math.h>

#define PATCH 64
#define PATCHES_A_SIDE 6

/* Beyond this many deviations of the heat kernel, less than a thousandth of a
 * level arrives. */
#define DEVIATIONS 4.5

gboolean
anneal_thresholds_replay (AnnealThresholds *thresholds, double *value)
{
  if (thresholds->values && thresholds->replays)
    *value = thresholds->values[thresholds->next++];
  return thresholds->values && thresholds->replays;
}

void
anneal_thresholds_record (AnnealThresholds *thresholds, double value)
{
  if (thresholds->values)
    thresholds->values[thresholds->next++] = value;
}

static void
lay_mosaic (const AnnealSample *sample, const AnnealImage *mosaic)
{
  for (int i = 0; i < sample->count; i++)
    anneal_sample_cover (&sample->patches[i]);
  for (int c = 0; c < mosaic->channels && sample->count > 0; c++)
    for (int y = 0; y < mosaic->height; y++)
      for (int x = 0; x < mosaic->width; x++)
        {
          const AnnealImage *patch
              = &sample->patches[(y / PATCH * PATCHES_A_SIDE + x / PATCH)
                                 % sample->count];
          anneal_image_row (mosaic, c, y)[x] = anneal_image_row (
              patch, c, y % PATCH % patch->height)[x % PATCH % patch->width];
        }
}

typedef struct
{
  AnnealThresholdFunc run;
  gconstpointer settings;
  AnnealThresholds thresholds;
  AnnealTile tile;
} Rehearsal;

static void
rehearse (int item G_GNUC_UNUSED, int worker G_GNUC_UNUSED, gpointer data)
{
  Rehearsal *self = data;
  self->run (self->settings, &self->thresholds, &self->tile);
}

gboolean
anneal_thresholds_rehearse (AnnealProbe *probe, AnnealThresholdFunc run,
                            gconstpointer settings, int scratch_planes,
                            gsize count, double **values, GError **error)
{
  *values = NULL;
  if (MAX (probe->bounds.width, probe->bounds.height) <= ANNEAL_THRESHOLD_CELL)
    return TRUE;
  const int side = PATCH * PATCHES_A_SIDE, colours = probe->format.colours;
  g_auto (AnnealSample) sample = { 0 };
  g_auto (AnnealArena) arena = { 0 };
  AnnealImage planes;
  if (!anneal_sample_read (&sample, probe, PATCH,
                           PATCHES_A_SIDE * PATCHES_A_SIDE, error)
      || !anneal_arena_take_image (&arena, &planes, side, side,
                                   colours + scratch_planes, error))
    return FALSE;

  *values = anneal_probe_allocate (probe, count * sizeof (double));
  Rehearsal self = { run,
                     settings,
                     { .values = *values },
                     { .image = anneal_image_channels (&planes, 0, colours),
                       .scratch = anneal_image_channels (&planes, colours,
                                                         scratch_planes),
                       .task = probe->task,
                       .arena = &arena } };
  lay_mosaic (&sample, &self.tile.image);
  anneal_parallel_for (probe->task, 1, rehearse, &self);
  return anneal_first_error (&self.tile.error, 1, error)
         && anneal_task_check (probe->task, error);
}

AnnealPass
anneal_thresholds_pass (double time, int reach, int unit)
{
  const int margin = anneal_round_up (
      reach + (int)ceil (DEVIATIONS * sqrt (2 * time)), unit);
  return (AnnealPass){ .margin = margin,
                       .cell = MAX (ANNEAL_THRESHOLD_CELL,
                                    1 << g_bit_storage (2 * margin)) };
}
