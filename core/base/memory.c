#include "core/base/memory.h"

#include "core/base/available-memory.h"
#include "core/base/error.h"
#include "core/base/i18n.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

#define ALIGNMENT 64
#define HUGE_PAGE ((gsize)2 << 20)

static gboolean
fail_for_memory (guint64 size, GError **error)
{
  g_autofree char *amount = g_format_size (size);
  return anneal_fail (error, ANNEAL_ERROR_MEMORY,
                      _ ("not enough memory: %s more is needed"), amount);
}

#ifdef __linux__
/* For the huge pages that lie wholly within MEMORY. */
static void
advise_huge_pages (const AnnealBuffer *memory, int advice)
{
  if (memory->size >= 2 * HUGE_PAGE)
    madvise (memory->data + (HUGE_PAGE - (guintptr)memory->data % HUGE_PAGE),
             memory->size / HUGE_PAGE * HUGE_PAGE - HUGE_PAGE, advice);
}
#endif

gboolean
anneal_buffer_reserve (AnnealBuffer *memory, gsize size, GError **error)
{
  if (size <= memory->size)
    return TRUE;
  anneal_buffer_clear (memory);
  memory->allocation = g_try_malloc0 (size + ALIGNMENT);
  if (!memory->allocation)
    return fail_for_memory (size, error);
  memory->data = (guint8 *)memory->allocation
                 + (ALIGNMENT - (guintptr)memory->allocation % ALIGNMENT);
  memory->size = size;
#ifdef MADV_HUGEPAGE
  /* Fewer, larger pages make the first touch several times cheaper. */
  advise_huge_pages (memory, MADV_HUGEPAGE);
#endif
  return TRUE;
}

void
anneal_buffer_clear (AnnealBuffer *memory)
{
#ifdef MADV_DONTNEED
  /* malloc keeps blocks of up to 32 MB, which a growing buffer leaves behind.
   */
  advise_huge_pages (memory, MADV_DONTNEED);
#endif
  g_free (memory->allocation);
  *memory = (AnnealBuffer){ 0 };
}

gboolean
anneal_memory_check (guint64 size, GError **error)
{
  /* Trying it finds a limit on the address space, and touches nothing. */
  g_autofree gpointer trial
      = size <= anneal_available_memory ("/") && size <= G_MAXSIZE
            ? g_try_malloc (size + 1)
            : NULL;
  return trial || fail_for_memory (size, error);
}

static void
free_buffer (gpointer memory)
{
  anneal_buffer_clear (memory);
  g_free (memory);
}

float *
anneal_thread_rows (gsize floats)
{
  static GPrivate key = G_PRIVATE_INIT (free_buffer);
  AnnealBuffer *memory = g_private_get (&key);
  if (!memory)
    {
      memory = g_new0 (AnnealBuffer, 1);
      g_private_set (&key, memory);
    }
  /* As small as the allocations for which GLib itself gives up. */
  if (!anneal_buffer_reserve (memory, floats * sizeof (float), NULL))
    g_error ("out of memory for a few rows of pixels");
  return (float *)memory->data;
}
