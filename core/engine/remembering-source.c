#include "core/engine/remembering-source.h"

#include "core/transform/packing.h"

#include <string.h>

#define SMALLEST_SQUARE 128

#define EACH_SQUARE(self, rect)                          \
  for (int y = (rect).y / (self)->side * (self)->side;   \
       y < anneal_rect_bottom (rect); y += (self)->side) \
    for (int x = (rect).x / (self)->side * (self)->side; \
         x < anneal_rect_right (rect); x += (self)->side)

typedef struct
{
  AnnealSource source;
  const AnnealReading *reading;
  AnnealStream stream;
  AnnealPass *passes;
  int count, side;
  char *name;
  AnnealPixels pixels; /* What was fetched last. */
  AnnealBuffer memory;
} Remembering;

static AnnealRect
square_at (const Remembering *self, int x, int y)
{
  return anneal_rect_intersect ((AnnealRect){ x, y, self->side, self->side },
                                self->source.bounds);
}

/* Copies what the memo has of RECT, and returns a frame round the rest. */
static AnnealRect
recall (Remembering *self, AnnealRect rect)
{
  AnnealRect missing = { 0 };
  EACH_SQUARE (self, rect)
    {
      const AnnealRect square = square_at (self, x, y),
                       part = anneal_rect_intersect (square, rect);
      const AnnealImage *kept
          = anneal_memo_recall (self->reading->memo, self->name, square);
      if (kept)
        {
          const AnnealImage crop
              = anneal_image_crop (kept, anneal_rect_within (part, square));
          anneal_pixels_pack (&self->pixels, part.x, part.y, &crop);
        }
      else
        missing = anneal_rect_join (missing, part);
    }
  return missing;
}

static gboolean
compute (Remembering *self, AnnealRect rect, GError **error)
{
  const AnnealRect counted
      = anneal_rect_intersect (rect, self->reading->counted);
  AnnealMemorySink sink = anneal_memory_sink (&self->pixels);
  self->stream.task = self->reading->task;
  return anneal_stream_run (
      &self->stream, self->passes, self->count, rect, &sink.sink,
      anneal_rect_is_empty (counted)
          ? 0
          : anneal_rect_area (counted)
                / anneal_rect_area (self->reading->counted),
      error);
}

static const AnnealPixels *
fetch (AnnealSource *source, AnnealRect rect, GError **error)
{
  Remembering *self = (Remembering *)source;
  const AnnealPass *last = &self->passes[self->count - 1];
  const gboolean keeps = self->reading->keeps_all || last->kept_as;
  const AnnealRect room = anneal_rect_intersect (
      anneal_rect_snap (rect, keeps ? self->side : 0), source->bounds);
  AnnealImage image;
  if (!anneal_image_reserve (
          &image, &self->memory, room.width, room.height,
          anneal_pass_output_planes (last, self->stream.format), error))
    return NULL;
  self->pixels = anneal_pixels_of_image (&image, room, self->stream.format);

  AnnealRect missing = recall (self, rect);
  if (anneal_rect_is_empty (missing))
    return &self->pixels;
  missing
      = anneal_rect_intersect (anneal_rect_snap (missing, self->side), room);
  if (!compute (self, missing, error))
    return NULL;
  if (keeps)
    EACH_SQUARE (self, missing)
      {
        const AnnealRect square = square_at (self, x, y);
        const AnnealImage crop
            = anneal_image_crop (&image, anneal_rect_within (square, room));
        anneal_memo_keep (self->reading->memo, self->name, square, &crop);
      }
  return &self->pixels;
}

AnnealSource *
anneal_remembering_source_new (const AnnealStream *model,
                               const AnnealPass *passes, int count,
                               const char *name, const AnnealReading *reading)
{
  Remembering *self = g_new0 (Remembering, 1);
  self->source
      = (AnnealSource){ .bounds = model->source->bounds,
                        .format = { ANNEAL_FLOAT, model->format.colours,
                                    model->format.alpha },
                        .fetch = fetch };
  self->reading = reading;
  self->stream.source = model->source;
  self->stream.format = model->format;
  self->stream.tile_size = model->tile_size;
  self->passes = g_new (AnnealPass, count);
  memcpy (self->passes, passes, sizeof *passes * count);
  self->count = count;
  self->side = MAX (passes[count - 1].cell, SMALLEST_SQUARE);
  self->name = g_strdup (name);
  return &self->source;
}

void
anneal_remembering_source_free (gpointer source)
{
  Remembering *self = source;
  anneal_stream_clear (&self->stream);
  anneal_buffer_clear (&self->memory);
  g_free (self->passes);
  g_free (self->name);
  g_free (self);
}
