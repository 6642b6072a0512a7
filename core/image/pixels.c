#include "core/image/pixels.h"

#include <string.h>

int
anneal_format_bytes (AnnealFormat format)
{
  static const int sample_bytes[]
      = { [ANNEAL_U8] = 1, [ANNEAL_U16] = 2, [ANNEAL_FLOAT] = 4 };
  return sample_bytes[format.type] * anneal_format_channels (format);
}

gboolean
anneal_pixels_reserve (AnnealPixels *pixels, AnnealBuffer *memory,
                       AnnealRect rect, AnnealFormat format, GError **error)
{
  const gssize stride = (gssize)rect.width * anneal_format_bytes (format);
  if (!anneal_buffer_reserve (memory, stride * rect.height, error))
    return FALSE;
  *pixels = (AnnealPixels){ memory->data, rect, format, stride, 0 };
  return TRUE;
}

AnnealPixels
anneal_pixels_of_image (const AnnealImage *image, AnnealRect rect,
                        AnnealFormat format)
{
  const gssize size = sizeof (float);
  return (AnnealPixels){ (guint8 *)image->data,
                         rect,
                         { ANNEAL_FLOAT, format.colours, format.alpha, FALSE },
                         image->stride * size,
                         image->plane_stride * size };
}

guint8 *
anneal_pixels_at (const AnnealPixels *pixels, int x, int y)
{
  const gssize step = pixels->plane_stride
                          ? (gssize)sizeof (float)
                          : anneal_format_bytes (pixels->format);
  return pixels->data + (y - pixels->rect.y) * pixels->stride
         + (x - pixels->rect.x) * step;
}

void
anneal_pixels_copy (const AnnealPixels *from, const AnnealPixels *to,
                    AnnealRect rect)
{
  const gsize bytes = (gsize)rect.width * anneal_format_bytes (from->format);
  for (int y = rect.y; y < anneal_rect_bottom (rect); y++)
    memcpy (anneal_pixels_at (to, rect.x, y),
            anneal_pixels_at (from, rect.x, y), bytes);
}
