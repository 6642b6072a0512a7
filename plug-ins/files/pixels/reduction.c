#include "plug-ins/files/pixels/reduction.h"

#include <string.h>

/* Of the rows that make one, about so many are looked at. */
#define ENOUGH_ROWS 4

typedef struct
{
  AnnealRowSink sink;
  AnnealRowSink *next;
  int y, small_y; /* The next row to come, and the one that it is part of. */
  int summed;     /* Rows. */
  float *values, *sums;
  guint8 *row;
} Reduction;

/* The first of LARGE rows or columns that is part of number I of SMALL. */
static int
first_of (int i, int large, int small)
{
  return (int)((gint64)i * large / small);
}

static void
add_row (Reduction *self, const guint8 *row)
{
  const AnnealLayout *layout = &self->sink.layout;
  const int width = self->next->layout.width, channels = layout->channels;
  anneal_layout_to_floats (layout, row, layout->width, self->values);
  for (int i = 0, x = 0; i < width; i++)
    {
      const int end = first_of (i + 1, layout->width, width);
      const float weight = 1 / (float)(end - x);
      for (; x < end; x++)
        for (int c = 0; c < channels; c++)
          self->sums[i * channels + c]
              += weight * self->values[x * channels + c];
    }
  self->summed++;
}

static gboolean
hand_on (Reduction *self, GError **error)
{
  const AnnealLayout *small = &self->next->layout;
  const gsize count = (gsize)small->width * small->channels;
  for (gsize i = 0; i < count; i++)
    self->sums[i] /= (float)self->summed;
  anneal_layout_from_floats (small, self->sums, small->width, self->row);
  memset (self->sums, 0, count * sizeof (float));
  self->summed = 0;
  self->small_y++;
  return self->next->write (self->next, self->row, 1, error);
}

static gboolean
write_rows (AnnealRowSink *sink, const guint8 *rows, int count, GError **error)
{
  Reduction *self = (Reduction *)sink;
  const int large = sink->layout.height, small = self->next->layout.height,
            step = MAX (large / small / ENOUGH_ROWS, 1);
  for (int i = 0; i < count; i++)
    {
      if (self->y++ % step == step / 2)
        add_row (self, rows + i * anneal_layout_row_bytes (&sink->layout));
      if (self->y == first_of (self->small_y + 1, large, small)
          && !hand_on (self, error))
        return FALSE;
    }
  return TRUE;
}

static void
free_reduction (AnnealRowSink *sink)
{
  Reduction *self = (Reduction *)sink;
  g_free (self->values);
  g_free (self->sums);
  g_free (self->row);
  anneal_row_sink_free (self->next);
  g_free (self);
}

AnnealRowSink *
anneal_reduction_new (const AnnealLayout *layout, AnnealRowSink *next)
{
  g_assert (next->layout.width <= layout->width
            && next->layout.height <= layout->height);
  Reduction *self = g_new (Reduction, 1);
  *self = (Reduction){
    { *layout, write_rows, free_reduction },
    next,
    .values = g_new (float, (gsize)layout->width * layout->channels),
    .sums = g_new0 (float, (gsize)next->layout.width * layout->channels),
    .row = g_malloc (anneal_layout_row_bytes (&next->layout))
  };
  return &self->sink;
}
