/* What the user is told of each file: on the terminal, and in the report. */
#pragma once

#include "plug-ins/batch/watcher.h"

#include <stdio.h>

/* Set the first two fields and zero the rest. */
typedef struct
{
  gboolean quiet;
  guint total;
  guint counts[ANNEAL_STATUSES];
  FILE *report;
  gboolean report_failed;
} AnnealJournal;

/* Refuses a PATH that is one of the files of JOBS, or that holds anything but
 * a report. */
gboolean anneal_journal_open_report (AnnealJournal *journal, const char *path,
                                     const GPtrArray *jobs, GError **error);

/* These two make a watcher whose DATA is a journal. */
void anneal_journal_progress (const AnnealJob *job, double fraction,
                              gpointer data);
void anneal_journal_record (const AnnealJob *job, AnnealStatus status,
                            const char *text, const GPtrArray *notes,
                            gpointer data);

/* Prints the summary.  Returns whether all went well. */
gboolean anneal_journal_close (AnnealJournal *journal);
