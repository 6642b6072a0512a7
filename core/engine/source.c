#include "core/engine/source.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

gboolean
anneal_check_size (gint64 width, gint64 height, GError **error)
{
  const double megapixels = (double)width * (double)height / 1e6;
  return megapixels <= ANNEAL_MAX_MEGAPIXELS
         || anneal_fail (
             error, ANNEAL_ERROR_PICTURE,
             _ ("the picture has %.0f megapixels, and the limit is %d"),
             megapixels, ANNEAL_MAX_MEGAPIXELS);
}

void
anneal_source_forget (AnnealSource *source)
{
  g_clear_pointer (&source->measurements, g_hash_table_unref);
}

static const AnnealPixels *
fetch_memory (AnnealSource *source, AnnealRect rect G_GNUC_UNUSED,
              GError **error G_GNUC_UNUSED)
{
  return &((AnnealMemorySource *)source)->pixels;
}

AnnealMemorySource
anneal_memory_source (const AnnealPixels *pixels)
{
  return (AnnealMemorySource){ { .bounds = pixels->rect,
                                 .format = pixels->format,
                                 .fetch = fetch_memory },
                               *pixels };
}

gboolean
anneal_source_is_in_memory (const AnnealSource *source)
{
  return source->fetch == fetch_memory;
}

static const AnnealPixels *
open_memory (AnnealSink *sink, AnnealRect strip G_GNUC_UNUSED,
             GError **error G_GNUC_UNUSED)
{
  return &((AnnealMemorySink *)sink)->pixels;
}

AnnealMemorySink
anneal_memory_sink (const AnnealPixels *pixels)
{
  return (AnnealMemorySink){ { .open = open_memory, .takes_panels = TRUE },
                             *pixels };
}
