#include "core/base/memory.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <string.h>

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
  if (size >= 2 * HUGE_PAGE)
    madvise (memory->data + (HUGE_PAGE - (guintptr)memory->data % HUGE_PAGE),
             size / HUGE_PAGE * HUGE_PAGE - HUGE_PAGE, MADV_HUGEPAGE);
#endif
  return TRUE;
}

void
anneal_buffer_clear (AnnealBuffer *memory)
{
  g_free (memory->allocation);
  *memory = (AnnealBuffer){ 0 };
}

static guint64
number_after (const char *report, const char *key)
{
  const char *line = strstr (report, key);
  return line ? g_ascii_strtoull (line + strlen (key), NULL, 10) : 0;
}

static guint64
available_on_machine (void)
{
  g_autofree char *report = NULL;
  const guint64 kilobytes
      = g_file_get_contents ("/proc/meminfo", &report, NULL, NULL)
            ? number_after (report, "MemAvailable:")
            : 0;
  return kilobytes > 0
             ? 1024 * (kilobytes + number_after (report, "SwapFree:"))
             : G_MAXUINT64;
}

/* A container's limit, less what it cannot give back. */
static guint64
available_in_container (void)
{
  g_autofree char *limit = NULL, *report = NULL;
  if (!g_file_get_contents ("/sys/fs/cgroup/memory.max", &limit, NULL, NULL)
      || !g_ascii_isdigit (*limit)
      || !g_file_get_contents ("/sys/fs/cgroup/memory.stat", &report, NULL,
                               NULL))
    return G_MAXUINT64;
  return number_after (limit, "")
         - MIN (number_after (report, "anon "), number_after (limit, ""));
}

gboolean
anneal_memory_check (guint64 size, GError **error)
{
  /* Trying it finds a limit on the address space, and touches nothing. */
  g_autofree gpointer trial
      = size <= MIN (available_on_machine (), available_in_container ())
                && size <= G_MAXSIZE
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
