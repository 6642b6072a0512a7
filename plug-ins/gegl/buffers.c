#include "plug-ins/gegl/buffers.h"

#include "core/recipe/pipeline.h"
#include "core/transform/packing.h"
#include "plug-ins/common/babl-formats.h"

typedef struct
{
  GeglBuffer *buffer;
  const GeglRectangle *area;
  const Babl *format;
  AnnealBuffer memory;
  AnnealPixels pixels;
} Window;

typedef struct
{
  AnnealSource source;
  Window window;
} Source;

typedef struct
{
  AnnealSink sink;
  Window window;
  AnnealSource *original;
} Sink;

static GeglRectangle
place_of (const Window *window)
{
  const AnnealRect rect = window->pixels.rect;
  return (GeglRectangle){ window->area->x + rect.x, window->area->y + rect.y,
                          rect.width, rect.height };
}

static const AnnealPixels *
fetch (AnnealSource *source, AnnealRect rect, GError **error)
{
  Window *window = &((Source *)source)->window;
  if (!anneal_pixels_reserve (&window->pixels, &window->memory, rect,
                              source->format, error))
    return NULL;
  const GeglRectangle place = place_of (window);
  gegl_buffer_get (window->buffer, &place, 1, window->format,
                   window->pixels.data, (int)window->pixels.stride,
                   GEGL_ABYSS_NONE);
  return &window->pixels;
}

static const AnnealPixels *
open_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  Sink *self = (Sink *)sink;
  return anneal_pixels_reserve (&self->window.pixels, &self->window.memory,
                                strip, self->original->format, error)
             ? &self->window.pixels
             : NULL;
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  const Sink *self = (Sink *)sink;
  const AnnealPixels *result = &self->window.pixels;
  if (!anneal_format_is_exact (result->format))
    {
      const AnnealPixels *original = fetch (self->original, strip, error);
      if (!original)
        return FALSE;
      anneal_babl_write_changes (result, self->window.format, original->data);
      result = original;
    }
  const GeglRectangle place = place_of (&self->window);
  gegl_buffer_set (self->window.buffer, &place, 0, self->window.format,
                   result->data, (int)result->stride);
  return TRUE;
}

gboolean
anneal_gegl_run (const AnnealRecipe *recipe, GeglBuffer *input,
                 GeglBuffer *output, const GeglRectangle *area,
                 const Babl *format, GHashTable **measurements,
                 AnnealTask *task, GError **error)
{
  Source source = { { .bounds = { 0, 0, area->width, area->height },
                      .format = anneal_babl_describe (format),
                      .fetch = fetch,
                      .measurements = *measurements },
                    { .buffer = input, .area = area, .format = format } };
  Sink sink = { { .open = open_strip, .commit = commit_strip },
                { .buffer = output, .area = area, .format = format },
                &source.source };
  g_autoptr (AnnealPipeline) pipeline
      = anneal_pipeline_new (recipe, &source.source, NULL);
  const gboolean done = anneal_pipeline_stream (pipeline, source.source.bounds,
                                                &sink.sink, task, error);
  *measurements = source.source.measurements;
  anneal_buffer_clear (&source.window.memory);
  anneal_buffer_clear (&sink.window.memory);
  return done;
}
