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
anneal_format_allows_missing (AnnealFormat format)
{
  return format.alpha || format.type == ANNEAL_FLOAT;
}

gboolean
anneal_pixel_is_missing (const AnnealImage *image, AnnealFormat format, int x,
                         int y)
{
  for (int c = 0; c < format.colours; c++)
    if (!(fabsf (anneal_image_row (image, c, y)[x]) <= ANNEAL_MISSING_VALUE))
      return TRUE;
  return format.alpha
         && !(anneal_image_row (image, format.colours, y)[x]
              >= ANNEAL_MISSING_ALPHA);
}

gboolean
anneal_missing_any (const AnnealImage *image, AnnealFormat format)
{
  const AnnealKernels *kernels = anneal_kernels ();
  const AnnealImage colours = anneal_image_channels (image, 0, format.colours);
  const AnnealImage alpha = anneal_image_channels (image, format.colours, 1);
  return (format.type == ANNEAL_FLOAT
          && !kernels->all_within (&colours, -ANNEAL_MISSING_VALUE,
                                   ANNEAL_MISSING_VALUE))
         || (format.alpha
             && !kernels->all_within (&alpha, ANNEAL_MISSING_ALPHA, INFINITY));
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

/* Returns how many pixels are missing. */
static gsize
mark_missing (const Flood *flood, AnnealFormat format)
{
  const AnnealImage *image = flood->image;
  gsize count = 0;
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++)
      {
        const gboolean missing = anneal_pixel_is_missing (image, format, x, y);
        *state_at (flood, x, y) = missing ? UNKNOWN : KNOWN;
        count += missing;
        for (int c = 0; missing && c < format.colours; c++)
          anneal_image_row (image, c, y)[x] = 0.5f;
      }
  return count;
}

gboolean
anneal_missing_cover (const AnnealImage *image, AnnealFormat format, int depth,
                      AnnealBuffer *workspace, GError **error)
{
  /* Only as much of the queue is ever touched as there are missing pixels. */
  const gsize framed = (gsize)(image->width + 2) * (image->height + 2);
  if (!anneal_buffer_reserve (workspace, framed * (sizeof (AnnealPoint) + 1),
                              error))
    return FALSE;
  Flood flood = { image, format.colours,
                  workspace->data + framed * sizeof (AnnealPoint),
                  (AnnealPoint *)workspace->data, 0 };
  memset (flood.states, OUTSIDE, framed);
  if (mark_missing (&flood, format) == 0)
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
anneal_missing_put_back (const AnnealImage *original, AnnealFormat format,
                         const AnnealImage *result)
{
  for (int y = 0; y < original->height; y++)
    for (int x = 0; x < original->width; x++)
      if (anneal_pixel_is_missing (original, format, x, y))
        for (int c = 0; c < format.colours; c++)
          anneal_image_row (result, c, y)[x]
              = anneal_image_row (original, c, y)[x];
}

static float *
stashed_colours (const AnnealBuffer *stash, const AnnealImage *image)
{
  return (float *)stash->data
         + (gsize)image->width * image->height / sizeof (float) + 1;
}

gboolean
anneal_missing_stash (const AnnealImage *image, AnnealFormat format,
                      AnnealBuffer *stash, GError **error)
{
  gsize missing = 0;
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++)
      missing += anneal_pixel_is_missing (image, format, x, y);
  const gsize size = (gsize)image->width * image->height
                     + sizeof (float) * (1 + missing * format.colours);
  if (!anneal_memory_check (size + missing * sizeof (AnnealPoint), error)
      || !anneal_buffer_reserve (stash, size, error))
    return FALSE;
  guint8 *flag = stash->data;
  float *colour = stashed_colours (stash, image);
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++, flag++)
      {
        *flag = (guint8)anneal_pixel_is_missing (image, format, x, y);
        for (int c = 0; c < format.colours && *flag; c++)
          *colour++ = anneal_image_row (image, c, y)[x];
      }
  return TRUE;
}

void
anneal_missing_unstash (const AnnealBuffer *stash, AnnealFormat format,
                        const AnnealImage *result)
{
  const guint8 *flag = stash->data;
  const float *colour = stashed_colours (stash, result);
  for (int y = 0; y < result->height; y++)
    for (int x = 0; x < result->width; x++, flag++)
      for (int c = 0; c < format.colours && *flag; c++)
        anneal_image_row (result, c, y)[x] = *colour++;
}
