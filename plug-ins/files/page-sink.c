#include "plug-ins/files/page-sink.h"

#include "core/base/error.h"
#include "core/base/task.h"

#include <string.h>

typedef struct
{
  const AnnealView *view;
  const AnnealPixels *stored, *filtered;
  guint8 *result;
} Merging;

static void
merge_row (int y, int worker G_GNUC_UNUSED, gpointer data)
{
  const Merging *merging = data;
  const AnnealLayout *layout = &merging->view->layout;
  anneal_view_merge (
      merging->view, merging->stored->data + y * merging->stored->stride,
      (const float *)(merging->filtered->data + y * merging->filtered->stride),
      layout->width, merging->result + y * anneal_layout_row_bytes (layout));
}

/* The rows to store for FILTERED; or NULL. */
static const guint8 *
find_rows (AnnealPageSink *self, const AnnealPixels *filtered, GError **error)
{
  const AnnealPageSource *original = self->original;
  const gboolean is_direct = original->view.is_direct;
  const gsize size = filtered->rect.height
                     * anneal_layout_row_bytes (&original->view.layout);
  if (is_direct && !self->is_unchanged)
    return filtered->data;
  AnnealPixels stored;
  if (!anneal_raster_read (original->raster, filtered->rect, &self->stored,
                           &stored, error)
      || (!is_direct && !anneal_buffer_reserve (&self->merged, size, error)))
    return NULL;
  if (!is_direct)
    anneal_parallel_for (
        &(AnnealTask){ .threads = original->workplace.threads },
        filtered->rect.height, merge_row,
        &(Merging){ &original->view, &stored, filtered, self->merged.data });
  const guint8 *rows = is_direct ? filtered->data : self->merged.data;
  self->is_unchanged
      = self->is_unchanged && memcmp (rows, stored.data, size) == 0;
  return rows;
}

static gpointer
encode (gpointer data)
{
  const AnnealPageStrip *strip = data;
  AnnealPageSink *self = strip->owner;
  const guint8 *rows = find_rows (self, &strip->pixels, &self->error);
  for (guint i = 0; i < self->outlets->len && !self->error; i++)
    {
      AnnealRowSink *outlet = self->outlets->pdata[i];
      outlet->write (outlet, rows, strip->pixels.rect.height, &self->error);
    }
  return NULL;
}

static const AnnealPixels *
open_strip (AnnealSink *sink, AnnealRect rect, GError **error)
{
  AnnealPageSink *self = (AnnealPageSink *)sink;
  AnnealPageStrip *strip = &self->strips[self->current];
  return anneal_pixels_reserve (&strip->pixels, &strip->memory, rect,
                                self->original->source.format, error)
             ? &strip->pixels
             : NULL;
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect rect G_GNUC_UNUSED, GError **error)
{
  AnnealPageSink *self = (AnnealPageSink *)sink;
  AnnealPageStrip *strip = &self->strips[self->current];
  if (!anneal_page_sink_wait (self, error))
    return FALSE;
  self->encoder = self->original->workplace.is_sequential
                      ? NULL
                      : g_thread_try_new ("encoder", encode, strip, NULL);
  if (self->encoder)
    self->current = !self->current;
  else
    encode (strip);
  return TRUE;
}

void
anneal_page_sink_init (AnnealPageSink *sink, const AnnealPageSource *original,
                       const GPtrArray *outlets)
{
  *sink
      = (AnnealPageSink){ { open_strip, commit_strip, FALSE },
                          original,
                          outlets,
                          TRUE,
                          .strips = { { .owner = sink }, { .owner = sink } } };
}

gboolean
anneal_page_sink_wait (AnnealPageSink *sink, GError **error)
{
  g_clear_pointer (&sink->encoder, g_thread_join);
  return anneal_first_error (&sink->error, 1, error);
}

void
anneal_page_sink_clear (AnnealPageSink *sink)
{
  anneal_page_sink_wait (sink, NULL);
  for (int i = 0; i < 2; i++)
    anneal_buffer_clear (&sink->strips[i].memory);
  anneal_buffer_clear (&sink->stored);
  anneal_buffer_clear (&sink->merged);
}
