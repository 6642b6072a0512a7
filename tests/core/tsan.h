/* Included first when building for ThreadSanitizer.  GLib's locks are futexes
   in a library that is not instrumented, so it must be told what they order.
 */
#pragma once

#include <glib.h>
#include <sanitizer/tsan_interface.h>

/* A pool's thread takes a lock before anything else. */
#define TSAN_POOL ((void *)g_thread_pool_new)

#define g_mutex_lock(mutex) \
  (g_mutex_lock (mutex), __tsan_acquire (mutex), __tsan_acquire (TSAN_POOL))
#define g_mutex_unlock(mutex) (__tsan_release (mutex), g_mutex_unlock (mutex))
#define g_cond_wait(cond, mutex) \
  (__tsan_release (mutex), g_cond_wait (cond, mutex), __tsan_acquire (mutex))
#define g_thread_pool_push(...) \
  (__tsan_release (TSAN_POOL), g_thread_pool_push (__VA_ARGS__))

static inline gpointer
tsan_once (GOnce *once, GThreadFunc func, gpointer data)
{
  static GRecMutex lock;
  g_rec_mutex_lock (&lock);
  __tsan_acquire (once);
  if (once->status != G_ONCE_STATUS_READY)
    {
      *once = (GOnce){ G_ONCE_STATUS_READY, func (data) };
      __tsan_release (once);
    }
  g_rec_mutex_unlock (&lock);
  return once->retval;
}

#undef g_once
#define g_once tsan_once
