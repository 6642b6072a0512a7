#include "plug-ins/gimp/common/main-thread.h"

static GMutex lock;
static GCond finished;

static gboolean
run_call (gpointer data)
{
  AnnealMainCall *call = data;
  call->func (call->data);
  g_mutex_lock (&lock);
  call->pending = FALSE;
  g_cond_broadcast (&finished);
  g_mutex_unlock (&lock);
  return G_SOURCE_REMOVE;
}

void
anneal_main_call_wait (AnnealMainCall *call)
{
  g_mutex_lock (&lock);
  while (call->pending)
    g_cond_wait (&finished, &lock);
  g_mutex_unlock (&lock);
}

void
anneal_main_call_send (AnnealMainCall *call, AnnealMainFunc func,
                       gpointer data)
{
  anneal_main_call_wait (call);
  *call = (AnnealMainCall){ func, data, TRUE };
  g_idle_add (run_call, call);
}

typedef struct
{
  AnnealMainFunc func;
  gpointer data;
  gboolean returned;
} Service;

static gboolean
end_service (gpointer service)
{
  ((Service *)service)->returned = TRUE;
  return G_SOURCE_REMOVE;
}

static gpointer
run_client (gpointer data)
{
  Service *service = data;
  service->func (service->data);
  /* Idles run in order, so every call that was sent is made before this. */
  g_idle_add (end_service, service);
  return NULL;
}

void
anneal_main_thread_serve (AnnealMainFunc func, gpointer data)
{
  Service service = { func, data, FALSE };
  GThread *thread = g_thread_new ("anneal", run_client, &service);
  while (!service.returned)
    g_main_context_iteration (NULL, TRUE);
  g_thread_join (thread);
}
