#include "core/measure/sample.h"

#include "core/engine/missing-pixels.h"
#include "core/kernels/kernels.h"

#include <math.h>

/* How many cells are looked at, for each patch asked for, before giving up on
   a picture that is nearly all transparent or blank. */
#define PATIENCE 8

static int
greatest_common_divisor (int a, int b)
{
  while (b)
    {
      const int rest = a % b;
      a = b;
      b = rest;
    }
  return a;
}

/* A stride that visits each of COUNT cells once.  The golden ratio spreads any
   number of first visits evenly. */
static int
golden_stride (int count)
{
  int stride = (int)(count * 0.6180339887) + 1;
  while (greatest_common_divisor (stride, count) != 1)
    stride++;
  return stride;
}

static void
mark_missing (const AnnealImage *patch, AnnealFormat format)
{
  if (!anneal_missing_any (patch, format))
    return;
  for (int y = 0; y < patch->height; y++)
    for (int x = 0; x < patch->width; x++)
      if (anneal_pixel_is_missing (patch, format, x, y))
        for (int c = 0; c < format.colours; c++)
          anneal_image_row (patch, c, y)[x] = NAN;
}

/* Whether PATCH shows anything but one colour. */
static gboolean
varies (const AnnealImage *patch)
{
  for (int c = 0; c < patch->channels; c++)
    for (int y = 0; y < patch->height; y++)
      {
        const float *row = anneal_image_row (patch, c, y),
                    *above = anneal_image_nearest_row (patch, c, y - 1);
        for (int x = 0; x < patch->width; x++)
          if (islessgreater (row[x], row[MAX (x - 1, 0)])
              || islessgreater (row[x], above[x]))
            return TRUE;
      }
  return FALSE;
}

gboolean
anneal_sample_read (AnnealSample *sample, AnnealProbe *probe, int side,
                    int most, GError **error)
{
  return anneal_sample_select (sample, probe, side, most, NULL, NULL, error);
}

gboolean
anneal_sample_select (AnnealSample *sample, AnnealProbe *probe, int side,
                      int most, AnnealPatchFunc accept, gpointer data,
                      GError **error)
{
  const int columns = anneal_divide_up (probe->bounds.width, side);
  const int cells = columns * anneal_divide_up (probe->bounds.height, side);
  const int channels = anneal_format_channels (probe->format);
  const gsize bytes = anneal_image_bytes (side, side, channels);
  most = MIN (most, cells);
  *sample = (AnnealSample){ .patches = g_new (AnnealImage, most) };
  if (!anneal_buffer_reserve (&sample->memory, bytes * most, error))
    return FALSE;

  const gint64 stride = golden_stride (cells);
  for (int i = 0; i < MIN (cells, most * PATIENCE) && sample->count < most;
       i++)
    {
      const int cell = (int)((cells / 2 + i * stride) % cells);
      const AnnealRect place = anneal_rect_intersect (
          (AnnealRect){ cell % columns * side, cell / columns * side, side,
                        side },
          probe->bounds);
      AnnealImage *patch = &sample->patches[sample->count];
      *patch = anneal_image_place (sample->memory.data + bytes * sample->count,
                                   place.width, place.height, channels);
      if (!probe->read (probe, place.x, place.y, patch, error))
        return FALSE;
      mark_missing (patch, probe->format);
      patch->channels = probe->format.colours;
      if (varies (patch) && (!accept || accept (patch, data)))
        sample->count++;
    }
  return TRUE;
}

void
anneal_sample_cover (const AnnealImage *patch)
{
  if (anneal_kernels ()->all_within (patch, -INFINITY, INFINITY))
    return;
  for (int c = 0; c < patch->channels; c++)
    {
      double sum = 0, count = 0;
      for (int y = 0; y < patch->height; y++)
        for (int x = 0; x < patch->width; x++)
          if (!isnan (anneal_image_row (patch, c, y)[x]))
            {
              sum += anneal_image_row (patch, c, y)[x];
              count++;
            }
      for (int y = 0; y < patch->height; y++)
        for (int x = 0; x < patch->width; x++)
          if (isnan (anneal_image_row (patch, c, y)[x]))
            anneal_image_row (patch, c, y)[x] = (float)(sum / fmax (count, 1));
    }
}

void
anneal_sample_clear (AnnealSample *sample)
{
  g_free (sample->patches);
  anneal_buffer_clear (&sample->memory);
}
