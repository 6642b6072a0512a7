#include "core/transform/packing.h"

#include "core/kernels/kernels.h"

static AnnealImage
planar_view (const AnnealPixels *pixels, int x, int y,
             const AnnealImage *shape)
{
  const gssize size = sizeof (float);
  return (AnnealImage){ (float *)anneal_pixels_at (pixels, x, y),
                        shape->width,
                        shape->height,
                        shape->channels,
                        pixels->stride / size,
                        pixels->plane_stride / size };
}

void
anneal_pixels_unpack (const AnnealPixels *pixels, int x, int y,
                      const AnnealImage *image)
{
  if (pixels->plane_stride)
    {
      const AnnealImage planes = planar_view (pixels, x, y, image);
      anneal_image_copy (&planes, image);
    }
  else
    anneal_kernels ()->unpack (anneal_pixels_at (pixels, x, y), pixels->stride,
                               pixels->format, image);
}

void
anneal_pixels_pack (const AnnealPixels *pixels, int x, int y,
                    const AnnealImage *image)
{
  if (pixels->plane_stride)
    {
      const AnnealImage planes = planar_view (pixels, x, y, image);
      anneal_image_copy (image, &planes);
    }
  else
    anneal_kernels ()->pack (image, pixels->format,
                             anneal_pixels_at (pixels, x, y), pixels->stride);
}

gboolean
anneal_format_is_exact (AnnealFormat format)
{
  return format.type != ANNEAL_FLOAT || !format.linear;
}

void
anneal_pixels_round_trip (guint8 *packed, int width, AnnealFormat format)
{
  const int channels = anneal_format_channels (format);
  const AnnealImage row = anneal_image_place (
      anneal_thread_rows (anneal_image_bytes (width, 1, channels)
                          / sizeof (float)),
      width, 1, channels);
  anneal_kernels ()->unpack (packed, 0, format, &row);
  anneal_kernels ()->pack (&row, format, packed, 0);
}
