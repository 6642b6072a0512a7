/* The core as a shared library, for the Python tests and benchmarks. */
#include "tests/support/bridge.h"

#include "core/network/network.h"
#include "core/recipe/pipeline.h"

static char *
describe (const AnnealRecipe *recipe)
{
  g_autofree char *resolved
      = anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES);
  GString *text = g_string_new (resolved);
  for (int i = 0; i < recipe->length; i++)
    if (recipe->steps[i]->filter->describe)
      {
        g_autofree char *finding
            = recipe->steps[i]->filter->describe (recipe->steps[i]->settings);
        g_string_append_printf (text, "\n%s", finding);
      }
  return g_string_free (text, FALSE);
}

static AnnealTask *running;
G_LOCK_DEFINE_STATIC (running);

void
anneal_bridge_cancel (void)
{
  G_LOCK (running);
  if (running)
    anneal_task_cancel (running);
  G_UNLOCK (running);
}

gboolean
anneal_bridge_apply (const char *text, guint8 *input, guint8 *selection,
                     guint8 *output, int width, int height, int channels,
                     AnnealSampleType type, int threads, char *report,
                     int report_size)
{
  const AnnealFormat format
      = { type, channels >= 3 ? 3 : 1, channels % 2 == 0, FALSE };
  const AnnealPixels from = { input,
                              { 0, 0, width, height },
                              format,
                              (gssize)width * anneal_format_bytes (format),
                              0 };
  AnnealPixels to = from;
  to.data = output;
  AnnealMemorySource picture = anneal_memory_source (&from);
  const AnnealPixels mask = {
    selection, from.rect, { .type = ANNEAL_U8, .colours = 1 }, width, 0
  };
  AnnealMemorySource selected = anneal_memory_source (&mask);
  picture.source.selection = selection ? &selected.source : NULL;
  picture.source.selected = from.rect;
  AnnealTask task = { .threads = threads };
  G_LOCK (running);
  running = &task;
  G_UNLOCK (running);

  g_autoptr (GError) error = NULL;
  g_autoptr (AnnealRecipe) recipe = anneal_recipe_parse (text, &error);
  g_autoptr (AnnealPipeline) pipeline
      = recipe ? anneal_pipeline_new (recipe, &picture.source, NULL) : NULL;
  const gboolean done
      = pipeline && anneal_pipeline_render (pipeline, &to, &task, &error);
  G_LOCK (running);
  running = NULL;
  G_UNLOCK (running);
  g_autofree char *message = done
                                 ? describe (anneal_pipeline_recipe (pipeline))
                                 : g_strdup (error->message);
  g_strlcpy (report, message, report_size);
  anneal_source_forget (&picture.source);
  return done;
}

gboolean
anneal_bridge_network (const guint8 *file, int size, float *inputs,
                       float *outputs, int width, int height)
{
  g_autoptr (AnnealNetwork) network = anneal_network_new (file, size, NULL);
  if (!network)
    return FALSE;
  const gssize area = (gssize)width * height;
  g_autofree AnnealImage *planes
      = g_new (AnnealImage, anneal_network_inputs (network));
  for (int i = 0; i < anneal_network_inputs (network); i++)
    planes[i] = (AnnealImage){ inputs + i * area, width, height, 1, width, 0 };
  const AnnealImage result = { outputs, width,
                               height,  anneal_network_outputs (network),
                               width,   area };
  g_auto (AnnealArena) arena = { 0 };
  return anneal_network_run (network, planes, anneal_image_bounds (&result),
                             &result, &arena, &(AnnealTask){ 0 }, NULL);
}
