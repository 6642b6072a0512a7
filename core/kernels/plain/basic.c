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

void
KERNEL (blur) (const AnnealImage *from, const AnnealImage *to,
               const AnnealTaps *taps, AnnealRect part)
{
  float *column_sums = anneal_thread_rows (from->width);
  for (int c = 0; c < from->channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      {
        for (int x = 0; x < from->width; x++)
          {
            double sum = 0;
            for (int j = -taps->radius; j <= taps->radius; j++)
              sum += (double)taps->taps[ABS (j)]
                     * anneal_image_sample (from, c, x, y + j);
            column_sums[x] = (float)sum;
          }
        for (int x = 0; x < from->width; x++)
          {
            double sum = 0;
            for (int i = -taps->radius; i <= taps->radius; i++)
              sum += (double)taps->taps[ABS (i)]
                     * column_sums[CLAMP (x + i, 0, from->width - 1)];
            anneal_image_row (to, c, y)[x] = (float)sum;
          }
      }
}

void
KERNEL (mix) (const AnnealImage *first, float first_share,
              const AnnealImage *second, float second_share,
              const AnnealImage *to, AnnealRect part)
{
  for (int c = 0; c < to->channels; c++)
    EACH_PIXEL (to, part)
      AT (to, c) = first_share * AT (first, c) + second_share * AT (second, c);
}

void
KERNEL (recolour) (const AnnealImage *from, const AnnealMatrix *matrix,
                   const AnnealImage *to, AnnealRect part)
{
  EACH_PIXEL (to, part)
    {
      const double colour[3] = { AT (from, 0), AT (from, 1), AT (from, 2) };
      for (int c = 0; c < to->channels; c++)
        AT (to, c) = (float)(matrix->rows[c][0] * colour[0]
                             + matrix->rows[c][1] * colour[1]
                             + matrix->rows[c][2] * colour[2]);
    }
}
