#include "core/kernels/plain/stencil.h"

/* The sRGB curve, IEC 61966-2-1, carried on below 0 and above 1. */
static double
to_perceptual (double value)
{
  return value <= 0.0031308 ? 12.92 * value
                            : 1.055 * pow (value, 1 / 2.4) - 0.055;
}

static double
to_linear (double value)
{
  return value <= 0.04045 ? value / 12.92 : pow ((value + 0.055) / 1.055, 2.4);
}

void
KERNEL (unpack) (const guint8 *packed, gssize stride, AnnealFormat format,
                 const AnnealImage *image)
{
  const int channels = anneal_format_channels (format);
  for (int y = 0; y < image->height; y++, packed += stride)
    for (int i = 0; i < image->width * channels; i++)
      {
        const int c = i % channels;
        const double value = format.type == ANNEAL_U8 ? packed[i] / 255.0
                             : format.type == ANNEAL_U16
                                 ? ((const guint16 *)packed)[i] / 65535.0
                                 : ((const float *)packed)[i];
        anneal_image_row (image, c, y)[i / channels]
            = (float)(format.linear && c < format.colours
                          ? to_perceptual (value)
                          : value);
      }
}

void
KERNEL (pack) (const AnnealImage *image, AnnealFormat format, guint8 *packed,
               gssize stride)
{
  const int channels = anneal_format_channels (format);
  for (int y = 0; y < image->height; y++, packed += stride)
    for (int i = 0; i < image->width * channels; i++)
      {
        const int c = i % channels;
        double value = anneal_image_row (image, c, y)[i / channels];
        if (format.linear && c < format.colours)
          value = to_linear (value);
        const double clamped = fmin (fmax (value, 0), 1);
        if (format.type == ANNEAL_U8)
          packed[i] = (guint8)lround (clamped * 255);
        else if (format.type == ANNEAL_U16)
          ((guint16 *)packed)[i] = (guint16)lround (clamped * 65535);
        else
          ((float *)packed)[i] = (float)value;
      }
}

gboolean
KERNEL (all_within) (const AnnealImage *image, float low, float high)
{
  for (int c = 0; c < image->channels; c++)
    for (int y = 0; y < image->height; y++)
      for (int x = 0; x < image->width; x++)
        {
          const float value = anneal_image_row (image, c, y)[x];
          if (!(value >= low && value <= high))
            return FALSE;
        }
  return TRUE;
}
