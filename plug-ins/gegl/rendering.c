#include "plug-ins/gegl/rendering.h"

#include "plug-ins/gegl/buffers.h"

struct AnnealGeglRendering
{
  GeglOperation *operation;
  int input_changed, result_changed;

  /* What was last rendered.  GEGL does not announce every new extent. */
  GeglRectangle area;
  const Babl *format;
  GHashTable *measurements;
  GWeakRef output;
};

AnnealGeglRendering *
anneal_gegl_rendering_new (GeglOperation *operation)
{
  AnnealGeglRendering *self = g_new0 (AnnealGeglRendering, 1);
  self->operation = operation;
  g_weak_ref_init (&self->output, NULL);
  return self;
}

void
anneal_gegl_rendering_free (AnnealGeglRendering *rendering)
{
  g_clear_pointer (&rendering->measurements, g_hash_table_unref);
  g_weak_ref_clear (&rendering->output);
  g_free (rendering);
}

void
anneal_gegl_rendering_forget_input (AnnealGeglRendering *rendering)
{
  g_atomic_int_set (&rendering->input_changed, TRUE);
}

void
anneal_gegl_rendering_forget_result (AnnealGeglRendering *rendering)
{
  g_atomic_int_set (&rendering->result_changed, TRUE);
}

static gboolean
take_flag (int *flag)
{
  return g_atomic_int_compare_and_exchange (flag, TRUE, FALSE);
}

static void
drop_what_is_stale (AnnealGeglRendering *self, const GeglRectangle *area)
{
  const Babl *format = gegl_operation_get_format (self->operation, "output");
  const gboolean other_input = take_flag (&self->input_changed)
                               || format != self->format
                               || !gegl_rectangle_equal (area, &self->area);
  if (other_input)
    g_clear_pointer (&self->measurements, g_hash_table_unref);
  if (take_flag (&self->result_changed) || other_input)
    g_weak_ref_set (&self->output, NULL);
  self->area = *area;
  self->format = format;
}

/* Above level 0, the nodes before this one may have filled only the reduced
   tiles of INPUT.  Those will not do: reducing averages away the noise, dust
   and screens that the filters measure, and the result would be another. */
static GeglBuffer *
input_at_full_size (const AnnealGeglRendering *self, GeglBuffer *input,
                    int level)
{
  GeglNode *source = gegl_operation_get_source_node (self->operation, "input");
  if (level == 0 || !source)
    return g_object_ref (input);
  GeglBuffer *full = gegl_buffer_new (&self->area, self->format);
  gegl_node_blit_buffer (source, full, &self->area, 0, GEGL_ABYSS_NONE);
  return full;
}

/* GIMP opens its display of progress at exactly 0 and closes it at exactly 1,
   so each is sent once, even after a failure. */
static gboolean
report_progress (const AnnealProgress *progress, gpointer operation)
{
  if (progress->fraction > 0 && progress->fraction < 1)
    gegl_operation_progress (operation, progress->fraction, "");
  return TRUE;
}

static gboolean
run_with_progress (AnnealGeglRendering *self, const AnnealRecipe *recipe,
                   GeglBuffer *input, GeglBuffer *output, GError **error)
{
  AnnealTask task
      = { .progress = report_progress, .progress_data = self->operation };
  g_object_get (gegl_config (), "threads", &task.threads, NULL);
  gegl_operation_progress (self->operation, 0, "");
  const gboolean done
      = anneal_gegl_run (recipe, input, output, &self->area, self->format,
                         &self->measurements, &task, error);
  gegl_operation_progress (self->operation, 1, "");
  return done;
}

void
anneal_gegl_render (AnnealGeglRendering *rendering, const AnnealRecipe *recipe,
                    GeglBuffer *input, GeglBuffer *output,
                    const GeglRectangle *area, int level, GError **error)
{
  drop_what_is_stale (rendering, area);
  /* A node's cache asks again for each level, though it can reduce what it
     has been given. */
  g_autoptr (GObject) filled = g_weak_ref_get (&rendering->output);
  if (filled == G_OBJECT (output))
    return;

  GeglBuffer *full = input_at_full_size (rendering, input, level);
  if (recipe && run_with_progress (rendering, recipe, full, output, error))
    g_weak_ref_set (&rendering->output, output);
  else
    gegl_buffer_copy (full, area, GEGL_ABYSS_NONE, output, area);
  g_object_unref (full);
}
