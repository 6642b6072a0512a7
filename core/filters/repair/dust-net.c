/* A U-Net at a half, a quarter and an eighth of the picture's size. */
#include "core/filters/repair/dust-net.h"

#include "core/kernels/kernels.h"
#include "core/transform/opponent.h"

#define DEPTH 3
#define FIXED_POINT 4096

/* 16-bit integers, low byte first. */
static const guint8 stored_weights[] = {
#include "core/filters/repair/dust-net.inc"
};

/* At each depth: the channels, and the 3×3 layers on the way down. */
static const int widths[DEPTH] = { 16, 24, 32 }, repeats[DEPTH] = { 1, 2, 3 };

static gpointer
unpack_weights (gpointer unused G_GNUC_UNUSED)
{
  static float weights[sizeof stored_weights / 2];
  for (gsize i = 0; i < G_N_ELEMENTS (weights); i++)
    weights[i] = (float)(gint16)(stored_weights[2 * i]
                                 | stored_weights[2 * i + 1] << 8)
                 / FIXED_POINT;
  return weights;
}

typedef struct
{
  const float *weights; /* Of the next layer. */
  AnnealTask *task;
  AnnealImage planes[DEPTH];
  gpointer spare; /* As large as the largest of them, or of their folds. */
} Net;

static void
apply (Net *net, const AnnealImage *from, int side, gboolean rectified,
       const AnnealImage *to)
{
  const AnnealLayerWeights layer = { side, rectified, net->weights };
  net->weights += to->channels * (1 + from->channels * side * side);
  if (side > 1)
    anneal_image_pad (from, 1);
  if (!anneal_task_is_cancelled (net->task))
    anneal_kernels ()->convolve (from, &layer, to);
}

static AnnealImage
spare_like (const Net *net, int depth, int channels)
{
  return anneal_image_place (net->spare, net->planes[depth].width,
                             net->planes[depth].height, channels);
}

/* A 3×3 layer.  Its input's memory becomes the spare. */
static void
refine (Net *net, int depth)
{
  AnnealImage result = spare_like (net, depth, widths[depth]);
  apply (net, &net->planes[depth], 3, TRUE, &result);
  net->spare = net->planes[depth].data - ANNEAL_PAD;
  net->planes[depth] = result;
}

static void
descend (Net *net, const AnnealImage *fine, int depth)
{
  const AnnealImage folded = spare_like (net, depth, 4 * fine->channels);
  anneal_kernels ()->fold (fine, &folded);
  apply (net, &folded, depth == 0 ? 3 : 1, TRUE, &net->planes[depth]);
  for (int i = 0; i < repeats[depth]; i++)
    refine (net, depth);
}

static void
ascend (Net *net, int depth, gboolean merge, const AnnealImage *fine)
{
  const AnnealImage folded = spare_like (net, depth, 4 * fine->channels);
  apply (net, &net->planes[depth], 1, FALSE, &folded);
  anneal_kernels ()->unfold (&folded, merge, fine);
}

/* Opponent colours of 2 RGB − 1, with the last row and column repeated. */
static void
write_inputs (const AnnealImage *image, const AnnealImage *inputs)
{
  for (int c = 0; c < inputs->channels; c++)
    for (int y = 0; y < inputs->height; y++)
      {
        const float *from
            = anneal_image_nearest_row (image, c % image->channels, y);
        float *to = anneal_image_row (inputs, c, y);
        for (int x = 0; x < image->width; x++)
          to[x] = 2 * from[x] - 1;
        for (int x = image->width; x < inputs->width; x++)
          to[x] = to[x - 1];
      }
  anneal_to_opponent (inputs);
}

gboolean
anneal_dust_net_run (const AnnealImage *image, AnnealImage *verdicts,
                     AnnealArena *arena, AnnealTask *task, GError **error)
{
  static GOnce unpacked = G_ONCE_INIT;
  const int width = anneal_round_up (image->width, 1 << DEPTH),
            height = anneal_round_up (image->height, 1 << DEPTH);
  if (!anneal_arena_take_image (arena, verdicts, width, height,
                                ANNEAL_VERDICTS, error))
    return FALSE;
  const int used = arena->used;
  gsize size = anneal_image_bytes (width / 2, height / 2, widths[0]);
  for (int depth = 1; depth < DEPTH; depth++)
    size = MAX (size,
                anneal_image_bytes (width / 2 >> depth, height / 2 >> depth,
                                    4 * widths[depth - 1]));
  guint8 *memory = anneal_arena_take (arena, (DEPTH + 1) * size, error);
  if (!memory)
    return FALSE;
  Net net = { .weights = g_once (&unpacked, unpack_weights, NULL),
              .task = task,
              .spare = memory + DEPTH * size };
  for (int depth = 0; depth < DEPTH; depth++)
    net.planes[depth]
        = anneal_image_place (memory + depth * size, width / 2 >> depth,
                              height / 2 >> depth, widths[depth]);

  write_inputs (image, verdicts);
  for (int depth = 0; depth < DEPTH; depth++)
    descend (&net, depth == 0 ? verdicts : &net.planes[depth - 1], depth);
  for (int depth = DEPTH - 1; depth > 0; depth--)
    {
      ascend (&net, depth, TRUE, &net.planes[depth - 1]);
      refine (&net, depth - 1);
    }
  ascend (&net, 0, FALSE, verdicts);
  *verdicts = anneal_image_crop (verdicts, anneal_image_bounds (image));
  arena->used = used;
  return TRUE;
}
