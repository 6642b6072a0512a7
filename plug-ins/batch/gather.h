/* Finds the files that a pattern or a folder stands for. */
#pragma once

#include "plug-ins/batch/jobs.h"

/* The files that match PATTERN, sorted.  `*' and `?' are wild in any part. */
GPtrArray *anneal_glob (const char *pattern);

/* Adds a job for everything in the folder INPUT that is not hidden, to the
   same place within OUTPUT.  What is no picture is added as left out. */
void anneal_gather_folder (GPtrArray *jobs, const char *input,
                           const char *output,
                           const AnnealBatchOptions *options);
