#include "plug-ins/gimp/compare.h"

#include "core/measure/quality.h"
#include "plug-ins/gimp/drawable.h"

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
anneal_run_compare (const GimpParam *arguments, GimpParam *results,
                    GError **error)
{
  if (!anneal_drawable_check_readable (arguments[1].data.d_drawable, error)
      || !anneal_drawable_check_readable (arguments[2].data.d_drawable, error))
    return FALSE;
  g_autoptr (AnnealDrawable) reference
      = anneal_drawable_open (arguments[1].data.d_drawable);
  g_autoptr (AnnealDrawable) picture
      = anneal_drawable_open (arguments[2].data.d_drawable);
  Comparison comparison = { .reference = &reference->source,
                            .picture = &picture->source,
                            .error = error };
  anneal_main_thread_serve (compare, &comparison);
  const double figures[]
      = { comparison.measures.psnr, comparison.measures.ssim,
          comparison.measures.mae, comparison.measures.ncd };
  for (gsize i = 0; i < G_N_ELEMENTS (figures); i++)
    results[i] = (GimpParam){ GIMP_PDB_FLOAT, { .d_float = figures[i] } };
  return comparison.done;
}
