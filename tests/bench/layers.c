/* The layers of a weights file, by our kernel, oneDNN and XNNPACK, on one
   thread.  Each peer gets the layout that it likes, and adds no addend. */
#include "core/kernels/kernels.h"
#include "core/network/graph.h"

#include <dnnl.h>
#include <math.h>
#include <stdio.h>
#include <xnnpack.h>

/* Of the finest features: a cell of the picture and its margin, halved. */
#define SIDE 320
#define ROUNDS 7

typedef struct
{
  const AnnealLayer *layer;
  AnnealFeatures from, to;
  int taps, stride, padding; /* Along one axis. */
  float *scratch;
  xnn_operator_t xnnpack;
  dnnl_primitive_t onednn;
  dnnl_exec_arg_t arguments[4];
} Job;

static dnnl_engine_t engine;
static dnnl_stream_t stream;

#define MUST(status) g_assert_cmpint ((status), ==, 0)

static float *
new_floats (gsize count)
{
  float *floats = aligned_alloc (64, sizeof (float) * (count + 16));
  for (gsize i = 0; i < count; i++)
    floats[i] = (float)(i % 251) / 251;
  return floats;
}

static AnnealFeatures
new_features (int side, int channels)
{
  return (AnnealFeatures){ new_floats ((gsize)side * side * channels), side,
                           side, channels };
}

static void
prepare_xnnpack (Job *job)
{
  const AnnealLayer *layer = job->layer;
  const gboolean up = layer->kind == ANNEAL_LAYER_UP;
  const int pad = job->padding;
  MUST ((up ? xnn_create_deconvolution2d_nhwc_f32
            : xnn_create_convolution2d_nhwc_f32) (
      pad, pad, pad, pad, job->taps, job->taps, job->stride, job->stride, 1, 1,
      1, layer->inputs, layer->outputs, layer->inputs, layer->outputs,
      layer->weights, layer->biases, 0, INFINITY, 0, &job->xnnpack));
  const AnnealFeatures *from = &job->from;
  MUST (up ? xnn_setup_deconvolution2d_nhwc_f32 (job->xnnpack, 1, from->height,
                                                 from->width, 0, 0, from->data,
                                                 job->to.data, NULL)
           : xnn_setup_convolution2d_nhwc_f32 (job->xnnpack, 1, from->height,
                                               from->width, from->data,
                                               job->to.data, NULL));
}

static dnnl_memory_desc_t
any_layout (int count, const dnnl_dim_t *sizes)
{
  dnnl_memory_desc_t layout;
  MUST (dnnl_memory_desc_init_by_tag (&layout, count, sizes, dnnl_f32,
                                      dnnl_format_tag_any));
  return layout;
}

static void
prepare_onednn (Job *job)
{
  const AnnealLayer *layer = job->layer;
  const dnnl_memory_desc_t from
      = any_layout (4, (dnnl_dims_t){ 1, layer->inputs, job->from.height,
                                      job->from.width }),
      to = any_layout (4, (dnnl_dims_t){ 1, layer->outputs, job->to.height,
                                         job->to.width }),
      weights = any_layout (4, (dnnl_dims_t){ layer->outputs, layer->inputs,
                                              job->taps, job->taps }),
      biases = any_layout (1, (dnnl_dims_t){ layer->outputs });
  const dnnl_dims_t strides = { job->stride, job->stride },
                    padding = { job->padding, job->padding };
  dnnl_convolution_desc_t operation;
  MUST (layer->kind == ANNEAL_LAYER_UP
            ? dnnl_deconvolution_forward_desc_init (
                &operation, dnnl_forward_inference, dnnl_deconvolution_direct,
                &from, &weights, &biases, &to, strides, padding, padding)
            : dnnl_convolution_forward_desc_init (
                &operation, dnnl_forward_inference, dnnl_convolution_auto,
                &from, &weights, &biases, &to, strides, padding, padding));
  dnnl_primitive_desc_t chosen;
  MUST (dnnl_primitive_desc_create (&chosen, &operation, NULL, engine, NULL));
  MUST (dnnl_primitive_create (&job->onednn, chosen));
  static const int roles[]
      = { DNNL_ARG_SRC, DNNL_ARG_WEIGHTS, DNNL_ARG_BIAS, DNNL_ARG_DST };
  for (gsize i = 0; i < G_N_ELEMENTS (roles); i++)
    {
      const dnnl_memory_desc_t *layout = dnnl_primitive_desc_query_md (
          chosen, dnnl_query_exec_arg_md, roles[i]);
      job->arguments[i].arg = roles[i];
      MUST (dnnl_memory_create (
          &job->arguments[i].memory, layout, engine,
          new_floats (dnnl_memory_desc_get_size (layout) / sizeof (float))));
    }
}

static void
run_ours (const Job *job)
{
  anneal_kernels ()->layer (
      job->layer, &job->from, NULL, &job->to,
      (AnnealRect){ 0, 0, job->to.width, job->to.height }, job->scratch);
}

static void
run_onednn (const Job *job)
{
  MUST (dnnl_primitive_execute (job->onednn, stream, 4, job->arguments));
  MUST (dnnl_stream_wait (stream));
}

static void
run_xnnpack (const Job *job)
{
  MUST (xnn_run_operator (job->xnnpack, NULL));
}

static double
least_milliseconds (void (*run) (const Job *), const Job *job)
{
  gint64 least = G_MAXINT64;
  for (int round = 0; round < ROUNDS; round++)
    {
      const gint64 start = g_get_monotonic_time ();
      run (job);
      const gint64 time = g_get_monotonic_time () - start;
      least = MIN (least, time);
    }
  return (double)least / 1000;
}

static void
time_network (const char *name, const AnnealNetwork *network)
{
  double ours = 0, onednn = 0, xnnpack = 0;
  for (int i = 1; i <= network->layers; i++)
    {
      const AnnealNode *node = &network->nodes[i];
      const AnnealLayer *layer = &node->layer;
      const int taps = (int)sqrt (anneal_layer_taps (layer->kind));
      Job job
          = { .layer = layer,
              .from = new_features (SIDE >> network->nodes[node->source].level,
                                    layer->inputs),
              .to = new_features (SIDE >> node->level, layer->outputs),
              .taps = taps,
              .stride = taps == 2 ? 2 : 1,
              .padding = taps == 3,
              .scratch = new_floats (anneal_layer_scratch_floats (
                  MAX (layer->inputs, layer->outputs))) };
      prepare_onednn (&job);
      prepare_xnnpack (&job);
      ours += least_milliseconds (run_ours, &job);
      onednn += least_milliseconds (run_onednn, &job);
      xnnpack += least_milliseconds (run_xnnpack, &job);
      free (job.from.data);
      free (job.to.data);
      free (job.scratch);
    }
  g_autofree char *file = g_path_get_basename (name);
  printf ("%s, %s: %.0f ms; %.2f times as fast as oneDNN, and %.2f as "
          "XNNPACK\n",
          file, anneal_kernels ()->name, ours, onednn / ours, xnnpack / ours);
}

int
main (int argc, char **argv)
{
  MUST (dnnl_engine_create (&engine, dnnl_cpu, 0));
  MUST (dnnl_stream_create (&stream, engine, dnnl_stream_default_flags));
  MUST (xnn_initialize (NULL));
  for (int i = 1; i < argc; i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (GMappedFile) file
          = g_mapped_file_new (argv[i], FALSE, &error);
      g_autoptr (AnnealNetwork) network
          = file ? anneal_network_new (
                (const guint8 *)g_mapped_file_get_contents (file),
                g_mapped_file_get_length (file), &error)
                 : NULL;
      if (!network)
        {
          g_printerr ("%s\n", error->message);
          return 1;
        }
      time_network (argv[i], network);
    }
  return 0;
}
