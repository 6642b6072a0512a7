#include "core/image/image.h"

#include <string.h>

static gssize
row_floats (int width)
{
  /* An odd number of cache lines, or a column would crowd into a few sets. */
  return (gssize)((anneal_divide_up (width, ANNEAL_PAD) + 2) | 1) * ANNEAL_PAD;
}

static gssize
plane_floats (int width, int height)
{
  return row_floats (width) * (height | 1);
}

gsize
anneal_image_bytes (int width, int height, int channels)
{
  /* Kernels may read, but not use, a little beyond the last row. */
  return sizeof (float)
         * (plane_floats (width, height) * channels + 2 * ANNEAL_PAD);
}

AnnealImage
anneal_image_place (gpointer memory, int width, int height, int channels)
{
  return (AnnealImage){
    (float *)memory + ANNEAL_PAD, width, height, channels, row_floats (width),
    plane_floats (width, height)
  };
}

gboolean
anneal_image_reserve (AnnealImage *image, AnnealBuffer *memory, int width,
                      int height, int channels, GError **error)
{
  if (!anneal_buffer_reserve (
          memory, anneal_image_bytes (width, height, channels), error))
    return FALSE;
  *image = anneal_image_place (memory->data, width, height, channels);
  return TRUE;
}

AnnealImage
anneal_image_channels (const AnnealImage *image, int first, int count)
{
  AnnealImage part = *image;
  part.data = anneal_image_row (image, first, 0);
  part.channels = count;
  return part;
}

AnnealImage
anneal_image_crop (const AnnealImage *image, AnnealRect rect)
{
  AnnealImage part = *image;
  part.data = anneal_image_row (image, 0, rect.y) + rect.x;
  part.width = rect.width;
  part.height = rect.height;
  return part;
}

/* A tile's rows end before the processor has learnt to look ahead in them. */
#define SHORT_ROW 1024
#define LOOK_AHEAD 3

void
anneal_image_copy (const AnnealImage *from, const AnnealImage *to)
{
  for (int c = 0; c < from->channels; c++)
    for (int y = 0; y < from->height; y++)
      {
        if (from->width < SHORT_ROW && y + LOOK_AHEAD < from->height)
          for (int x = 0; x < from->width; x += ANNEAL_PAD)
            {
              __builtin_prefetch (anneal_image_row (from, c, y + LOOK_AHEAD)
                                  + x);
              __builtin_prefetch (anneal_image_row (to, c, y + LOOK_AHEAD) + x,
                                  1);
            }
        memcpy (anneal_image_row (to, c, y), anneal_image_row (from, c, y),
                from->width * sizeof (float));
      }
}

void
anneal_image_fill (const AnnealImage *image, float value)
{
  for (int c = 0; c < image->channels; c++)
    for (int y = 0; y < image->height; y++)
      {
        float *row = anneal_image_row (image, c, y);
        for (int x = 0; x < image->width; x++)
          row[x] = value;
      }
}

void
anneal_image_pad (const AnnealImage *image, int depth)
{
  for (int c = 0; c < image->channels; c++)
    for (int y = 0; y < image->height; y++)
      anneal_row_pad (anneal_image_row (image, c, y), image->width, depth);
}

void
anneal_image_swap (AnnealImage *a, AnnealImage *b)
{
  const AnnealImage held = *a;
  *a = *b;
  *b = held;
}
