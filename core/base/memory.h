/* Large, aligned buffers whose allocation may fail. */
#pragma once

#include <glib.h>

/* A buffer that only ever grows.  Touching fresh memory costs more than most
   filters do, so buffers are kept and used again.  Start it zeroed. */
typedef struct
{
  gpointer allocation;
  guint8 *data; /* Aligned for the widest vector. */
  gsize size;
} AnnealBuffer;

/* Makes MEMORY at least SIZE bytes long.  Growing discards the contents. */
gboolean anneal_buffer_reserve (AnnealBuffer *memory, gsize size,
                                GError **error);
void anneal_buffer_clear (AnnealBuffer *memory);

/* Fails if the system says that SIZE more bytes cannot be had.  Where memory
   is overcommitted, an allocation succeeds and the process is killed later. */
gboolean anneal_memory_check (guint64 size, GError **error);

/* Room for a few rows, private to this thread and valid until its next call.
 */
float *anneal_thread_rows (gsize floats);
