#include "plug-ins/gimp/errands.h"

static GMutex lock;
static GCond finished;

static gboolean
run_errand (gpointer data)
{
  AnnealErrand *errand = data;
  errand->func (errand->data);
  g_mutex_lock (&lock);
  errand->pending = FALSE;
  g_cond_broadcast (&finished);
  g_mutex_unlock (&lock);
  return G_SOURCE_REMOVE;
}

void
anneal_errand_wait (AnnealErrand *errand)
{
  g_mutex_lock (&lock);
  while (errand->pending)
    g_cond_wait (&finished, &lock);
  g_mutex_unlock (&lock);
}

void
anneal_errand_send (AnnealErrand *errand, AnnealErrandFunc func, gpointer data)
{
  anneal_errand_wait (errand);
  *errand = (AnnealErrand){ func, data, TRUE };
  g_idle_add (run_errand, errand);
}

typedef struct
{
  AnnealErrandFunc func;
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
  /* This queues behind every errand that was sent. */
  g_idle_add (end_service, service);
  return NULL;
}

void
anneal_errands_serve (AnnealErrandFunc func, gpointer data)
{
  Service service = { func, data, FALSE };
  GThread *thread = g_thread_new ("anneal", run_client, &service);
  while (!service.returned)
    g_main_context_iteration (NULL, TRUE);
  g_thread_join (thread);
}
