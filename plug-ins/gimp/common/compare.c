#include "plug-ins/gimp/common/compare.h"

#include "plug-ins/gimp/common/drawable.h"

typedef struct
{
  AnnealSource *reference, *picture;
  AnnealMeasures measures;
  GError **error;
  gboolean done;
} Comparison;

static void
compare (gpointer data)
{
  Comparison *comparison = data;
  comparison->done
      = anneal_compare (comparison->reference, comparison->picture,
                        &comparison->measures, comparison->error);
}

gboolean
anneal_compare_drawables (AnnealItemId clean, AnnealItemId judged,
                          AnnealMeasures *measures, GError **error)
{
  if (!anneal_drawable_check_readable (clean, error)
      || !anneal_drawable_check_readable (judged, error))
    return FALSE;
  g_autoptr (AnnealDrawable) reference = anneal_drawable_open (clean);
  g_autoptr (AnnealDrawable) picture = anneal_drawable_open (judged);
  Comparison comparison = { .reference = &reference->source,
                            .picture = &picture->source,
                            .error = error };
  anneal_main_thread_serve (compare, &comparison);
  *measures = comparison.measures;
  return comparison.done;
}
