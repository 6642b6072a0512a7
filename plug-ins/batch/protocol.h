/* How a supervisor talks to a worker: its own program started again, or the
   plug-in inside a GIMP.

   File names and recipes never pass through Scheme.  They go in a file, named
   by a variable of the environment; news comes back as marked lines among
   whatever else the worker prints. */
#pragma once

#include "plug-ins/batch/jobs.h"

#define ANNEAL_WORKER_PROCEDURE "anneal-private-worker"
#define ANNEAL_WORKER_OPTION "--private-worker"
#define ANNEAL_ORDER_VARIABLE "ANNEAL_ORDER"

typedef struct
{
  char *recipe;
  AnnealBatchOptions options;
  GPtrArray *jobs;
} AnnealOrder;

/* Writes the jobs from FIRST on. */
gboolean anneal_order_write (const AnnealOrder *order, guint first,
                             const char *path, GError **error);
gboolean anneal_order_read (AnnealOrder *order, const char *path,
                            GError **error);
void anneal_order_clear (AnnealOrder *order);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealOrder, anneal_order_clear)

/* Each job is STARTED, and ends as DONE or FAILED. */
typedef enum
{
  ANNEAL_NEWS_STARTED = 's',
  ANNEAL_NEWS_PROGRESS = 'p', /* With a fraction. */
  ANNEAL_NEWS_NOTE = 'n',     /* With something the user should know. */
  ANNEAL_NEWS_DONE = 'd',     /* With the resolved recipe. */
  ANNEAL_NEWS_FAILED = 'f'    /* With the reason. */
} AnnealNews;

/* Returns FALSE if nobody is listening any more. */
gboolean anneal_news_send (AnnealNews news, const char *text);

/* The text of LINE if it is news; otherwise NULL. */
char *anneal_news_parse (const char *line, AnnealNews *news);
