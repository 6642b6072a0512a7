/* Which file goes where: shared by the command and the batch procedure. */
#pragma once

#include <glib.h>

typedef struct
{
  char *input, *output; /* Absolute, in the file system's encoding. */
  const char *left_out; /* Why it is not to be restored; or NULL. */
} AnnealJob;

typedef struct
{
  gboolean force;         /* Replace outputs that exist. */
  gboolean skip_existing; /* Take them as done. */
  gboolean recursive;
  gboolean keep_date; /* Give outputs the time at which inputs were changed. */
  int threads;        /* For each file; 0 for one a processor. */
  int quality;  /* Of JPEG and WebP; 0 loses no more than the input had. */
  char *format; /* The extension for outputs in a folder; NULL keeps it. */
} AnnealBatchOptions;

/* An array of AnnealJob pointers. */
GPtrArray *anneal_jobs_new (void);
AnnealJob *anneal_jobs_add (GPtrArray *jobs, const char *input,
                            const char *output);

/* Adds INPUT under its own name in FOLDER. */
AnnealJob *anneal_jobs_add_into (GPtrArray *jobs, const char *input,
                                 const char *folder,
                                 const AnnealBatchOptions *options);

/* Refuses a list in which an output is an input, under any name, or in which
   two jobs share an output. */
gboolean anneal_jobs_check (const GPtrArray *jobs, GError **error);

/* Whether its output exists, and OPTIONS say to leave it at that. */
gboolean anneal_job_is_done (const AnnealJob *job,
                             const AnnealBatchOptions *options);

/* What can be told about one job without reading it. */
gboolean anneal_job_check (const AnnealJob *job,
                           const AnnealBatchOptions *options, GError **error);

char *anneal_summarise (guint restored, guint failed, guint skipped);

/* The same for every link to a file; NULL if there is no such file. */
char *anneal_path_identity (const char *path);
