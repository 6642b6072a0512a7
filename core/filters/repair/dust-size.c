/* At a coarse scale, a false find would wipe out something large.  So a scale
   is searched only if the scan's resolution makes dust that large, or if a
   sample shows several certain specks that the finer scales missed. */
#include "core/filters/repair/dust-size.h"

#include "core/base/error.h"
#include "core/filters/repair/blemishes.h"
#include "core/measure/sample.h"

#include <math.h>
#include <string.h>

#define PATCH 512
#define PATCHES 4

/* The width of the largest ordinary speck, in inches. */
#define PHYSICAL_SIZE 0.01

#define CERTAIN 3
#define ENOUGH_SPECKS 3

typedef struct
{
  guint8 covered[PATCH][PATCH];
  int missed[ANNEAL_BLEMISH_SCALES];
} Count;

static void
count_blemish (const AnnealBlemish *blemish, gpointer data)
{
  Count *count = data;
  const int side = 1 << blemish->scale;
  guint covered = 0;
  for (const AnnealPoint *pixel = blemish->pixels;
       pixel < blemish->pixels + blemish->count; pixel++)
    {
      covered += count->covered[pixel->y * side + side / 2]
                               [pixel->x * side + side / 2];
      for (int y = pixel->y * side; y < (pixel->y + 1) * side; y++)
        memset (&count->covered[y][pixel->x * side], 1, side);
    }
  count->missed[blemish->scale] += blemish->certainty > CERTAIN
                                   && !blemish->scratch
                                   && 4 * covered < blemish->count;
}

typedef struct
{
  const AnnealSample *sample;
  AnnealTask *task;
  Count counts[PATCHES];
  GError *errors[PATCHES];
} Survey;

static void
survey_patch (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  Survey *survey = data;
  const AnnealImage *patch = &survey->sample->patches[item];
  g_auto (AnnealArena) arena = { 0 };
  const AnnealBlemishSearch search
      = { ANNEAL_BLEMISH_SCALES, 0,      count_blemish,
          &survey->counts[item], &arena, survey->task };
  anneal_sample_cover (patch);
  anneal_blemishes_find (&search, patch, anneal_image_bounds (patch),
                         &survey->errors[item]);
}

static gpointer
measure (AnnealProbe *probe, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, PATCH, PATCHES, error))
    return NULL;
  g_autofree Survey *survey = g_new0 (Survey, 1);
  survey->sample = &sample;
  survey->task = probe->task;
  anneal_parallel_for (probe->task, sample.count, survey_patch, survey);
  if (!anneal_first_error (survey->errors, PATCHES, error)
      || !anneal_task_check (probe->task, error))
    return NULL;

  int *size = g_new (int, 1);
  *size = ANNEAL_NET_SIZE;
  for (int scale = 1; scale < ANNEAL_BLEMISH_SCALES; scale++)
    {
      int missed = 0;
      for (int i = 0; i < sample.count; i++)
        missed += survey->counts[i].missed[scale];
      if (missed >= ENOUGH_SPECKS
          || probe->picture->resolution * PHYSICAL_SIZE > ANNEAL_NET_SIZE
                                                              << (scale - 1))
        *size = ANNEAL_NET_SIZE << scale;
    }
  return size;
}

const int *
anneal_dust_size (AnnealProbe *probe, GError **error)
{
  return anneal_probe_measure (probe, "dust size", measure, error);
}
