#include "plug-ins/gegl/buffers.h"

#include "core/recipe/pipeline.h"
#include "core/transform/packing.h"

#include <string.h>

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

const Babl *
anneal_gegl_format (const Babl *source)
{
  static const char *const models[]
      = { "RGB", "RGBA", "R'G'B'", "R'G'B'A", "R~G~B~", "R~G~B~A", "Y",
          "YA",  "Y'",   "Y'A",    "Y~",      "Y~A",    NULL };
  if (!source || babl_format_is_palette (source))
    return babl_format ("R'G'B'A float");
  const char *encoding = babl_format_get_encoding (source);
  g_autofree char *model = g_strndup (encoding, strcspn (encoding, " "));
  const gboolean known = g_strv_contains (models, model);
  if (known
      && (g_str_has_suffix (encoding, " u8")
          || g_str_has_suffix (encoding, " u16")))
    return source;
  g_autofree char *floats
      = g_strconcat (known ? model : "R'G'B'A", " float", NULL);
  return babl_format_with_space (
      floats,
      babl_space_is_cmyk (babl_format_get_space (source)) ? NULL : source);
}

static AnnealFormat
describe_format (const Babl *format)
{
  const char *encoding = babl_format_get_encoding (format);
  return (AnnealFormat){
    .type = g_str_has_suffix (encoding, " u8")    ? ANNEAL_U8
            : g_str_has_suffix (encoding, " u16") ? ANNEAL_U16
                                                  : ANNEAL_FLOAT,
    .colours = encoding[0] == 'Y' ? 1 : 3,
    .alpha = babl_format_has_alpha (format),
    .linear = !strpbrk (encoding, "'~"),
  };
}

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

/* Undoes the rounding of linear floats that the recipe left alone. */
static gboolean
keep_unchanged (const Sink *self, AnnealRect strip, GError **error)
{
  const AnnealPixels *original = fetch (self->original, strip, error);
  const gsize samples
      = (gsize)strip.width * anneal_format_channels (self->original->format);
  g_autofree float *rounded = g_new (float, samples);
  for (int y = strip.y; original && y < anneal_rect_bottom (strip); y++)
    {
      const float *before
          = (const float *)anneal_pixels_at (original, strip.x, y);
      float *after
          = (float *)anneal_pixels_at (&self->window.pixels, strip.x, y);
      memcpy (rounded, before, samples * sizeof (float));
      anneal_pixels_round_trip ((guint8 *)rounded, strip.width,
                                original->format);
      for (gsize i = 0; i < samples; i++)
        after[i] = after[i] == rounded[i] ? before[i] : after[i];
    }
  return original != NULL;
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  const Sink *self = (Sink *)sink;
  if (!anneal_format_is_exact (self->original->format)
      && !keep_unchanged (self, strip, error))
    return FALSE;
  const GeglRectangle place = place_of (&self->window);
  gegl_buffer_set (self->window.buffer, &place, 0, self->window.format,
                   self->window.pixels.data, (int)self->window.pixels.stride);
  return TRUE;
}

gboolean
anneal_gegl_run (const AnnealRecipe *recipe, GeglBuffer *input,
                 GeglBuffer *output, const GeglRectangle *area,
                 const Babl *format, GHashTable **measurements, GError **error)
{
  Source source = { { .bounds = { 0, 0, area->width, area->height },
                      .format = describe_format (format),
                      .fetch = fetch,
                      .measurements = *measurements },
                    { .buffer = input, .area = area, .format = format } };
  Sink sink = { { .open = open_strip, .commit = commit_strip },
                { .buffer = output, .area = area, .format = format },
                &source.source };
  AnnealTask task = { 0 };
  g_object_get (gegl_config (), "threads", &task.threads, NULL);
  g_autoptr (AnnealPipeline) pipeline
      = anneal_pipeline_new (recipe, &source.source, NULL);
  const gboolean done = anneal_pipeline_stream (pipeline, source.source.bounds,
                                                &sink.sink, &task, error);
  *measurements = source.source.measurements;
  anneal_buffer_clear (&source.window.memory);
  anneal_buffer_clear (&sink.window.memory);
  return done;
}
