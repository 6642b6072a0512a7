#include "core/network/built-in.h"
#include "core/network/graph.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <string.h>

#define MAGIC "ANNEALNN"
#define FORMAT_VERSION 1
#define CHECKSUM_BYTES 32
#define MOST_CHANNELS 1024
#define DEEPEST_LEVEL 6

typedef struct
{
  const guint8 *next, *end;
} Reader;

/* The next little-endian word.  Past the end, one that no field allows. */
static guint32
read_word (Reader *reader)
{
  guint32 word = G_MAXUINT32;
  if (reader->end - reader->next >= (gssize)sizeof word)
    {
      memcpy (&word, reader->next, sizeof word);
      reader->next += sizeof word;
    }
  return GUINT32_FROM_LE (word);
}

static gboolean
read_number (Reader *reader, int least, int most, int *number)
{
  const guint32 word = read_word (reader);
  *number = (int)MIN (word, (guint32)most);
  return word >= (guint32)least && word <= (guint32)most;
}

static float
float_of_bits (guint32 bits)
{
  float value;
  memcpy (&value, &bits, sizeof value);
  return value;
}

static void
read_scalings (Reader *reader, AnnealScaling *scalings, int count)
{
  for (int i = 0; i < count; i++)
    {
      scalings[i].gain = float_of_bits (read_word (reader));
      scalings[i].offset = float_of_bits (read_word (reader));
    }
}

/* IEEE 754 half precision.  It avoids denormals, which may be flushed. */
static float
read_half (Reader *reader)
{
  const guint32 half = reader->next[0] | reader->next[1] << 8,
                magnitude = half & 0x7fff;
  reader->next += 2;
  const float value = magnitude < 0x400
                          ? (float)magnitude * 0x1p-24f
                          : float_of_bits ((magnitude << 13) + (112 << 23));
  return half & 0x8000 ? -value : value;
}

static int
folded_channels (int planes)
{
  return anneal_round_up (4 * planes, ANNEAL_CHANNEL_GROUP);
}

static gboolean
read_node (Reader *reader, AnnealNode *nodes, int index)
{
  AnnealNode *node = &nodes[index];
  AnnealLayer *layer = &node->layer;
  int kind;
  if (!read_number (reader, 0, ANNEAL_LAYER_KINDS - 1, &kind)
      || !read_number (reader, FALSE, TRUE, &layer->rectified)
      || !read_number (reader, 0, index - 1, &node->source)
      || !read_number (reader, 0, index - 1, &node->addend)
      || !read_number (reader, 1, MOST_CHANNELS, &layer->outputs))
    return FALSE;
  const AnnealNode *source = &nodes[node->source],
                   *addend = node->addend ? &nodes[node->addend] : node;
  layer->kind = kind;
  layer->inputs = source->layer.outputs;
  node->level = source->level + (kind == ANNEAL_LAYER_DOWN)
                - (kind == ANNEAL_LAYER_UP);
  return layer->outputs % ANNEAL_CHANNEL_GROUP == 0 && node->level >= 0
         && node->level <= DEEPEST_LEVEL && addend->level == node->level
         && addend->layer.outputs == layer->outputs;
}

/* With its biases. */
static gsize
count_weights (const AnnealLayer *layer)
{
  return (gsize)layer->outputs
         * (anneal_layer_taps (layer->kind) * layer->inputs + 1);
}

static gboolean
read_layers (Reader *reader, AnnealNetwork *network)
{
  if (!read_number (reader, 1, ANNEAL_MAX_PLANES, &network->inputs)
      || !read_number (reader, 1, ANNEAL_MAX_PLANES, &network->outputs)
      || !read_number (reader, 1, ANNEAL_MAX_LAYERS, &network->layers))
    return FALSE;
  read_scalings (reader, network->input_scaling, network->inputs);
  read_scalings (reader, network->output_scaling, network->outputs);
  network->nodes[0].layer.outputs = folded_channels (network->inputs);
  guint64 weights = 0;
  for (int i = 1; i <= network->layers; i++)
    {
      if (!read_node (reader, network->nodes, i))
        return FALSE;
      weights += count_weights (&network->nodes[i].layer);
    }
  const AnnealNode *last = &network->nodes[network->layers];
  return last->level == 0
         && last->layer.outputs == folded_channels (network->outputs)
         && (guint64)(reader->end - reader->next) == 2 * weights;
}

static gboolean
read_weights (Reader *reader, AnnealNetwork *network, GError **error)
{
  gsize floats = 0;
  for (int i = 1; i <= network->layers; i++)
    floats += count_weights (&network->nodes[i].layer)
              + anneal_layer_packed_floats (&network->nodes[i].layer);
  if (!anneal_buffer_reserve (&network->weights, sizeof (float) * floats,
                              error))
    return FALSE;
  float *next = (float *)network->weights.data;
  for (int i = 1; i <= network->layers; i++)
    {
      AnnealLayer *layer = &network->nodes[i].layer;
      layer->weights = next;
      for (gsize left = count_weights (layer); left > 0; left--)
        *next++ = read_half (reader);
      layer->biases = next - layer->outputs;
      layer->packed = next;
      anneal_layer_pack (layer, next);
      next += anneal_layer_packed_floats (layer);
    }
  return TRUE;
}

static gboolean
has_its_checksum (const guint8 *file, gsize size)
{
  guint8 digest[CHECKSUM_BYTES];
  gsize length = sizeof digest;
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_checksum_update (checksum, file, (gssize)(size - length));
  g_checksum_get_digest (checksum, digest, &length);
  return memcmp (digest, file + size - length, length) == 0;
}

static gboolean
read_network (AnnealNetwork *network, const guint8 *file, gsize size,
              GError **error)
{
  const gsize start = strlen (MAGIC);
  if (size < start + CHECKSUM_BYTES || memcmp (file, MAGIC, start) != 0
      || !has_its_checksum (file, size))
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("a network's weights are damaged: install Anneal "
                           "again"));
  Reader reader = { file + start, file + size - CHECKSUM_BYTES };
  if (read_word (&reader) != FORMAT_VERSION || !read_layers (&reader, network))
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("a network's weights are in a form that this "
                           "version of Anneal cannot run"));
  return read_weights (&reader, network, error);
}

AnnealNetwork *
anneal_network_new (const guint8 *file, gsize size, GError **error)
{
  g_autoptr (AnnealNetwork) network = g_new0 (AnnealNetwork, 1);
  return read_network (network, file, size, error) ? g_steal_pointer (&network)
                                                   : NULL;
}

void
anneal_network_free (AnnealNetwork *network)
{
  if (network)
    anneal_buffer_clear (&network->weights);
  g_free (network);
}

const AnnealNetwork *
anneal_network_built_in (AnnealBuiltInNetwork *built_in, GError **error)
{
  AnnealNetwork *network = g_atomic_pointer_get (&built_in->network);
  if (network)
    return network;
  network = anneal_network_new (built_in->file, built_in->size, error);
  if (!network
      || g_atomic_pointer_compare_and_exchange (&built_in->network, NULL,
                                                network))
    return network;
  /* Another thread was quicker. */
  anneal_network_free (network);
  return g_atomic_pointer_get (&built_in->network);
}
