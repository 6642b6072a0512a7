/* Renders preview frames on a worker thread.  A new request cancels the last.
 */
#pragma once

#include "core/recipe/recipe.h"
#include "ui/frame.h"
#include "ui/subject.h"

typedef struct AnnealRenderer AnnealRenderer;

typedef enum
{
  ANNEAL_SHOW_ORIGINAL, /* FRAME is the unfiltered picture. */
  ANNEAL_SHOW_PROGRESS,
  ANNEAL_SHOW_APPROXIMATE, /* FRAME and RESOLVED; the exact result will follow.
                            */
  ANNEAL_SHOW_RESULT,      /* FRAME and RESOLVED. */
  ANNEAL_SHOW_ERROR
} AnnealShow;

typedef struct
{
  AnnealShow show;
  AnnealFrame *frame;
  AnnealRecipe *resolved;
  AnnealProgress progress;
  GError *error;
  gboolean outdated; /* A newer request has been made since. */
} AnnealUpdate;

/* Called on the main thread. */
typedef void (*AnnealUpdateFunc) (const AnnealUpdate *update, gpointer data);

/* Takes SUBJECT, and closes it once retired. */
AnnealRenderer *anneal_renderer_new (AnnealSubject *subject, int threads,
                                     AnnealUpdateFunc update, gpointer data);

/* RECT and FACTOR are as in a frame. */
void anneal_renderer_request (AnnealRenderer *renderer,
                              const AnnealRecipe *recipe, AnnealRect rect,
                              int factor);

/* No more updates come.  The worker may be waiting for the main thread, so the
   renderer frees itself later, from the main loop. */
void anneal_renderer_retire (AnnealRenderer *renderer);

/* Runs the main loop until every retired renderer is gone. */
void anneal_renderers_finish (void);
