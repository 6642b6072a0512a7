#include "ui/model/renderer.h"

#include "core/base/error.h"
#include "ui/model/framing.h"

#include <string.h>

typedef struct
{
  AnnealRenderer *renderer;
  AnnealRecipe *recipe;
  AnnealRect rect;
  int factor;
  gboolean wants_found;
  AnnealTask task;
} Job;

/* A pipeline is kept for as long as only the view changes. */
typedef struct
{
  AnnealPipeline *pipeline;
  char *recipe;
  gboolean has_run;
} KeptPipeline;

struct AnnealRenderer
{
  AnnealSubject *subject;
  int threads;
  GThreadPool *worker;

  /* The main thread's. */
  AnnealUpdateFunc update;
  gpointer data;
  Job *latest;

  /* The worker's. */
  AnnealRect original_rect; /* Of the last original that it sent. */
  int original_factor;
  KeptPipeline result, found;
};

typedef struct
{
  Job *job;
  AnnealUpdate update;
} Message;

static int living_renderers;

static void
clear_job (gpointer job)
{
  anneal_recipe_free (((Job *)job)->recipe);
}

static void
release_job (Job *job)
{
  g_atomic_rc_box_release_full (job, clear_job);
}

static gboolean
deliver (gpointer data)
{
  Message *message = data;
  const AnnealRenderer *self = message->job->renderer;
  message->update.outdated = message->job != self->latest;
  if (self->update)
    self->update (&message->update, self->data);
  anneal_frame_unref (message->update.frame);
  anneal_recipe_free (message->update.resolved);
  g_clear_error (&message->update.error);
  release_job (message->job);
  g_free (message);
  return G_SOURCE_REMOVE;
}

/* Takes what UPDATE points to. */
static void
post (Job *job, AnnealUpdate update)
{
  Message *message = g_new (Message, 1);
  *message = (Message){ g_atomic_rc_box_acquire (job), update };
  g_idle_add_full (G_PRIORITY_HIGH_IDLE, deliver, message, NULL);
}

static gboolean
post_progress (const AnnealProgress *progress, gpointer job)
{
  post (job,
        (AnnealUpdate){ .show = ANNEAL_SHOW_PROGRESS, .progress = *progress });
  return TRUE;
}

/* Takes FRAME, and fails if there is none. */
static gboolean
post_frame (Job *job, AnnealShow show, AnnealFrame *frame)
{
  if (frame)
    post (job, (AnnealUpdate){ .show = show, .frame = frame });
  return frame != NULL;
}

static gboolean
render_original (AnnealRenderer *self, Job *job, GError **error)
{
  AnnealSource *picture = self->subject->picture;
  if (self->original_factor == job->factor
      && memcmp (&self->original_rect, &job->rect, sizeof job->rect) == 0)
    return TRUE;
  self->original_factor = 0;
  if (!post_frame (job, ANNEAL_SHOW_ORIGINAL,
                   anneal_frame_of_source (picture, job->rect, job->factor,
                                           &job->task, error))
      || (picture->selection
          && !post_frame (job, ANNEAL_SHOW_SELECTION,
                          anneal_frame_of_selection (picture, job->rect,
                                                     job->factor, &job->task,
                                                     error))))
    return FALSE;
  self->original_rect = job->rect;
  self->original_factor = job->factor;
  return TRUE;
}

static void
clear_kept (KeptPipeline *kept)
{
  anneal_pipeline_free (kept->pipeline);
  g_free (kept->recipe);
}

static AnnealPipeline *
renew (KeptPipeline *kept, const AnnealRecipe *recipe, const Job *job)
{
  g_autofree char *text = anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES);
  if (g_strcmp0 (text, kept->recipe) != 0)
    {
      clear_kept (kept);
      *kept = (KeptPipeline){
        anneal_pipeline_new (recipe, job->renderer->subject->picture, NULL),
        g_steal_pointer (&text), FALSE
      };
    }
  return kept->pipeline;
}

AnnealRecipe *
anneal_recipe_for_found (const AnnealRecipe *recipe)
{
  for (int i = 0; i < recipe->length; i++)
    for (const AnnealParameter *parameter
         = recipe->steps[i]->filter->parameters;
         parameter->name; parameter++)
      if (parameter->flags & ANNEAL_SELECTS)
        {
          AnnealRecipe start = *recipe;
          start.length = i + 1;
          AnnealRecipe *found = anneal_recipe_copy (&start);
          anneal_parameter_set (parameter, found->steps[i]->settings, 1, NULL);
          return found;
        }
  return NULL;
}

static gboolean
render_found (AnnealRenderer *self, Job *job, GError **error)
{
  g_autoptr (AnnealRecipe) recipe
      = job->wants_found ? anneal_recipe_for_found (job->recipe) : NULL;
  return !recipe
         || post_frame (
             job, ANNEAL_SHOW_FOUND,
             anneal_frame_of_result (renew (&self->found, recipe, job),
                                     self->subject->picture, TRUE, job->rect,
                                     job->factor, &job->task, error));
}

static gboolean
render_pipeline (Job *job, AnnealPipeline *pipeline, AnnealShow show,
                 GError **error)
{
  AnnealFrame *frame = anneal_frame_of_result (
      pipeline, job->renderer->subject->picture, FALSE, job->rect, job->factor,
      &job->task, error);
  if (frame)
    post (job, (AnnealUpdate){ .show = show,
                               .frame = frame,
                               .resolved = anneal_recipe_copy (
                                   anneal_pipeline_recipe (pipeline)) });
  return frame != NULL;
}

static gboolean
render_result (AnnealRenderer *self, Job *job, GError **error)
{
  AnnealSource *picture = self->subject->picture;
  AnnealPipeline *exact = renew (&self->result, job->recipe, job);
  /* Approximating most of the picture would take as long as the real thing. */
  if (!self->result.has_run && anneal_recipe_can_approximate (job->recipe)
      && 2 * anneal_rect_area (job->rect) < anneal_rect_area (picture->bounds))
    {
      g_autoptr (AnnealPipeline) approximate = anneal_pipeline_new (
          job->recipe, picture, &(AnnealOptions){ .approximate = TRUE });
      if (!render_pipeline (job, approximate, ANNEAL_SHOW_APPROXIMATE, error))
        return FALSE;
    }
  const gboolean done
      = render_pipeline (job, exact, ANNEAL_SHOW_RESULT, error);
  self->result.has_run |= done;
  return done;
}

static gboolean
render (AnnealRenderer *self, Job *job, GError **error)
{
  if (!anneal_task_check (&job->task, error)
      || !render_original (self, job, error))
    return FALSE;
  if (self->subject->result)
    return post_frame (job, ANNEAL_SHOW_RESULT,
                       anneal_frame_of_source (self->subject->result,
                                               job->rect, job->factor,
                                               &job->task, error));
  return render_found (self, job, error) && render_result (self, job, error);
}

static gboolean
free_renderer (gpointer data)
{
  AnnealRenderer *self = data;
  g_thread_pool_free (self->worker, FALSE, TRUE);
  clear_kept (&self->result);
  clear_kept (&self->found);
  self->subject->close (self->subject);
  g_free (self);
  living_renderers--;
  return G_SOURCE_REMOVE;
}

static void
work (gpointer item, gpointer renderer)
{
  /* Retiring queues the renderer itself, after its last job.  At this priority
     it is freed only once all its messages have been delivered. */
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
  release_job (item);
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
  g_clear_pointer (&self->latest, release_job);
}

void
anneal_renderer_request (AnnealRenderer *renderer,
                         const AnnealRequest *request)
{
  cancel_latest (renderer);
  Job *job = renderer->latest = g_atomic_rc_box_new (Job);
  *job = (Job){ .renderer = renderer,
                .recipe = anneal_recipe_copy (request->recipe),
                .rect = request->rect,
                .factor = request->factor,
                .wants_found = request->wants_found,
                .task = { .threads = renderer->threads,
                          .progress = post_progress,
                          .progress_data = job } };
  /* A step that would select is previewed as if it repaired. */
  anneal_recipe_stop_selecting (job->recipe);
  g_thread_pool_push (renderer->worker, g_atomic_rc_box_acquire (job), NULL);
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
