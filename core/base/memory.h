/* Large, aligned blocks whose allocation may fail. */
#pragma once

#include <glib.h>

/* A block that only ever grows.  Touching fresh memory costs more than most
   filters do, so blocks are kept and used again.  Start it zeroed. */
typedef struct
{
  gpointer allocation;
  guint8 *data; /* Aligned for the widest vector. */
  gsize size;
} AnnealBlock;

/* Makes BLOCK at least SIZE bytes long.  Growing discards the contents. */
gboolean anneal_block_reserve (AnnealBlock *block, gsize size, GError **error);
void anneal_block_clear (AnnealBlock *block);

/* Fails if the system says that SIZE more bytes cannot be had.  Where memory
   is overcommitted, an allocation succeeds and the process is killed later. */
gboolean anneal_memory_check (guint64 size, GError **error);

/* Room for a few rows, private to this thread and valid until its next call.
 */
float *anneal_thread_rows (gsize floats);
