#include "plug-ins/files/panel-sink.h"

/* Whole rows are put together this many at a time. */
#define JOINED_ROWS 64

static const AnnealPixels *
open_strip (AnnealSink *sink, AnnealRect rect, GError **error)
{
  AnnealPanelSink *self = (AnnealPanelSink *)sink;
  if (rect.width == self->picture->bounds.width)
    return self->rows->open (self->rows, rect, error);
  return anneal_pixels_reserve (&self->strip, &self->memory, rect,
                                self->picture->format, error)
             ? &self->strip
             : NULL;
}

static gboolean
put_aside (AnnealPanelSink *self, AnnealRect rect, GError **error)
{
  if (!self->scratch)
    self->scratch = anneal_output_new_scratch (self->folder, error);
  if (!self->scratch)
    return FALSE;
  const int edge = anneal_rect_right (rect);
  if (rect.y == 0)
    g_array_append_val (self->edges, edge);
  anneal_output_append (self->scratch, self->strip.data,
                        rect.height * self->strip.stride);
  return anneal_output_check (self->scratch, error);
}

/* The panels lie one after the other, each row by row. */
static gboolean
read_back (const AnnealPanelSink *self, const AnnealPixels *to, int y,
           GError **error)
{
  const guint64 pixel = anneal_format_bytes (self->picture->format),
                height = self->picture->bounds.height;
  for (guint i = 0; i < self->edges->len; i++)
    {
      const int left = i ? g_array_index (self->edges, int, i - 1) : 0;
      const guint64 width = g_array_index (self->edges, int, i) - left;
      if (!anneal_output_read (
              self->scratch, (left * height + y * width) * pixel,
              anneal_pixels_at (to, left, y), width * pixel, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
join_rows (const AnnealPanelSink *self, AnnealRect rows, GError **error)
{
  const AnnealPixels *joined = self->rows->open (self->rows, rows, error);
  if (!joined)
    return FALSE;
  for (int y = rows.y; y < anneal_rect_bottom (rows); y++)
    if (!read_back (self, joined, y, error))
      return FALSE;
  anneal_pixels_copy (&self->strip, joined,
                      anneal_rect_intersect (self->strip.rect, rows));
  return self->rows->commit (self->rows, rows, error);
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect rect, GError **error)
{
  AnnealPanelSink *self = (AnnealPanelSink *)sink;
  const int width = self->picture->bounds.width,
            bottom = anneal_rect_bottom (rect);
  if (rect.width == width)
    return self->rows->commit (self->rows, rect, error);
  if (anneal_rect_right (rect) < width)
    return put_aside (self, rect, error);
  for (int y = rect.y; y < bottom; y += JOINED_ROWS)
    if (!join_rows (self,
                    (AnnealRect){ 0, y, width, MIN (JOINED_ROWS, bottom - y) },
                    error))
      return FALSE;
  return TRUE;
}

void
anneal_panel_sink_init (AnnealPanelSink *sink, AnnealSink *rows,
                        const AnnealSource *picture, const char *folder)
{
  *sink
      = (AnnealPanelSink){ { open_strip, commit_strip, TRUE },
                           rows,
                           picture,
                           folder,
                           .edges = g_array_new (FALSE, FALSE, sizeof (int)) };
}

void
anneal_panel_sink_clear (AnnealPanelSink *sink)
{
  anneal_buffer_clear (&sink->memory);
  anneal_output_free (sink->scratch);
  g_clear_pointer (&sink->edges, g_array_unref);
}
