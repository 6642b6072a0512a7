#include "core/engine/probe.h"

#include "core/transform/packing.h"

gconstpointer
anneal_probe_measure (AnnealProbe *probe, const char *name,
                      AnnealMeasureFunc measure, GError **error)
{
  g_autofree char *key = g_strconcat (name, " after ", probe->history, NULL);
  gpointer found = g_hash_table_lookup (probe->measurements, key);
  const char *latest = g_hash_table_lookup (probe->measurements, name);
  if (!found && latest && probe->approximate)
    {
      found = g_hash_table_lookup (probe->measurements, latest);
      probe->inexact = TRUE;
    }
  if (!found)
    {
      found = measure (probe, error);
      /* Cancelled loops leave work out, so that result must not be kept. */
      if (!found || !anneal_task_check (probe->task, error))
        {
          g_free (found);
          return NULL;
        }
      /* The name alone leads to the latest of its kind. */
      g_hash_table_insert (probe->measurements, g_strdup (name),
                           g_strdup (key));
      g_hash_table_insert (probe->measurements, g_steal_pointer (&key), found);
    }
  return found;
}

gpointer
anneal_probe_allocate (AnnealProbe *probe, gsize size)
{
  gpointer memory = g_malloc0 (size);
  g_ptr_array_add (probe->kept, memory);
  return memory;
}

static gboolean
read_source (AnnealProbe *probe, int x, int y, const AnnealImage *image,
             GError **error)
{
  AnnealSource *source = (AnnealSource *)probe->picture;
  const AnnealPixels *pixels = source->fetch (
      source, (AnnealRect){ x, y, image->width, image->height }, error);
  if (pixels)
    anneal_pixels_unpack (pixels, x, y, image);
  return pixels && anneal_task_check (probe->task, error);
}

AnnealProbe
anneal_probe_of_source (const AnnealProbe *probe)
{
  AnnealProbe source = *probe;
  source.read = read_source;
  source.history = "";
  source.approximate = FALSE;
  return source;
}
