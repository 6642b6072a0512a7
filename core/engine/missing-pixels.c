#include "core/engine/missing-pixels.h"

#include "core/kernels/kernels.h"

#include <math.h>
#include <string.h>

enum
{
  KNOWN,
  UNKNOWN,
  QUEUED,
  OUTSIDE
};

gboolean
anneal_format_can_hide (AnnealFormat format)
{
  return format.alpha || format.type == ANNEAL_FLOAT;
}

gboolean
anneal_pixel_is_hidden (const AnnealImage *image, AnnealFormat format, int x,
                        int y)
{
  for (int c = 0; c < format.colours; c++)
    if (!(fabsf (anneal_image_row (image, c, y)[x]) <= ANNEAL_HIDDEN_VALUE))
      return TRUE;
  return format.alpha
         && !(anneal_image_row (image, format.colours, y)[x]
              >= ANNEAL_HIDDEN_ALPHA);
}

gboolean
anneal_hidden_any (const AnnealImage *image, AnnealFormat format)
{
  const AnnealKernels *kernels = anneal_kernels ();
  const AnnealImage colours = anneal_image_channels (image, 0, format.colours);
  const AnnealImage alpha = anneal_image_channels (image, format.colours, 1);
  return (format.type == ANNEAL_FLOAT
          && !kernels->all_within (&colours, -ANNEAL_HIDDEN_VALUE,
                                   ANNEAL_HIDDEN_VALUE))
         || (format.alpha
             && !kernels->all_within (&alpha, ANNEAL_HIDDEN_ALPHA, INFINITY));
}

typedef struct
{
  const AnnealImage *image;
  int colours;
  guint8 *states; /* With a frame of OUTSIDE around it. */
  AnnealPoint *queue;
  gsize queued;
} Flood;

static guint8 *
state_at (const Flood *flood, int x, int y)
{
  return flood->states + (gssize)(y + 1) * (flood->image->width + 2) + x + 1;
}

static void
queue_neighbours (Flood *flood, AnnealPoint centre)
{
  for (int y = centre.y - 1; y <= centre.y + 1; y++)
    for (int x = centre.x - 1; x <= centre.x + 1; x++)
      if (*state_at (flood, x, y) == UNKNOWN)
        {
          *state_at (flood, x, y) = QUEUED;
          flood->queue[flood->queued++] = (AnnealPoint){ x, y };
        }
}

static void
average_known_neighbours (const Flood *flood, AnnealPoint centre)
{
  double sums[ANNEAL_MAX_COLOURS] = { 0 };
  int count = 0;
  for (int y = centre.y - 1; y <= centre.y + 1; y++)
    for (int x = centre.x - 1; x <= centre.x + 1; x++)
      if (*state_at (flood, x, y) == KNOWN)
        {
          count++;
          for (int c = 0; c < flood->colours; c++)
            sums[c] += anneal_image_row (flood->image, c, y)[x];
        }
  for (int c = 0; c < flood->colours; c++)
    anneal_image_row (flood->image, c, centre.y)[centre.x]
        = (float)(sums[c] / count);
}

/* Returns how many pixels are hidden. */
static gsize
mark_hidden (const Flood *flood, AnnealFormat format)
{
  const AnnealImage *image = flood->image;
  gsize count = 0;
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++)
      {
        const gboolean hidden = anneal_pixel_is_hidden (image, format, x, y);
        *state_at (flood, x, y) = hidden ? UNKNOWN : KNOWN;
        count += hidden;
        for (int c = 0; hidden && c < format.colours; c++)
          anneal_image_row (image, c, y)[x] = 0.5f;
      }
  return count;
}

gboolean
anneal_hidden_cover (const AnnealImage *image, AnnealFormat format, int depth,
                     AnnealBlock *workspace, GError **error)
{
  /* Only as much of the queue is ever touched as there are hidden pixels. */
  const gsize framed = (gsize)(image->width + 2) * (image->height + 2);
  if (!anneal_block_reserve (workspace, framed * (sizeof (AnnealPoint) + 1),
                             error))
    return FALSE;
  Flood flood = { image, format.colours,
                  workspace->data + framed * sizeof (AnnealPoint),
                  (AnnealPoint *)workspace->data, 0 };
  memset (flood.states, OUTSIDE, framed);
  if (mark_hidden (&flood, format) == 0)
    return TRUE;

  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++)
      if (*state_at (&flood, x, y) == KNOWN)
        queue_neighbours (&flood, (AnnealPoint){ x, y });

  gsize start = 0;
  for (int ring = 0; ring < depth && start < flood.queued; ring++)
    {
      const gsize end = flood.queued;
      for (gsize i = start; i < end; i++)
        average_known_neighbours (&flood, flood.queue[i]);
      for (gsize i = start; i < end; i++)
        {
          *state_at (&flood, flood.queue[i].x, flood.queue[i].y) = KNOWN;
          queue_neighbours (&flood, flood.queue[i]);
        }
      start = end;
    }
  return TRUE;
}

void
anneal_hidden_put_back (const AnnealImage *original, AnnealFormat format,
                        const AnnealImage *result)
{
  for (int y = 0; y < original->height; y++)
    for (int x = 0; x < original->width; x++)
      if (anneal_pixel_is_hidden (original, format, x, y))
        for (int c = 0; c < format.colours; c++)
          anneal_image_row (result, c, y)[x]
              = anneal_image_row (original, c, y)[x];
}

static float *
stashed_colours (const AnnealBlock *stash, const AnnealImage *image)
{
  return (float *)stash->data
         + (gsize)image->width * image->height / sizeof (float) + 1;
}

gboolean
anneal_hidden_stash (const AnnealImage *image, AnnealFormat format,
                     AnnealBlock *stash, GError **error)
{
  gsize hidden = 0;
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++)
      hidden += anneal_pixel_is_hidden (image, format, x, y);
  const gsize size = (gsize)image->width * image->height
                     + sizeof (float) * (1 + hidden * format.colours);
  if (!anneal_memory_check (size + hidden * sizeof (AnnealPoint), error)
      || !anneal_block_reserve (stash, size, error))
    return FALSE;
  guint8 *flag = stash->data;
  float *colour = stashed_colours (stash, image);
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++, flag++)
      {
        *flag = (guint8)anneal_pixel_is_hidden (image, format, x, y);
        for (int c = 0; c < format.colours && *flag; c++)
          *colour++ = anneal_image_row (image, c, y)[x];
      }
  return TRUE;
}

void
anneal_hidden_unstash (const AnnealBlock *stash, AnnealFormat format,
                       const AnnealImage *result)
{
  const guint8 *flag = stash->data;
  const float *colour = stashed_colours (stash, result);
  for (int y = 0; y < result->height; y++)
    for (int x = 0; x < result->width; x++, flag++)
      for (int c = 0; c < format.colours && *flag; c++)
        anneal_image_row (result, c, y)[x] = *colour++;
}
