#include "plug-ins/gimp/common/render.h"

#include "plug-ins/gimp/common/main-thread.h"

typedef struct
{
  AnnealPipeline *pipeline;
  AnnealRect part;
  AnnealSink *sink;
  AnnealTask task;
  const AnnealApplyOptions *options;
  GError *error;
} Render;

typedef struct
{
  Render *render;
  AnnealProgress progress;
} Report;

int
anneal_gimp_threads (void)
{
  g_autofree char *setting = gimp_gimprc_query ("num-processors");
  return setting ? (int)g_ascii_strtoll (setting, NULL, 10) : 0;
}

static gboolean
show_progress (gpointer data)
{
  const Report *report = data;
  const AnnealApplyOptions *options = report->render->options;
  /* GIMP cancels by killing the plug-in; its progress bar tells us nothing. */
  if (!options->progress)
    gimp_progress_update (report->progress.fraction);
  else if (!options->progress (&report->progress, options->progress_data))
    anneal_task_cancel (&report->render->task);
  return G_SOURCE_REMOVE;
}

/* Queues the report and returns: the main thread may be busy moving tiles. */
static gboolean
send_progress (const AnnealProgress *progress, gpointer render)
{
  Report *report = g_new (Report, 1);
  *report = (Report){ render, *progress };
  g_idle_add_full (G_PRIORITY_DEFAULT_IDLE, show_progress, report, g_free);
  return TRUE;
}

static void
run_pipeline (gpointer data)
{
  Render *render = data;
  anneal_pipeline_stream (render->pipeline, render->part, render->sink,
                          &render->task, &render->error);
}

gboolean
anneal_render (AnnealPipeline *pipeline, AnnealRect part, AnnealSink *sink,
               const AnnealApplyOptions *options, GError **error)
{
  Render render = { pipeline,
                    part,
                    sink,
                    { .threads = anneal_gimp_threads (),
                      .progress = send_progress,
                      .progress_data = &render },
                    options,
                    NULL };
  anneal_main_thread_serve (run_pipeline, &render);
  if (!render.error)
    return anneal_task_check (&render.task, error);
  g_propagate_error (error, render.error);
  return FALSE;
}
