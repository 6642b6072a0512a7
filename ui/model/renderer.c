#include "ui/model/renderer.h"

#include "core/base/error.h"
#include "ui/model/framing.h"
#include "ui/model/purpose.h"

#include <string.h>

/* A stroke changes the finds that it touches, and they reach beyond it. */
#define PATCH_MARGIN 24

typedef struct
{
  AnnealRenderer *renderer;
  AnnealRecipe *recipe;
  AnnealRect rect;
  int factor;
  gboolean wants_found;
  AnnealStrokes *strokes;
  AnnealTask task;
} Job;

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
  AnnealMemo *memo;

  /* Also the worker's.  Pipelines are kept while only the view changes. */
  AnnealPipeline *pipeline;
  gboolean has_run;
  AnnealFinds *finds;
  gboolean has_sent_finds;
  AnnealFrame *last_result;
  AnnealPurpose pipeline_purpose, finds_purpose, result_purpose;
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
  g_clear_pointer (&((Job *)job)->strokes, g_array_unref);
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
  anneal_finds_unref (message->update.finds);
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

static AnnealPipeline *
new_pipeline (const Job *job, const AnnealRecipe *recipe, gboolean approximate)
{
  return anneal_pipeline_new (recipe, job->renderer->subject->picture,
                              &(AnnealOptions){ .approximate = approximate,
                                                .strokes = job->strokes,
                                                .memo = job->renderer->memo });
}

static void
keep_result (AnnealRenderer *self, const Job *job, AnnealFrame *frame)
{
  anneal_frame_unref (self->last_result);
  self->last_result = anneal_frame_ref (frame);
  anneal_purpose_set (&self->result_purpose, job->recipe, job->strokes);
}

/* If only the strokes have changed, the part around the new ones goes first.
 */
static gboolean
render_patch (AnnealRenderer *self, Job *job, GError **error)
{
  const AnnealFrame *last = self->last_result;
  const AnnealRect touched
      = anneal_strokes_difference (self->result_purpose.strokes, job->strokes);
  if (job->wants_found || anneal_rect_is_empty (touched)
      || !anneal_frames_match (
          last, &(AnnealFrame){ .rect = job->rect, .factor = job->factor })
      || !anneal_purpose_has_recipe (&self->result_purpose, job->recipe))
    return TRUE;
  const AnnealRect near = anneal_rect_grow (touched, PATCH_MARGIN, job->rect);
  if (anneal_rect_is_empty (near))
    return TRUE;
  g_autoptr (AnnealPipeline) pipeline = new_pipeline (job, job->recipe, TRUE);
  g_autoptr (AnnealFrame) patch = anneal_frame_of_result (
      pipeline, self->subject->picture, FALSE,
      anneal_rect_intersect (anneal_rect_snap (near, job->factor), job->rect),
      job->factor, &job->task, error);
  AnnealFrame *patched
      = patch ? anneal_frame_patch (last, patch, error) : NULL;
  if (patched)
    keep_result (self, job, patched);
  return post_frame (job, ANNEAL_SHOW_PATCHED, patched);
}

static gboolean
render_found (AnnealRenderer *self, Job *job, GError **error)
{
  g_autoptr (AnnealRecipe) recipe = job->wants_found || job->strokes
                                        ? anneal_recipe_for_found (job->recipe)
                                        : NULL;
  if (!recipe)
    return TRUE;
  if (anneal_purpose_set (&self->finds_purpose, recipe, job->strokes))
    {
      anneal_finds_unref (self->finds);
      self->finds = anneal_finds_new (new_pipeline (job, recipe, FALSE));
      self->has_sent_finds = FALSE;
    }
  if (self->has_sent_finds && !job->wants_found)
    return TRUE;
  /* One pixel is enough to make the pipeline search the whole picture. */
  AnnealFrame *mask = anneal_frame_of_result (
      self->finds->pipeline, self->subject->picture, TRUE,
      job->wants_found ? job->rect
                       : (AnnealRect){ job->rect.x, job->rect.y, 1, 1 },
      job->factor, &job->task, error);
  if (!mask)
    return FALSE;
  if (job->wants_found)
    post_frame (job, ANNEAL_SHOW_FOUND, mask);
  else
    anneal_frame_unref (mask);
  if (!self->has_sent_finds)
    post (job, (AnnealUpdate){ .show = ANNEAL_SHOW_FINDS,
                               .finds = anneal_finds_ref (self->finds) });
  self->has_sent_finds = TRUE;
  return TRUE;
}

static gboolean
render_pipeline (Job *job, AnnealPipeline *pipeline, AnnealShow show,
                 GError **error)
{
  AnnealFrame *frame = anneal_frame_of_result (
      pipeline, job->renderer->subject->picture, FALSE, job->rect, job->factor,
      &job->task, error);
  if (!frame)
    return FALSE;
  keep_result (job->renderer, job, frame);
  post (job, (AnnealUpdate){ .show = show,
                             .frame = frame,
                             .resolved = anneal_recipe_copy (
                                 anneal_pipeline_recipe (pipeline)) });
  return TRUE;
}

static gboolean
render_result (AnnealRenderer *self, Job *job, GError **error)
{
  const gboolean is_new_recipe
      = !anneal_purpose_has_recipe (&self->pipeline_purpose, job->recipe);
  if (anneal_purpose_set (&self->pipeline_purpose, job->recipe, job->strokes))
    {
      anneal_pipeline_free (self->pipeline);
      self->pipeline = new_pipeline (job, job->recipe, FALSE);
      self->has_run &= !is_new_recipe;
    }
  /* Approximating most of the picture would take as long as the real thing. */
  if (!self->has_run && anneal_recipe_can_approximate (job->recipe)
      && 2 * anneal_rect_area (job->rect)
             < anneal_rect_area (self->subject->picture->bounds))
    {
      g_autoptr (AnnealPipeline) approximate
          = new_pipeline (job, job->recipe, TRUE);
      if (!render_pipeline (job, approximate, ANNEAL_SHOW_APPROXIMATE, error))
        return FALSE;
    }
  const gboolean done
      = render_pipeline (job, self->pipeline, ANNEAL_SHOW_RESULT, error);
  self->has_run |= done;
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
  return render_patch (self, job, error) && render_found (self, job, error)
         && render_result (self, job, error);
}

static gboolean
free_renderer (gpointer data)
{
  AnnealRenderer *self = data;
  g_thread_pool_free (self->worker, FALSE, TRUE);
  anneal_pipeline_free (self->pipeline);
  anneal_finds_unref (self->finds);
  anneal_memo_free (self->memo);
  anneal_frame_unref (self->last_result);
  anneal_purpose_clear (&self->pipeline_purpose);
  anneal_purpose_clear (&self->finds_purpose);
  anneal_purpose_clear (&self->result_purpose);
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
  self->memo = anneal_memo_new (anneal_memo_affordable_bytes ());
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
                .strokes = request->strokes
                               ? anneal_strokes_copy (request->strokes)
                               : NULL,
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
