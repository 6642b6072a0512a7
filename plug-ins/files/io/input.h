/* A file that is being read, and the ways in which it can be unreadable. */
#pragma once

#include "plug-ins/files/io/bytes.h"

typedef struct
{
  GBytes *bytes;  /* All of it, mapped into memory. */
  int descriptor; /* -1 if it is only in memory. */
} AnnealInput;

gboolean anneal_input_open (AnnealInput *input, const char *path,
                            GError **error);
void anneal_input_clear (AnnealInput *input);

/* Gives back the memory of what was read, which can still be read again.  Call
 * it now and then on the way through a large file. */
void anneal_input_release (const AnnealInput *input);

/* Reads without moving the file's position, so threads may share it. */
gboolean anneal_read_at (int descriptor, guint64 offset, gpointer to,
                         gsize size, GError **error);

gboolean anneal_fail_cut_short (GError **error);

/* DETAIL need not be UTF-8. */
gboolean anneal_fail_corrupt (const char *detail, GError **error);

/* For a sound file that uses FEATURE, which cannot be read. */
gboolean anneal_fail_unsupported (const char *feature, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealInput, anneal_input_clear)
