/* A loop shared among the threads of GLib's pool. */
#include "core/base/task.h"

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

/* Cooling drives values towards zero, and denormals can be a hundred times
   slower than other numbers.  Every thread must treat them alike, too, or the
   result would depend on which thread took a tile. */
#if defined(__SSE2__)
#define FLUSH_DENORMALS 0x8040
static guint64
get_float_mode (void)
{
  return _mm_getcsr ();
}

static void
set_float_mode (guint64 mode)
{
  _mm_setcsr ((unsigned)mode);
}
#elif defined(__aarch64__)
#define FLUSH_DENORMALS (1 << 24)
static guint64
get_float_mode (void)
{
  guint64 mode;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}

static void
set_float_mode (guint64 mode)
{
  __asm__ volatile("msr fpcr, %0" : : "r"(mode));
}
#else
#define FLUSH_DENORMALS 0
static guint64
get_float_mode (void)
{
  return 0;
}

static void
set_float_mode (guint64 mode G_GNUC_UNUSED)
{
}
#endif

typedef struct
{
  AnnealTask *task;
  AnnealWorkFunc work;
  gpointer data;
  int count, next_item, next_worker;

  GMutex lock;
  GCond finished;
  int helpers;
} Loop;

static void
take_items (Loop *loop)
{
  const int worker = g_atomic_int_add (&loop->next_worker, 1);
  const guint64 mode = get_float_mode ();
  set_float_mode (mode | FLUSH_DENORMALS);
  while (!anneal_task_is_cancelled (loop->task))
    {
      const int item = g_atomic_int_add (&loop->next_item, 1);
      if (item >= loop->count)
        break;
      loop->work (item, worker, loop->data);
    }
  set_float_mode (mode);
}

static void
release_loop (Loop *loop)
{
  g_mutex_clear (&loop->lock);
  g_cond_clear (&loop->finished);
}

/* A helper that starts late finds no items left, and may do so after the
   caller has gone on: hence the reference count. */
static void
help (gpointer data, gpointer unused G_GNUC_UNUSED)
{
  Loop *loop = data;
  g_mutex_lock (&loop->lock);
  const gboolean open = loop->work != NULL;
  loop->helpers += open;
  g_mutex_unlock (&loop->lock);
  if (open)
    {
      take_items (loop);
      g_mutex_lock (&loop->lock);
      loop->helpers--;
      g_cond_signal (&loop->finished);
      g_mutex_unlock (&loop->lock);
    }
  g_atomic_rc_box_release_full (loop, (GDestroyNotify)release_loop);
}

static gpointer
new_pool (gpointer unused G_GNUC_UNUSED)
{
  g_thread_pool_set_max_unused_threads (ANNEAL_MAX_THREADS);
  return g_thread_pool_new (help, NULL, ANNEAL_MAX_THREADS, FALSE, NULL);
}

gboolean
anneal_parallel_for (AnnealTask *task, int count, AnnealWorkFunc work,
                     gpointer data)
{
  static GOnce pool = G_ONCE_INIT;
  g_once (&pool, new_pool, NULL);

  Loop *loop = g_atomic_rc_box_new0 (Loop);
  loop->task = task;
  loop->work = work;
  loop->data = data;
  loop->count = count;
  g_mutex_init (&loop->lock);
  g_cond_init (&loop->finished);

  /* If no thread can be started, this one does all the work. */
  const int threads = MIN (anneal_task_threads (task), count);
  for (int i = 1; i < threads; i++)
    g_thread_pool_push (pool.retval, g_atomic_rc_box_acquire (loop), NULL);
  take_items (loop);

  g_mutex_lock (&loop->lock);
  while (loop->helpers > 0)
    g_cond_wait (&loop->finished, &loop->lock);
  loop->work = NULL;
  g_mutex_unlock (&loop->lock);
  g_atomic_rc_box_release_full (loop, (GDestroyNotify)release_loop);
  return anneal_task_advance (task, 0);
}
