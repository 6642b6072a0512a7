/* Which file goes where: shared by the command and the batch procedure. */
#pragma once

#include <glib.h>

/* Absolute names, in the file system's encoding. */
typedef struct
{
  char *input, *output;
} AnnealJob;

typedef struct
{
  gboolean force; /* Replace outputs that exist. */
} AnnealBatchOptions;

/* An array of AnnealJob pointers. */
GPtrArray *anneal_jobs_new (void);
void anneal_jobs_add (GPtrArray *jobs, const char *input, const char *output);

/* Adds INPUT under its own name in FOLDER. */
void anneal_jobs_add_into (GPtrArray *jobs, const char *input,
                           const char *folder);

/* Refuses a list in which an output is an input, under any name, or in which
   two jobs share an output. */
gboolean anneal_jobs_check (const GPtrArray *jobs, GError **error);

/* What can be told about one job without GIMP. */
gboolean anneal_job_check (const AnnealJob *job,
                           const AnnealBatchOptions *options, GError **error);

/* The files that match PATTERN, sorted.  `*' and `?' are wild in any part. */
GPtrArray *anneal_glob (const char *pattern);

/* In lower case and without its dot; empty if there is none. */
char *anneal_path_extension (const char *path);
