#include "core/probe.h"

gconstpointer
anneal_probe_measure (AnnealProbe *probe, const char *name,
                      AnnealMeasureFunc measure, GError **error)
{
  g_autofree char *key = g_strconcat (name, " after ", probe->history, NULL);
  gpointer found = g_hash_table_lookup (probe->measurements, key);
  if (!found)
    {
      found = measure (probe, error);
      if (found)
        g_hash_table_insert (probe->measurements, g_steal_pointer (&key),
                             found);
    }
  return found;
}
