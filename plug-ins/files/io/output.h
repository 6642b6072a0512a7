/* Bytes on their way into a file, or into memory.  The first failure is
 * remembered and later writes do nothing, so one check at the end will do. */
#pragma once

#include "plug-ins/files/io/input.h"

typedef struct
{
  int descriptor;
  GByteArray *memory; /* Instead of the descriptor. */
  guint64 size;
  int failure;     /* An errno. */
  gboolean lasts;  /* It is no scratch file. */
  guint64 flushed; /* The disk was asked to take this much. */
  guint64 reserved_start, reserved_end;
} AnnealOutput;

AnnealOutput *anneal_output_new_file (const char *path, GError **error);

/* A file in FOLDER that has no name. */
AnnealOutput *anneal_output_new_scratch (const char *folder, GError **error);
AnnealOutput *anneal_output_new_memory (void);

/* One of these two, for bytes that wait their turn and may come to SIZE. */
AnnealOutput *anneal_output_new_spool (const char *folder, double size,
                                       GError **error);
void anneal_output_free (AnnealOutput *output);

/* Makes appending pass over a range, which anneal_output_put fills.  Returns
 * FALSE if it is taken, or if there is one already. */
gboolean anneal_output_reserve (AnnealOutput *output, guint64 offset,
                                guint64 size);

/* These return where the bytes went. */
guint64 anneal_output_append (AnnealOutput *output, gconstpointer data,
                              gsize size);
guint64 anneal_output_append_bytes (AnnealOutput *output, GBytes *bytes);

/* The same at an even offset, as TIFF wants it. */
guint64 anneal_output_append_even (AnnealOutput *output, gconstpointer data,
                                   gsize size);

/* SIZE bytes of INPUT, which holds them, with no need for that much memory. */
guint64 anneal_output_append_input (AnnealOutput *output,
                                    const AnnealInput *input, guint64 offset,
                                    guint64 size);

/* All that was written to OTHER. */
void anneal_output_append_output (AnnealOutput *output,
                                  const AnnealOutput *other);

void anneal_output_put (AnnealOutput *output, guint64 offset,
                        gconstpointer data, gsize size);

/* Gives back SIZE bytes that were written to a spool. */
gboolean anneal_output_read (const AnnealOutput *output, guint64 offset,
                             guint8 *to, gsize size, GError **error);

gboolean anneal_output_check (const AnnealOutput *output, GError **error);

/* A copy of an output in memory. */
GBytes *anneal_output_to_bytes (const AnnealOutput *output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealOutput, anneal_output_free)
