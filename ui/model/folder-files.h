/* The files of Restore a Folder, and how each one stands. */
#pragma once

#include <glib.h>

typedef enum
{
  ANNEAL_FILE_WAITING,
  ANNEAL_FILE_RESTORED,
  ANNEAL_FILE_FAILED,
  ANNEAL_FILE_DONE_BEFORE, /* Its result is there already. */
  ANNEAL_FILE_LEFT_OUT,
  ANNEAL_FILE_STATES
} AnnealFileState;

typedef struct
{
  char *input, *output;
  AnnealFileState state;
  char
      *remark; /* The reason for the state, or notes on the result; or NULL. */
} AnnealFolderFile;

/* An array of pointers to AnnealFolderFile. */
GPtrArray *anneal_folder_files_new (void);
void anneal_folder_files_add (GPtrArray *files, const char *input,
                              const char *output, AnnealFileState state,
                              const char *remark);

/* How FILE stands, and why. */
char *anneal_folder_file_describe (const AnnealFolderFile *file);

/* A line for each state that any of FILES is in. */
char *anneal_folder_files_summarise (const GPtrArray *files);
