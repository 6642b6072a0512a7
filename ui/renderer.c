#include "ui/renderer.h"

#include "core/base/error.h"
#include "core/recipe/pipeline.h"

#include <string.h>

/* A multiple of every factor. */
#define ORIGINAL_STRIP 128

typedef struct
{
  AnnealRenderer *renderer;
  AnnealRecipe *recipe;
  AnnealRect rect;
  int factor;
  AnnealTask task;
} Request;

struct AnnealRenderer
{
  AnnealSubject *subject;
  int threads;
  GThreadPool *worker;

  /* The main thread's. */
  AnnealUpdateFunc update;
  gpointer data;
  Request *latest;

  /* The worker's. */
  AnnealFrame *original;
  AnnealPipeline *pipeline; /* Kept while only the view changes. */
  char *pipeline_recipe;
  gboolean pipeline_ran;
};

static int living_renderers;

static void
clear_request (gpointer request)
{
  anneal_recipe_free (((Request *)request)->recipe);
}

static void
release_request (Request *request)
{
  g_atomic_rc_box_release_full (request, clear_request);
}

typedef struct
{
  Request *request;
  AnnealUpdate update;
} Message;

static gboolean
deliver (gpointer data)
{
  Message *message = data;
  const AnnealRenderer *self = message->request->renderer;
  message->update.outdated = message->request != self->latest;
  if (self->update)
    self->update (&message->update, self->data);
  anneal_frame_unref (message->update.frame);
  anneal_recipe_free (message->update.resolved);
  g_clear_error (&message->update.error);
  release_request (message->request);
  g_free (message);
  return G_SOURCE_REMOVE;
}

/* Takes what UPDATE points to. */
static void
post (Request *request, AnnealUpdate update)
{
  Message *message = g_new (Message, 1);
  *message = (Message){ g_atomic_rc_box_acquire (request), update };
  g_idle_add_full (G_PRIORITY_HIGH_IDLE, deliver, message, NULL);
}

static gboolean
post_progress (const AnnealProgress *progress, gpointer request)
{
  post (request,
        (AnnealUpdate){ .show = ANNEAL_SHOW_PROGRESS, .progress = *progress });
  return TRUE;
}

static gboolean
render_original (AnnealRenderer *self, Request *request, GError **error)
{
  AnnealSource *picture = self->subject->picture;
  const AnnealRect rect = request->rect;
  if (self->original && self->original->factor == request->factor
      && memcmp (&self->original->rect, &rect, sizeof rect) == 0)
    return TRUE;
  g_autoptr (AnnealFrame) frame
      = anneal_frame_new (rect, request->factor, picture->format, error);
  if (!frame)
    return FALSE;
  for (int y = rect.y - rect.y % ORIGINAL_STRIP; y < anneal_rect_bottom (rect);
       y += ORIGINAL_STRIP)
    {
      const AnnealRect strip = anneal_rect_intersect (
          (AnnealRect){ rect.x, y, rect.width, ORIGINAL_STRIP }, rect);
      const AnnealPixels *pixels = picture->fetch (picture, strip, error);
      /* Unreduced, it is quick; finishing it keeps a drag from showing gaps.
       */
      if (!pixels || !anneal_frame_add (frame, pixels, strip, error)
          || (request->factor > 1
              && !anneal_task_check (&request->task, error)))
        return FALSE;
    }
  anneal_frame_unref (self->original);
  self->original = anneal_frame_ref (frame);
  post (request, (AnnealUpdate){ .show = ANNEAL_SHOW_ORIGINAL,
                                 .frame = g_steal_pointer (&frame) });
  return TRUE;
}

/* Takes the result in the picture's own format, so that it is rounded just as
   the final one will be. */
typedef struct
{
  AnnealSink sink;
  const AnnealSubject *subject;
  AnnealFrame *frame;
  AnnealPixels pixels;
  AnnealBuffer memory;
} FrameSink;

static const AnnealPixels *
open_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  FrameSink *self = (FrameSink *)sink;
  return anneal_pixels_reserve (&self->pixels, &self->memory, strip,
                                self->frame->format, error)
             ? &self->pixels
             : NULL;
}

static gboolean
apply_selection (const FrameSink *self, AnnealRect strip, GError **error)
{
  AnnealSource *picture = self->subject->picture;
  const AnnealRect selected = anneal_rect_intersect (strip, picture->selected);
  const AnnealPixels *original = picture->fetch (picture, strip, error);
  AnnealPixels mask = { .rect = selected };
  if (original && !anneal_rect_is_empty (selected))
    {
      const AnnealRect there
          = { selected.x + picture->offset_x, selected.y + picture->offset_y,
              selected.width, selected.height };
      const AnnealPixels *found
          = picture->selection->fetch (picture->selection, there, error);
      if (!found)
        return FALSE;
      mask = (AnnealPixels){ anneal_pixels_at (found, there.x, there.y),
                             selected, found->format, found->stride, 0 };
    }
  return original
         && anneal_blend_selection (&self->pixels, original, &mask, strip,
                                    error);
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  const FrameSink *self = (FrameSink *)sink;
  return (!self->subject->picture->selection
          || apply_selection (self, strip, error))
         && anneal_frame_add (self->frame, &self->pixels, strip, error);
}

static gboolean
render_result (Request *request, AnnealPipeline *pipeline, AnnealShow show,
               GError **error)
{
  const AnnealSubject *subject = request->renderer->subject;
  g_autoptr (AnnealFrame) frame = anneal_frame_new (
      request->rect, request->factor, subject->picture->format, error);
  FrameSink sink = { .sink = { .open = open_strip, .commit = commit_strip },
                     .subject = subject,
                     .frame = frame };
  const gboolean done
      = frame
        && anneal_pipeline_stream (pipeline, request->rect, &sink.sink,
                                   &request->task, error);
  anneal_buffer_clear (&sink.memory);
  if (done)
    post (request, (AnnealUpdate){ .show = show,
                                   .frame = g_steal_pointer (&frame),
                                   .resolved = anneal_recipe_copy (
                                       anneal_pipeline_recipe (pipeline)) });
  return done;
}

static gboolean
render (AnnealRenderer *self, Request *request, GError **error)
{
  if (!anneal_task_check (&request->task, error)
      || !render_original (self, request, error))
    return FALSE;
  g_autofree char *text
      = anneal_recipe_to_string (request->recipe, ANNEAL_ALL_VALUES);
  if (g_strcmp0 (text, self->pipeline_recipe) != 0)
    {
      anneal_pipeline_free (self->pipeline);
      g_free (self->pipeline_recipe);
      self->pipeline = anneal_pipeline_new (request->recipe,
                                            self->subject->picture, NULL);
      self->pipeline_recipe = g_steal_pointer (&text);
      self->pipeline_ran = FALSE;
    }
  /* Approximating most of the picture would take as long as the real thing. */
  if (!self->pipeline_ran && anneal_recipe_can_approximate (request->recipe)
      && 2 * anneal_rect_area (request->rect)
             < anneal_rect_area (self->subject->picture->bounds))
    {
      g_autoptr (AnnealPipeline) approximate
          = anneal_pipeline_new (request->recipe, self->subject->picture,
                                 &(AnnealOptions){ .approximate = TRUE });
      if (!render_result (request, approximate, ANNEAL_SHOW_APPROXIMATE,
                          error))
        return FALSE;
    }
  const gboolean done
      = render_result (request, self->pipeline, ANNEAL_SHOW_RESULT, error);
  self->pipeline_ran |= done;
  return done;
}

static gboolean
free_renderer (gpointer data)
{
  AnnealRenderer *self = data;
  g_thread_pool_free (self->worker, FALSE, TRUE);
  anneal_frame_unref (self->original);
  anneal_pipeline_free (self->pipeline);
  g_free (self->pipeline_recipe);
  self->subject->close (self->subject);
  g_free (self);
  living_renderers--;
  return G_SOURCE_REMOVE;
}

static void
work (gpointer item, gpointer renderer)
{
  /* The renderer itself is the last item.  Its idle comes after every other.
   */
  if (item == renderer)
    {
      g_idle_add_full (G_PRIORITY_LOW, free_renderer, renderer, NULL);
      return;
    }
  g_autoptr (GError) error = NULL;
  if (!render (renderer, item, &error)
      && !g_error_matches (error, ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED))
    post (item, (AnnealUpdate){ .show = ANNEAL_SHOW_ERROR,
                                .error = g_steal_pointer (&error) });
  release_request (item);
}

AnnealRenderer *
anneal_renderer_new (AnnealSubject *subject, int threads,
                     AnnealUpdateFunc update, gpointer data)
{
  AnnealRenderer *self = g_new (AnnealRenderer, 1);
  *self = (AnnealRenderer){
    .subject = subject, .threads = threads, .update = update, .data = data
  };
  self->worker = g_thread_pool_new (work, self, 1, TRUE, NULL);
  living_renderers++;
  return self;
}

static void
cancel_latest (AnnealRenderer *self)
{
  if (self->latest)
    anneal_task_cancel (&self->latest->task);
  g_clear_pointer (&self->latest, release_request);
}

void
anneal_renderer_request (AnnealRenderer *renderer, const AnnealRecipe *recipe,
                         AnnealRect rect, int factor)
{
  cancel_latest (renderer);
  Request *request = renderer->latest = g_atomic_rc_box_new (Request);
  *request = (Request){ renderer,
                        anneal_recipe_copy (recipe),
                        rect,
                        factor,
                        { .threads = renderer->threads,
                          .progress = post_progress,
                          .progress_data = request } };
  g_thread_pool_push (renderer->worker, g_atomic_rc_box_acquire (request),
                      NULL);
}

void
anneal_renderer_retire (AnnealRenderer *renderer)
{
  cancel_latest (renderer);
  renderer->update = NULL;
  g_thread_pool_push (renderer->worker, renderer, NULL);
}

void
anneal_renderers_finish (void)
{
  while (living_renderers > 0)
    g_main_context_iteration (NULL, TRUE);
}
