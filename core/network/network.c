/* Each layer computes only what the layers after it need of it, so a margin
   costs less and less on the way to the output. */
#include "core/network/graph.h"

#include "core/kernels/kernels.h"

#include <string.h>

/* One node in one run. */
typedef struct
{
  AnnealFeatures features;
  AnnealRect needed;
  int last_reader;
  int room; /* Where its features are.  Nodes take turns in a room. */
} Result;

static AnnealRect
bounds_of (const AnnealFeatures *features)
{
  return (AnnealRect){ 0, 0, features->width, features->height };
}

static AnnealRect
computed_part (const Result *result)
{
  return anneal_rect_snap (result->needed, ANNEAL_SQUARE);
}

static AnnealRect
halve (AnnealRect rect)
{
  rect = anneal_rect_snap (rect, 2);
  return (AnnealRect){ rect.x / 2, rect.y / 2, rect.width / 2,
                       rect.height / 2 };
}

static AnnealRect
needed_of_source (AnnealLayerKind kind, const Result *result)
{
  const AnnealRect part = computed_part (result);
  switch (kind)
    {
    case ANNEAL_LAYER_WINDOW:
      return anneal_rect_grow (result->needed, 1,
                               bounds_of (&result->features));
    case ANNEAL_LAYER_DOWN:
      return (AnnealRect){ 2 * part.x, 2 * part.y, 2 * part.width,
                           2 * part.height };
    case ANNEAL_LAYER_UP:
      return halve (result->needed);
    default:
      return result->needed;
    }
}

static void
need (Result *result, AnnealRect rect, int reader)
{
  result->needed = anneal_rect_join (result->needed, rect);
  result->last_reader = MAX (result->last_reader, reader);
}

static void
find_needs (const AnnealNetwork *network, const AnnealImage *image,
            AnnealRect part, Result *results)
{
  const int unit = anneal_network_grid (network);
  need (&results[network->layers], halve (part), G_MAXINT);
  for (int i = network->layers; i >= 0; i--)
    {
      const AnnealNode *node = &network->nodes[i];
      results[i].features = (AnnealFeatures){
        NULL, anneal_round_up (image->width, unit) / 2 >> node->level,
        anneal_round_up (image->height, unit) / 2 >> node->level,
        node->layer.outputs
      };
      if (i > 0)
        need (&results[node->source],
              needed_of_source (node->layer.kind, &results[i]), i);
      if (node->addend)
        need (&results[node->addend], results[i].needed, i);
    }
}

static gsize
count_floats (const AnnealFeatures *features)
{
  return (gsize)features->width * features->height * features->channels;
}

/* A result overwrites its addend if that is needed no more; otherwise it takes
   the smallest free room that holds it, or a new one. */
static int
choose_room (const AnnealNetwork *network, const Result *results, int index,
             const int *tenants)
{
  const AnnealNode *node = &network->nodes[index];
  if (node->addend && node->addend != node->source
      && results[node->addend].last_reader == index)
    return results[node->addend].room;
  int best = -1;
  for (int room = 0; room < index; room++)
    {
      const gsize size = count_floats (&results[room].features);
      if (results[room].room == room
          && results[tenants[room]].last_reader < index
          && size >= count_floats (&results[index].features)
          && (best < 0 || size < count_floats (&results[best].features)))
        best = room;
    }
  return best < 0 ? index : best;
}

/* A room has the number and the size of the first result in it.  Returns the
   kernel's scratch memory, or NULL. */
static float *
take_memory (const AnnealNetwork *network, Result *results, AnnealArena *arena,
             GError **error)
{
  int tenants[ANNEAL_MAX_LAYERS + 1], widest = 0;
  gsize starts[ANNEAL_MAX_LAYERS + 1], floats = 0;
  for (int i = 0; i <= network->layers; i++)
    {
      const int room = choose_room (network, results, i, tenants);
      results[i].room = room;
      tenants[room] = i;
      starts[i] = room == i ? floats : starts[room];
      floats += room == i ? count_floats (&results[i].features) : 0;
      widest = MAX (widest, results[i].features.channels);
    }
  float *memory = anneal_arena_take_bulk (
      arena, sizeof (float) * (floats + anneal_layer_scratch_floats (widest)),
      error);
  for (int i = 0; memory && i <= network->layers; i++)
    results[i].features.data = memory + starts[i];
  return memory ? memory + floats : NULL;
}

/* A square of a 3×3 layer reads one pixel beyond what was computed.  That
   changes no needed result but by rounding, as long as it is a number. */
static void
clear_ring (const AnnealFeatures *features, AnnealRect part)
{
  const AnnealRect ring = anneal_rect_grow (part, 1, bounds_of (features));
  const gsize pixel = sizeof (float) * features->channels;
  for (int y = ring.y; y < anneal_rect_bottom (ring); y++)
    if (y < part.y || y >= anneal_rect_bottom (part))
      memset (anneal_features_at (features, ring.x, y), 0, pixel * ring.width);
    else
      {
        memset (anneal_features_at (features, ring.x, y), 0,
                pixel * (part.x - ring.x));
        memset (anneal_features_at (features, anneal_rect_right (part), y), 0,
                pixel * (anneal_rect_right (ring) - anneal_rect_right (part)));
      }
}

/* Pixel (2x + i, 2y + j) of plane p is channel 4p + 2j + i of pixel (x, y).
   This moves one pair of channels along a row. */
static void
fold_pairs (const float *row, int width, AnnealRect part, float *to,
            gssize channels)
{
  const int inside = CLAMP (width / 2, part.x, anneal_rect_right (part));
  for (gssize x = part.x; x < inside; x++)
    memcpy (to + x * channels, row + 2 * x, 2 * sizeof (float));
  for (int x = 2 * inside; x < 2 * anneal_rect_right (part); x++)
    to[x / 2 * channels + x % 2] = row[anneal_mirror (x, width)];
}

static void
scale_group (float *restrict values, const float *restrict gains,
             const float *restrict offsets)
{
  for (int c = 0; c < ANNEAL_CHANNEL_GROUP; c++)
    {
      const float positive = values[c] > 0 ? values[c] : 0;
      values[c] = (positive < 1 ? positive : 1) * gains[c] + offsets[c];
    }
}

static void
fold (const AnnealNetwork *network, const AnnealImage *inputs,
      const AnnealFeatures *to, AnnealRect part)
{
  float gains[4 * ANNEAL_MAX_PLANES] = { 0 },
                  offsets[4 * ANNEAL_MAX_PLANES] = { 0 };
  for (int c = 0; c < 4 * network->inputs; c++)
    {
      gains[c] = network->input_scaling[c / 4].gain;
      offsets[c] = network->input_scaling[c / 4].offset;
    }
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      memset (anneal_features_at (to, part.x, y), 0,
              sizeof (float) * part.width * to->channels);
      for (int pair = 0; pair < 2 * network->inputs; pair++)
        fold_pairs (anneal_image_row (
                        &inputs[pair / 2], 0,
                        anneal_mirror (2 * y + pair % 2, inputs->height)),
                    inputs->width, part,
                    anneal_features_at (to, 0, y) + (gssize)2 * pair,
                    to->channels);
      for (int x = part.x; x < anneal_rect_right (part); x++)
        for (int c = 0; c < to->channels; c += ANNEAL_CHANNEL_GROUP)
          scale_group (anneal_features_at (to, x, y) + c, gains + c,
                       offsets + c);
    }
}

static void
unfold_pairs (const float *restrict from, gssize channels, AnnealRect part,
              AnnealScaling scaling, float *restrict row)
{
  const int right = anneal_rect_right (part);
  for (gssize x = (part.x + 1) / 2; x < right / 2; x++)
    for (int i = 0; i < 2; i++)
      row[2 * x + i - part.x]
          = from[x * channels + i] * scaling.gain + scaling.offset;
  if (part.x % 2)
    row[0] = from[part.x / 2 * channels + 1] * scaling.gain + scaling.offset;
  if (right % 2)
    row[part.width - 1]
        = from[right / 2 * channels] * scaling.gain + scaling.offset;
}

static void
unfold (const AnnealNetwork *network, const AnnealFeatures *from,
        AnnealRect part, const AnnealImage *outputs)
{
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int plane = 0; plane < network->outputs; plane++)
      {
        const AnnealScaling scaling = network->output_scaling[plane];
        const float *channels = anneal_features_at (from, 0, y / 2)
                                + (gssize)(4 * plane + y % 2 * 2);
        float *row = anneal_image_row (outputs, plane, y - part.y);
        unfold_pairs (channels, from->channels, part, scaling, row);
      }
}

gboolean
anneal_network_run (const AnnealNetwork *network, const AnnealImage *inputs,
                    AnnealRect part, const AnnealImage *outputs,
                    AnnealArena *arena, AnnealTask *task, GError **error)
{
  g_autofree Result *results = g_new0 (Result, network->layers + 1);
  find_needs (network, inputs, part, results);
  float *scratch = take_memory (network, results, arena, error);
  if (!scratch)
    return FALSE;
  for (int i = 0; i <= network->layers && !anneal_task_is_cancelled (task);
       i++)
    {
      const AnnealNode *node = &network->nodes[i];
      const AnnealFeatures *to = &results[i].features;
      const AnnealRect computed = computed_part (&results[i]);
      if (i == 0)
        fold (network, inputs, to, computed);
      else
        anneal_kernels ()->layer (
            &node->layer, &results[node->source].features,
            node->addend ? &results[node->addend].features : NULL, to,
            computed, scratch);
      clear_ring (to, computed);
    }
  unfold (network, &results[network->layers].features, part, outputs);
  return TRUE;
}

int
anneal_network_inputs (const AnnealNetwork *network)
{
  return network->inputs;
}

int
anneal_network_outputs (const AnnealNetwork *network)
{
  return network->outputs;
}

/* Its coarsest level must be whole squares. */
int
anneal_network_grid (const AnnealNetwork *network)
{
  int grid = 2 * ANNEAL_SQUARE;
  for (int i = 0; i <= network->layers; i++)
    grid = MAX (grid, 2 * ANNEAL_SQUARE << network->nodes[i].level);
  return grid;
}
