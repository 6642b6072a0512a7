/* Pixels as a host stores them. */
#pragma once

#include "core/image/image.h"

typedef enum
{
  ANNEAL_U8,
  ANNEAL_U16,
  ANNEAL_FLOAT
} AnnealSampleType;

typedef struct
{
  AnnealSampleType type;
  int colours;     /* 1 or 3. */
  gboolean alpha;  /* Follows the colours, and is not premultiplied. */
  gboolean linear; /* The colours need the sRGB curve to become perceptual. */
} AnnealFormat;

/* A view of one rectangle of a picture. */
typedef struct
{
  guint8 *data; /* The top left pixel of RECT. */
  AnnealRect rect;
  AnnealFormat format;
  gssize stride;       /* Bytes from one row to the next. */
  gssize plane_stride; /* Bytes between planar float channels; 0 if packed. */
} AnnealPixels;

static inline int
anneal_format_channels (AnnealFormat format)
{
  return format.colours + (format.alpha ? 1 : 0);
}

int anneal_format_bytes (AnnealFormat format);

/* Packed pixels covering RECT, in MEMORY, which grows to hold them. */
gboolean anneal_pixels_reserve (AnnealPixels *pixels, AnnealBuffer *memory,
                                AnnealRect rect, AnnealFormat format,
                                GError **error);

/* IMAGE seen as the pixels at RECT of a picture with FORMAT's channels. */
AnnealPixels anneal_pixels_of_image (const AnnealImage *image, AnnealRect rect,
                                     AnnealFormat format);

guint8 *anneal_pixels_at (const AnnealPixels *pixels, int x, int y);

/* Copies RECT between packed pixels of one format. */
void anneal_pixels_copy (const AnnealPixels *from, const AnnealPixels *to,
                         AnnealRect rect);
