/* Renders a preview's frames on a worker thread. */
#pragma once

#include "ui/model/finds.h"
#include "ui/model/frame.h"
#include "ui/model/subject.h"

typedef struct AnnealRenderer AnnealRenderer;

typedef struct
{
  const AnnealRecipe *recipe;
  AnnealRect rect; /* This and FACTOR are as in a frame. */
  int factor;
  gboolean wants_found;
  const AnnealStrokes *strokes; /* NULL if there is no dust brush. */
} AnnealRequest;

/* Those up to the result have a frame, and come in this order. */
typedef enum
{
  ANNEAL_SHOW_ORIGINAL,
  ANNEAL_SHOW_SELECTION,
  ANNEAL_SHOW_PATCHED,     /* The last result, redone around new strokes. */
  ANNEAL_SHOW_FOUND,       /* A mask of what the dust step would fill. */
  ANNEAL_SHOW_APPROXIMATE, /* The exact result will follow. */
  ANNEAL_SHOW_RESULT,
  ANNEAL_SHOW_FINDS,
  ANNEAL_SHOW_PROGRESS,
  ANNEAL_SHOW_ERROR
} AnnealShow;

typedef struct
{
  AnnealShow show;
  AnnealFrame *frame;
  AnnealRecipe *resolved; /* With a recipe's result. */
  AnnealFinds *finds;
  AnnealProgress progress;
  GError *error;
  gboolean outdated; /* A newer request has been made since. */
} AnnealUpdate;

/* Called from the default main context. */
typedef void (*AnnealUpdateFunc) (const AnnealUpdate *update, gpointer data);

/* Takes SUBJECT, and closes it once retired. */
AnnealRenderer *anneal_renderer_new (AnnealSubject *subject, int threads,
                                     AnnealUpdateFunc update, gpointer data);

/* Copies REQUEST, and cancels the one before. */
void anneal_renderer_request (AnnealRenderer *renderer,
                              const AnnealRequest *request);

/* No more updates come.  The worker may be waiting for the main thread, so the
   renderer frees itself later, from the main loop. */
void anneal_renderer_retire (AnnealRenderer *renderer);

/* Runs the main loop until every retired renderer is gone. */
void anneal_renderers_finish (void);
