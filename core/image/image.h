/* Planar float images: what filters and kernels work on. */
#pragma once

#include "core/base/memory.h"
#include "core/image/rect.h"

/* Values run from 0 (black) to 1 (white); users give thresholds in levels. */
#define ANNEAL_LEVELS 255.0

#define ANNEAL_MAX_COLOURS 3

/* Floats in the widest vector.  Rows start on such a boundary, and have this
   many spare floats before them and after their last, rounded-up vector, so
   that kernels need no scalar tails. */
#define ANNEAL_PAD 16

/* A view: it does not own its samples, and is passed around by value. */
typedef struct
{
  float *data;
  int width, height, channels;
  gssize stride;       /* Floats from one row to the next. */
  gssize plane_stride; /* Floats from one channel to the next. */
} AnnealImage;

static inline float *
anneal_image_row (const AnnealImage *image, int channel, int y)
{
  return image->data + channel * image->plane_stride + y * image->stride;
}

/* Row Y, or the nearest one inside the image. */
static inline float *
anneal_image_nearest_row (const AnnealImage *image, int channel, int y)
{
  return anneal_image_row (image, channel, CLAMP (y, 0, image->height - 1));
}

/* The sample at X, Y, with the borders replicated. */
static inline float
anneal_image_sample (const AnnealImage *image, int channel, int x, int y)
{
  return anneal_image_nearest_row (image, channel,
                                   y)[CLAMP (x, 0, image->width - 1)];
}

static inline AnnealRect
anneal_image_bounds (const AnnealImage *image)
{
  return (AnnealRect){ 0, 0, image->width, image->height };
}

/* Repeats the first and last sample of ROW for DEPTH <= ANNEAL_PAD more. */
static inline void
anneal_row_pad (float *row, int width, int depth)
{
  for (int i = 1; i <= depth; i++)
    {
      row[-i] = row[0];
      row[width - 1 + i] = row[width - 1];
    }
}

gsize anneal_image_bytes (int width, int height, int channels);

/* Lays an image out in MEMORY, which is aligned and anneal_image_bytes long.
 */
AnnealImage anneal_image_place (gpointer memory, int width, int height,
                                int channels);

/* Lays an image out in MEMORY, which grows to hold it. */
gboolean anneal_image_reserve (AnnealImage *image, AnnealBuffer *memory,
                               int width, int height, int channels,
                               GError **error);

/* COUNT channels of IMAGE, from FIRST on. */
AnnealImage anneal_image_channels (const AnnealImage *image, int first,
                                   int count);

/* The part of IMAGE inside RECT.  Kernels must not write to it: its padding
   is the rest of IMAGE. */
AnnealImage anneal_image_crop (const AnnealImage *image, AnnealRect rect);

void anneal_image_copy (const AnnealImage *from, const AnnealImage *to);
void anneal_image_fill (const AnnealImage *image, float value);
void anneal_image_pad (const AnnealImage *image, int depth);
void anneal_image_swap (AnnealImage *a, AnnealImage *b);
