#include "core/recipe/pipeline.h"

#include "core/base/error.h"
#include "core/engine/remembering-source.h"

#include <math.h>

#define APPROXIMATE_MARGIN 32

/* Scattered patches of a pass with this margin, or with cells, can cost more
   than the whole of a picture this large.  Its result is then kept. */
#define COSTLY_MARGIN 64
#define LARGEST_KEPT 16e6

/* In pixels.  Up to this size, a view is remembered after every step. */
#define LARGEST_REMEMBERED 4e6

struct AnnealPipeline
{
  AnnealProbe probe; /* First, so that a probe leads back to its pipeline. */
  AnnealRecipe *recipe;
  AnnealSource *picture;
  gboolean approximate;
  gboolean renders_most; /* Of the picture. */
  int resolved_steps;
  GString *history;

  /* The passes of the resolved steps that are still to run on the stream's
     source.  That is the picture, the last whole-picture result, or the last
     of those that remember. */
  AnnealPlan *passes;
  AnnealStream stream;
  AnnealMemorySource whole;
  AnnealBuffer whole_memory;
  GPtrArray *remembering;
  int remembered_iterations;
  AnnealReading reading;
};

static AnnealPlan *
plan_step (const AnnealStep *step, int colours)
{
  AnnealPlan *plan = g_array_new (FALSE, FALSE, sizeof (AnnealPass));
  step->filter->plan (step->settings, colours, plan);
  for (guint i = 0; i < plan->len; i++)
    {
      AnnealPass *pass = &g_array_index (plan, AnnealPass, i);
      pass->settings = step->settings;
      pass->first = i == 0;
      pass->last = i == plan->len - 1;
    }
  return plan;
}

/* The index of the first pass that needs the whole picture, or -1. */
static int
find_whole_pass (const AnnealPlan *plan)
{
  for (guint i = 0; i < plan->len; i++)
    if (g_array_index (plan, AnnealPass, i).margin == ANNEAL_WHOLE_PICTURE)
      return (int)i;
  return -1;
}

static int
count_iterations (const AnnealPlan *plan)
{
  int iterations = 0;
  for (guint i = 0; i < plan->len; i++)
    iterations += g_array_index (plan, AnnealPass, i).iterations;
  return iterations;
}

gboolean
anneal_recipe_can_approximate (const AnnealRecipe *recipe)
{
  g_autoptr (GArray) plan = plan_step (recipe->steps[0], 1);
  return recipe->length > 1 || find_whole_pass (plan) >= 0
         || recipe->steps[0]->filter->has_stand_in;
}

/* Runs the first COUNT passes on all of the picture, and then WHOLE unless
   that is NULL.  Their result becomes the source of the passes after them. */
static gboolean
settle (AnnealPipeline *self, int count, const AnnealPass *whole,
        GError **error)
{
  const AnnealRect bounds = self->picture->bounds;
  const AnnealFormat format = self->picture->format;
  const int channels = anneal_format_channels (format);
  AnnealBuffer memory = { 0 };
  AnnealImage image;
  if (!anneal_memory_check (
          anneal_image_bytes (bounds.width, bounds.height,
                              channels + (whole ? whole->scratch_planes : 0)),
          error)
      || !anneal_image_reserve (&image, &memory, bounds.width, bounds.height,
                                channels, error))
    return FALSE;

  const AnnealPixels pixels = anneal_pixels_of_image (&image, bounds, format);
  AnnealMemorySink sink = anneal_memory_sink (&pixels);
  const AnnealPassRun run = { .pass = whole,
                              .bounds = bounds,
                              .format = format,
                              .task = self->stream.task,
                              .slices = self->picture->slices };
  self->reading.counted = bounds;
  self->reading.keeps_all = FALSE;
  const gboolean done = anneal_stream_run (
      &self->stream, (const AnnealPass *)self->passes->data, count, bounds,
      &sink.sink, 1, error);
  /* The last whole result is not needed beside this one's scratch planes. */
  anneal_buffer_clear (&self->whole_memory);
  self->whole_memory = memory;
  if (!done || (whole && !anneal_pass_run_whole (&run, &image, error)))
    return FALSE;

  self->whole = anneal_memory_source (&pixels);
  self->stream.source = &self->whole.source;
  g_array_remove_range (self->passes, 0, count + (whole != NULL));
  self->remembered_iterations = 0;
  return TRUE;
}

/* Makes the result of the first COUNT passes the source of the others. */
static void
remember (AnnealPipeline *self, int count, const char *name)
{
  self->stream.source = anneal_remembering_source_new (
      &self->stream, (const AnnealPass *)self->passes->data, count, name,
      &self->reading);
  g_ptr_array_add (self->remembering, self->stream.source);
  self->remembered_iterations += count_iterations (self->passes);
  g_array_remove_range (self->passes, 0, count);
  self->remembered_iterations -= count_iterations (self->passes);
}

/* Passes that look at one pixel at a time cost less than remembering. */
static void
remember_step (AnnealPipeline *self, gboolean is_last)
{
  gboolean costly = FALSE;
  for (guint i = 0; i < self->passes->len; i++)
    {
      const AnnealPass *pass = &g_array_index (self->passes, AnnealPass, i);
      costly |= pass->margin > 0;
      if (pass->kept_as)
        {
          remember (self, (int)i + 1, pass->kept_as);
          remember_step (self, is_last);
          return;
        }
    }
  if (costly && !is_last)
    remember (self, (int)self->passes->len, self->history->str);
}

static gboolean
is_worth_settling (const AnnealPipeline *self)
{
  gboolean costly = FALSE;
  for (guint i = 0; i < self->passes->len; i++)
    {
      const AnnealPass *pass = &g_array_index (self->passes, AnnealPass, i);
      costly |= pass->cell > 0 || pass->margin >= COSTLY_MARGIN;
    }
  return costly && self->renders_most && !self->approximate
         && anneal_rect_area (self->picture->bounds) <= LARGEST_KEPT;
}

static gboolean
run_passes (AnnealPipeline *self, AnnealRect rect, AnnealSink *sink,
            gboolean counted, GError **error)
{
  self->reading.counted = counted ? rect : (AnnealRect){ 0 };
  self->reading.keeps_all
      = counted && anneal_rect_area (rect) <= LARGEST_REMEMBERED;
  return anneal_stream_run (
      &self->stream, (const AnnealPass *)self->passes->data,
      (int)self->passes->len, rect, sink, counted ? 1 : 0, error);
}

static gboolean
read_for_probe (AnnealProbe *probe, int x, int y, const AnnealImage *image,
                GError **error)
{
  const AnnealRect rect = { x, y, image->width, image->height };
  const AnnealPixels pixels
      = anneal_pixels_of_image (image, rect, probe->format);
  AnnealMemorySink sink = anneal_memory_sink (&pixels);
  AnnealPipeline *self = (AnnealPipeline *)probe;
  return (!is_worth_settling (self)
          || settle (self, (int)self->passes->len, NULL, error))
         && run_passes (self, rect, &sink.sink, FALSE, error);
}

typedef struct
{
  AnnealStep *step;
  AnnealProbe *probe;
  GError *error;
} Resolving;

static void
resolve (int item G_GNUC_UNUSED, int worker G_GNUC_UNUSED, gpointer data)
{
  Resolving *resolving = data;
  resolving->step->filter->resolve (resolving->step->settings,
                                    resolving->probe, &resolving->error);
}

static gboolean
resolve_step (AnnealPipeline *self, AnnealStep *step, GError **error)
{
  self->probe.history = self->history->str;
  self->probe.inexact = FALSE;
  if (!anneal_step_check (step, error))
    return FALSE;
  /* As a loop of one, so that denormals do not slow the measuring either. */
  Resolving resolving = { step, &self->probe, NULL };
  anneal_parallel_for (self->probe.task, step->filter->resolve != NULL,
                       resolve, &resolving);
  if (!anneal_first_error (&resolving.error, 1, error)
      || !anneal_task_check (self->probe.task, error))
    return FALSE;
  g_autofree char *text = anneal_step_to_string (step, ANNEAL_ALL_VALUES);
  g_string_append_printf (self->history, "%s | ", text);
  if (self->probe.inexact)
    g_string_append (self->history, "approximately | ");
  if (step->filter->list_finds && self->probe.strokes)
    {
      g_autofree char *digest = anneal_strokes_digest (self->probe.strokes);
      g_string_append_printf (self->history, "strokes %s | ", digest);
    }

  g_autoptr (GArray) plan = plan_step (step, self->picture->format.colours);
  g_array_append_vals (self->passes, plan->data, plan->len);
  for (int index; (index = find_whole_pass (self->passes)) >= 0;)
    if (self->approximate)
      {
        g_array_index (self->passes, AnnealPass, index).margin
            = APPROXIMATE_MARGIN;
        g_array_index (self->passes, AnnealPass, index).approximate = TRUE;
        g_string_append (self->history, "approximately | ");
      }
    else if (!settle (self, index,
                      &g_array_index (self->passes, AnnealPass, index), error))
      return FALSE;
  if (self->probe.memo)
    remember_step (self, self->resolved_steps == self->recipe->length - 1);
  return TRUE;
}

static void
start_over (AnnealPipeline *self)
{
  g_ptr_array_set_size (self->remembering, 0);
  self->remembered_iterations = 0;
  self->resolved_steps = 0;
  self->stream.source = self->picture;
  g_string_truncate (self->history, 0);
  g_array_set_size (self->passes, 0);
}

AnnealPipeline *
anneal_pipeline_new (const AnnealRecipe *recipe, AnnealSource *source,
                     const AnnealOptions *options)
{
  AnnealPipeline *self = g_new0 (AnnealPipeline, 1);
  if (!source->measurements)
    source->measurements
        = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->probe = (AnnealProbe){ .bounds = source->bounds,
                               .format = source->format,
                               .picture = source,
                               .read = read_for_probe,
                               .kept = g_ptr_array_new_with_free_func (g_free),
                               .measurements
                               = g_hash_table_ref (source->measurements) };
  self->recipe = anneal_recipe_copy (recipe);
  self->picture = source;
  self->history = g_string_new (NULL);
  self->passes = g_array_new (FALSE, FALSE, sizeof (AnnealPass));
  self->remembering
      = g_ptr_array_new_with_free_func (anneal_remembering_source_free);
  self->stream.format = source->format;
  if (options)
    {
      self->approximate = self->probe.approximate = options->approximate;
      self->reading.memo = self->probe.memo = options->memo;
      self->stream.tile_size = options->tile_size;
      self->stream.strip_height = options->strip_height;
      self->stream.panel_width = options->panel_width;
      if (options->strokes && options->strokes->len > 0)
        self->probe.strokes = anneal_strokes_copy (options->strokes);
    }
  start_over (self);
  return self;
}

void
anneal_pipeline_free (AnnealPipeline *pipeline)
{
  if (!pipeline)
    return;
  g_hash_table_unref (pipeline->probe.measurements);
  g_ptr_array_unref (pipeline->probe.kept);
  g_clear_pointer (&pipeline->probe.strokes, g_array_unref);
  anneal_recipe_free (pipeline->recipe);
  g_string_free (pipeline->history, TRUE);
  g_array_unref (pipeline->passes);
  g_ptr_array_unref (pipeline->remembering);
  anneal_stream_clear (&pipeline->stream);
  anneal_buffer_clear (&pipeline->whole_memory);
  g_free (pipeline);
}

gboolean
anneal_pipeline_stream (AnnealPipeline *pipeline, AnnealRect rect,
                        AnnealSink *sink, AnnealTask *task, GError **error)
{
  g_return_val_if_fail (
      !anneal_rect_is_empty (rect)
          && anneal_rect_contains (pipeline->picture->bounds, rect),
      FALSE);
  if (!anneal_check_size (pipeline->picture->bounds.width,
                          pipeline->picture->bounds.height, error))
    return FALSE;
  const AnnealRecipe *recipe = pipeline->recipe;
  int iterations
      = pipeline->remembered_iterations + count_iterations (pipeline->passes);
  for (int i = pipeline->resolved_steps; i < recipe->length; i++)
    {
      g_autoptr (GArray) plan
          = plan_step (recipe->steps[i], pipeline->picture->format.colours);
      iterations += count_iterations (plan);
    }
  pipeline->probe.task = pipeline->stream.task = pipeline->reading.task = task;
  pipeline->renders_most = 2 * anneal_rect_area (rect)
                           > anneal_rect_area (pipeline->picture->bounds);
  anneal_task_begin (task, iterations);

  for (; pipeline->resolved_steps < recipe->length; pipeline->resolved_steps++)
    if (!resolve_step (pipeline, recipe->steps[pipeline->resolved_steps],
                       error))
      {
        start_over (pipeline);
        return FALSE;
      }
  if (!run_passes (pipeline, rect, sink, TRUE, error))
    return FALSE;
  anneal_task_finish (task);
  return anneal_task_check (task, error);
}

gboolean
anneal_pipeline_render (AnnealPipeline *pipeline, const AnnealPixels *result,
                        AnnealTask *task, GError **error)
{
  AnnealMemorySink sink = anneal_memory_sink (result);
  return anneal_pipeline_stream (pipeline, result->rect, &sink.sink, task,
                                 error);
}

const AnnealRecipe *
anneal_pipeline_recipe (const AnnealPipeline *pipeline)
{
  return pipeline->recipe;
}

static GArray *
list_finds (const AnnealPipeline *self, const AnnealStroke *under)
{
  GArray *finds = NULL;
  for (int i = 0; i < self->resolved_steps; i++)
    {
      const AnnealStep *step = self->recipe->steps[i];
      if (!step->filter->list_finds)
        continue;
      if (!finds)
        finds = g_array_new (FALSE, FALSE, sizeof (AnnealFind));
      step->filter->list_finds (step->settings, under, finds);
    }
  return finds;
}

GArray *
anneal_pipeline_finds (const AnnealPipeline *pipeline)
{
  return list_finds (pipeline, NULL);
}

gboolean
anneal_pipeline_find_at (const AnnealPipeline *pipeline,
                         AnnealStrokePoint point, float radius,
                         AnnealFind *find)
{
  g_autoptr (GArray) click = anneal_strokes_new ();
  anneal_strokes_begin (click, ANNEAL_STROKE_KEEP, radius, point);
  g_autoptr (GArray) finds
      = list_finds (pipeline, &g_array_index (click, AnnealStroke, 0));
  float nearest = INFINITY;
  for (guint i = 0; finds && i < finds->len; i++)
    {
      const AnnealFind *each = &g_array_index (finds, AnnealFind, i);
      const float distance
          = hypotf (each->heart.x - point.x, each->heart.y - point.y);
      if (distance < nearest)
        {
          nearest = distance;
          *find = *each;
        }
    }
  return finds && finds->len > 0;
}
