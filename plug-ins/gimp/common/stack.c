#include "plug-ins/gimp/common/stack.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "core/recipe/pipeline.h"
#include "core/transform/packing.h"
#include "plug-ins/gimp/common/apply.h"
#include "plug-ins/gimp/common/shadow.h"

#include <string.h>

/* As a source, the slices from the top layer down. */
typedef struct
{
  AnnealSource source;
  AnnealSubject subject;
  AnnealImageId image;
  GArray *layers;
  AnnealDrawable **slices;
  int rows; /* Of one slice. */
  AnnealBuffer memory;
  AnnealPixels pixels;
} Stack;

static gboolean
check_layers (const GArray *layers, GError **error)
{
  const AnnealItemId *ids = (const AnnealItemId *)layers->data;
  if (layers->len == 0)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("the image is gone, or has no visible layer"));
  for (guint i = 0; i < layers->len; i++)
    if (!anneal_drawable_check_writable (ids[i], error))
      return FALSE;
    else if (gimp_drawable_get_width (ids[i])
                 != gimp_drawable_get_width (ids[0])
             || gimp_drawable_get_height (ids[i])
                    != gimp_drawable_get_height (ids[0]))
      return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                          _ ("the visible layers must all be of one size"));
  return TRUE;
}

static const AnnealPixels *
fetch (AnnealSource *source, AnnealRect rect, GError **error)
{
  Stack *stack = (Stack *)source;
  AnnealImage image;
  if (!anneal_image_reserve (&image, &stack->memory, rect.width, rect.height,
                             anneal_format_channels (source->format), error))
    return NULL;
  /* Opaque, for the layers that have no alpha. */
  anneal_image_fill (&image, 1);
  for (int i = rect.y / stack->rows;
       i * stack->rows < anneal_rect_bottom (rect); i++)
    {
      const AnnealRect place
          = { 0, i * stack->rows, source->bounds.width, stack->rows };
      const AnnealRect part = anneal_rect_intersect (rect, place),
                       inside = anneal_rect_within (part, place);
      AnnealSource *slice = &stack->slices[i]->source;
      const AnnealPixels *pixels = slice->fetch (slice, inside, error);
      if (!pixels)
        return NULL;
      const AnnealImage target
          = anneal_image_crop (&image, anneal_rect_within (part, rect));
      anneal_pixels_unpack (pixels, inside.x, inside.y, &target);
    }
  stack->pixels = anneal_pixels_of_image (&image, rect, source->format);
  return &stack->pixels;
}

static gboolean
is_current (const AnnealSubject *subject)
{
  const Stack *stack = (const Stack *)subject->picture;
  g_autoptr (GArray) layers = anneal_image_layers (stack->image, TRUE);
  gboolean same = layers->len == stack->layers->len
                  && memcmp (layers->data, stack->layers->data,
                             layers->len * sizeof (AnnealItemId))
                         == 0;
  for (guint i = 0; same && i < layers->len; i++)
    same = anneal_drawable_check_unchanged (stack->slices[i], NULL);
  return same;
}

static void
close_stack (AnnealSubject *subject)
{
  Stack *stack = (Stack *)subject->picture;
  for (guint i = 0; i < stack->layers->len; i++)
    anneal_drawable_close (stack->slices[i]);
  anneal_source_forget (&stack->source);
  anneal_buffer_clear (&stack->memory);
  g_clear_object (&subject->profile);
  g_array_unref (stack->layers);
  g_free (stack->slices);
  g_free (stack);
}

AnnealSubject *
anneal_stack_open (gpointer image, GError **error)
{
  g_autoptr (GArray) layers
      = anneal_image_layers (ANNEAL_POINTER_TO_ID (image), TRUE);
  if (!check_layers (layers, error))
    return NULL;
  Stack *stack = g_new0 (Stack, 1);
  stack->image = ANNEAL_POINTER_TO_ID (image);
  stack->layers = g_array_ref (layers);
  stack->slices = g_new (AnnealDrawable *, layers->len);
  for (guint i = 0; i < layers->len; i++)
    {
      stack->slices[i]
          = anneal_drawable_open (g_array_index (layers, AnnealItemId, i));
      const AnnealSource *slice = &stack->slices[i]->source;
      if (i == 0 || slice->format.alpha)
        stack->source = (AnnealSource){ .bounds = slice->bounds,
                                        .format = slice->format,
                                        .slices = (int)layers->len,
                                        .fetch = fetch };
    }
  stack->rows = stack->source.bounds.height;
  stack->source.bounds.height *= stack->source.slices;
  stack->subject
      = (AnnealSubject){ .picture = &stack->source,
                         .profile = anneal_drawable_profile (stack->slices[0]),
                         .is_current = is_current,
                         .close = close_stack };
  return &stack->subject;
}

/* Hands one slice's rows to its layer's shadow. */
typedef struct
{
  AnnealSink sink;
  AnnealSink *shadow;
  int top;
  AnnealPixels pixels;
} SliceSink;

static const AnnealPixels *
open_slice (AnnealSink *sink, AnnealRect strip, GError **error)
{
  SliceSink *self = (SliceSink *)sink;
  strip.y -= self->top;
  const AnnealPixels *room = self->shadow->open (self->shadow, strip, error);
  if (!room)
    return NULL;
  self->pixels = *room;
  self->pixels.rect.y += self->top;
  return &self->pixels;
}

static gboolean
commit_slice (AnnealSink *sink, AnnealRect strip, GError **error)
{
  const SliceSink *self = (SliceSink *)sink;
  strip.y -= self->top;
  return self->shadow->commit (self->shadow, strip, error);
}

static gboolean
render_slices (Stack *stack, const AnnealRecipe *recipe, GError **error)
{
  g_autoptr (AnnealPipeline) pipeline
      = anneal_pipeline_new (recipe, &stack->source, NULL);
  gboolean done = TRUE;
  for (int i = 0; done && i < stack->source.slices; i++)
    {
      AnnealShadow *shadow
          = anneal_shadow_open (stack->slices[i], stack->slices[i]->id);
      SliceSink sink
          = { .sink = { .open = open_slice, .commit = commit_slice },
              .shadow = anneal_shadow_sink (shadow),
              .top = i * stack->rows };
      done = anneal_render (
          pipeline,
          (AnnealRect){ 0, sink.top, stack->source.bounds.width, stack->rows },
          &sink.sink, &(AnnealApplyOptions){ 0 }, error);
      done = anneal_shadow_close (shadow, done ? error : NULL) && done;
    }
  return done;
}

gboolean
anneal_stack_apply (const AnnealRecipe *recipe, AnnealImageId image,
                    GError **error)
{
  AnnealSubject *subject
      = anneal_stack_open (ANNEAL_ID_TO_POINTER (image), error);
  if (!subject)
    return FALSE;
  Stack *stack = (Stack *)subject->picture;
  g_autofree char *title
      = anneal_plain_title (recipe->steps[0]->filter->title);
  gimp_progress_init (title);
  gboolean done = render_slices (stack, recipe, error);
  if (done)
    {
      /* Opened this late because cancelling kills the plug-in, and would
         leave the group open. */
      gimp_image_undo_group_start (image);
      for (int i = 0; done && i < stack->source.slices; i++)
        done = anneal_shadow_merge (stack->slices[i]->id,
                                    stack->slices[i]->source.bounds, TRUE,
                                    error);
      gimp_image_undo_group_end (image);
    }
  for (int i = 0; i < stack->source.slices; i++)
    gimp_drawable_free_shadow (stack->slices[i]->id);
  close_stack (subject);
  return done;
}
