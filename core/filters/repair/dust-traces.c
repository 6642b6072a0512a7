#include "core/filters/repair/dust-traces.h"

#include "core/filters/repair/dust-ink.h"
#include "core/kernels/kernels.h"
#include "core/network/built-in.h"

#include <math.h>

extern AnnealBuiltInNetwork anneal_dust_network;

/* The network's planes, as tools/training/dust.py trains them. */
enum
{
  DAMAGED,
  LONG,
  CHANGE,
  PLANES = CHANGE + ANNEAL_MAX_COLOURS
};

/* Below this logit, no sensitivity and no stroke takes a pixel for damage. */
#define LEAST_LOGIT (-1.0f)

/* Sharpening and compression leave a halo of the other tone round a mark. */
#define HALO 2
#define BEYOND_HALO (HALO * HALO + 2)

#define CLUTTER_RADIUS 15
#define CLUTTER_STEP 3
#define CLUTTER_SAMPLES (2 * CLUTTER_RADIUS / CLUTTER_STEP + 1)

/* More suspects than one pixel in this many are a texture, and only the
   likeliest are kept.  That bounds the memory. */
#define FEWEST_PIXELS_A_SUSPECT 12

typedef struct
{
  AnnealImage image; /* Cropped to the planes. */
  AnnealImage planes, distances;
} Verdicts;

/* Most rows hold nothing, and a kernel sees that sooner than a loop. */
static gboolean
row_is_within (const AnnealImage *planes, int y, float low, float high)
{
  const AnnealImage plane
      = anneal_image_channels (planes, 0, 1),
      row = anneal_image_crop (&plane, (AnnealRect){ 0, y, plane.width, 1 });
  return anneal_kernels ()->all_within (&row, low, high);
}

static float
choose_least_logit (const AnnealImage *logits)
{
  const int most
      = MAX (logits->width * logits->height / FEWEST_PIXELS_A_SUSPECT, 4096);
  for (int rise = 0;; rise++)
    {
      const float least = LEAST_LOGIT + (float)rise;
      int count = 0;
      for (int y = 0; y < logits->height; y++)
        {
          if (row_is_within (logits, y, -INFINITY, least))
            continue;
          const float *row = anneal_image_row (logits, DAMAGED, y);
          for (int x = 0; x < logits->width; x++)
            count += row[x] > least;
        }
      if (count <= most)
        return least;
    }
}

static void
spread_halo (const AnnealImage *distances, int x, int y)
{
  for (int v = MAX (y - HALO, 0); v <= MIN (y + HALO, distances->height - 1);
       v++)
    {
      float *row = anneal_image_row (distances, 0, v);
      for (int u = MAX (x - HALO, 0);
           u <= MIN (x + HALO, distances->width - 1); u++)
        row[u] = MIN (row[u], (float)((u - x) * (u - x) + (v - y) * (v - y)));
    }
}

static void
find_distances (const Verdicts *verdicts)
{
  const float least = choose_least_logit (&verdicts->planes);
  anneal_image_fill (&verdicts->distances, BEYOND_HALO);
  for (int y = 0; y < verdicts->planes.height; y++)
    {
      if (row_is_within (&verdicts->planes, y, -INFINITY, least))
        continue;
      const float *row = anneal_image_row (&verdicts->planes, DAMAGED, y);
      for (int x = 0; x < verdicts->planes.width; x++)
        if (row[x] > least)
          spread_halo (&verdicts->distances, x, y);
    }
}

static int
count_damaged (const AnnealImage *planes, int x, int y, AnnealPoint step)
{
  int count = 0;
  for (x += step.x, y += step.y;
       count < 64
       && anneal_rect_contains (anneal_image_bounds (planes),
                                (AnnealRect){ x, y, 1, 1 })
       && anneal_image_row (planes, DAMAGED, y)[x] > LEAST_LOGIT;
       x += step.x, y += step.y)
    count++;
  return count;
}

static guint8
measure_thickness (const AnnealImage *planes, int x, int y)
{
  static const AnnealPoint steps[]
      = { { 1, 0 }, { 0, 1 }, { 1, 1 }, { 1, -1 } };
  float least = G_MAXUINT8;
  for (const AnnealPoint *step = steps; step < steps + G_N_ELEMENTS (steps);
       step++)
    {
      const int count = 1 + count_damaged (planes, x, y, *step)
                        + count_damaged (planes, x, y,
                                         (AnnealPoint){ -step->x, -step->y });
      least = fminf (least,
                     (float)count * (step->x && step->y ? (float)G_SQRT2 : 1));
    }
  return (guint8)lrintf (least);
}

/* From the green around X, Y, where that is not suspect.  The mean deviation
   is little moved by a few specks that were missed. */
static void
measure_ground (const Verdicts *verdicts, int x, int y, AnnealTrace *trace)
{
  const AnnealRect around
      = anneal_rect_grow ((AnnealRect){ x, y, 1, 1 }, CLUTTER_RADIUS,
                          anneal_image_bounds (&verdicts->planes));
  float greens[CLUTTER_SAMPLES * CLUTTER_SAMPLES], mean = 0, deviation = 0;
  int count = 0;
  for (int v = around.y; v < anneal_rect_bottom (around); v += CLUTTER_STEP)
    for (int u = around.x; u < anneal_rect_right (around); u += CLUTTER_STEP)
      if (anneal_image_row (&verdicts->distances, 0, v)[u] == BEYOND_HALO)
        mean += greens[count++] = anneal_image_row (
            &verdicts->image, verdicts->image.channels / 2, v)[u];
  mean /= (float)MAX (count, 1);
  for (int i = 0; i < count; i++)
    deviation += fabsf (greens[i] - mean) / (float)count;
  trace->ground = (guint8)lrint (ANNEAL_LEVELS * mean);
  /* For a normal distribution, that is √(2/π) of the standard deviation. */
  trace->clutter = (guint8)lrint (ANNEAL_LEVELS * sqrt (G_PI / 2) * deviation);
}

static gint8
store_logit (float logit)
{
  return (gint8)lrintf (CLAMP (logit * ANNEAL_TRACE_LOGIT, -127, 127));
}

static AnnealTrace
read_trace (const Verdicts *verdicts, int x, int y)
{
  const AnnealImage *planes = &verdicts->planes;
  const float logit = anneal_image_row (planes, DAMAGED, y)[x];
  AnnealTrace trace = {
    .logit = store_logit (logit),
    .distance = (guint8)anneal_image_row (&verdicts->distances, 0, y)[x],
    .long_logit = store_logit (anneal_image_row (planes, LONG, y)[x]),
  };
  if (trace.distance == 0)
    {
      trace.thickness = measure_thickness (planes, x, y);
      measure_ground (verdicts, x, y, &trace);
      const AnnealImage green = anneal_image_channels (
          &verdicts->image, verdicts->image.channels / 2, 1);
      trace.among_ink = anneal_is_among_ink (
          &green, x, y, anneal_image_row (planes, CHANGE + 1, y)[x]);
    }
  for (int c = 0; c < ANNEAL_MAX_COLOURS; c++)
    {
      const float change = anneal_image_row (planes, CHANGE + c, y)[x];
      trace.change[c]
          = (gint16)lrintf (CLAMP (change, -1, 1) * ANNEAL_TRACE_CHANGE);
    }
  return trace;
}

static void
gather (const Verdicts *verdicts, AnnealRect part, AnnealTraces *traces)
{
  GArray *found = g_array_new (FALSE, FALSE, sizeof (AnnealTrace));
  traces->height = part.height;
  traces->rows = g_new0 (guint32, part.height + 1);
  for (int y = 0; y < part.height; y++)
    {
      const float *distances
          = anneal_image_row (&verdicts->distances, 0, part.y + y) + part.x;
      const gboolean is_clear = row_is_within (
          &verdicts->distances, part.y + y, BEYOND_HALO, INFINITY);
      for (int x = 0; x < part.width && !is_clear; x++)
        if (distances[x] < BEYOND_HALO)
          {
            AnnealTrace trace = read_trace (verdicts, part.x + x, part.y + y);
            trace.x = x;
            g_array_append_val (found, trace);
          }
      traces->rows[y + 1] = found->len;
    }
  traces->traces = (AnnealTrace *)g_array_free (found, FALSE);
}

gboolean
anneal_traces_find (const AnnealImage *image, AnnealRect part,
                    AnnealTraces *traces, AnnealArena *arena, AnnealTask *task,
                    GError **error)
{
  const AnnealNetwork *network
      = anneal_network_built_in (&anneal_dust_network, error);
  const AnnealRect judged
      = anneal_rect_grow (part, HALO, anneal_image_bounds (image));
  AnnealImage inputs[ANNEAL_MAX_COLOURS];
  for (int c = 0; c < ANNEAL_MAX_COLOURS; c++)
    inputs[c] = anneal_image_channels (image, c % image->channels, 1);
  Verdicts verdicts = { .image = anneal_image_crop (image, judged) };
  if (!network
      || !anneal_arena_take_image (arena, &verdicts.planes, judged.width,
                                   judged.height, PLANES, error)
      || !anneal_arena_take_image (arena, &verdicts.distances, judged.width,
                                   judged.height, 1, error)
      || !anneal_network_run (network, inputs, judged, &verdicts.planes, arena,
                              task, error)
      || !anneal_task_check (task, error))
    return FALSE;
  find_distances (&verdicts);
  gather (&verdicts, anneal_rect_within (part, judged), traces);
  return TRUE;
}

const AnnealTrace *
anneal_traces_seek (const AnnealTraces *traces, int x, int y)
{
  guint32 low = traces->rows[y], high = traces->rows[y + 1];
  while (low < high)
    {
      const guint32 middle = low + (high - low) / 2;
      if (traces->traces[middle].x < x)
        low = middle + 1;
      else
        high = middle;
    }
  return traces->traces + low;
}

void
anneal_traces_clear (AnnealTraces *traces)
{
  g_clear_pointer (&traces->rows, g_free);
  g_clear_pointer (&traces->traces, g_free);
}
