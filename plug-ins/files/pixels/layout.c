#include "plug-ins/files/pixels/layout.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/engine/source.h"

#include <math.h>
#include <string.h>

int
anneal_layout_colours (const AnnealLayout *layout)
{
  return layout->model == ANNEAL_GREY   ? 1
         : layout->model == ANNEAL_CMYK ? 4
                                        : 3;
}

int
anneal_layout_sample_bytes (const AnnealLayout *layout)
{
  return layout->bits <= 8    ? 1
         : layout->bits <= 16 ? 2
         : layout->bits <= 32 ? 4
                              : 8;
}

int
anneal_layout_pixel_bytes (const AnnealLayout *layout)
{
  return layout->channels * anneal_layout_sample_bytes (layout);
}

gsize
anneal_layout_row_bytes (const AnnealLayout *layout)
{
  return (gsize)layout->width * anneal_layout_pixel_bytes (layout);
}

gboolean
anneal_layout_same_pixels (const AnnealLayout *a, const AnnealLayout *b)
{
  return a->model == b->model && a->channels == b->channels
         && a->alpha == b->alpha && a->bits == b->bits
         && a->numbers == b->numbers && a->premultiplied == b->premultiplied
         && a->inverted == b->inverted && a->signed_chroma == b->signed_chroma;
}

gboolean
anneal_check_sides (gint64 width, gint64 height, GError **error)
{
  if (width <= 0 || height <= 0)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("it holds no picture"));
  return anneal_check_size (width, height, error)
         && (MAX (width, height) <= ANNEAL_MAX_SIDE
             || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                             _ ("a side of the picture has %.0f pixels, and "
                                "the limit is %d"),
                             (double)MAX (width, height), ANNEAL_MAX_SIDE));
}

typedef union
{
  guint8 u8;
  guint16 u16;
  guint32 u32;
  guint64 u64;
  float f32;
  double f64;
} Sample;

guint64
anneal_sample_get (const guint8 *sample, int size)
{
  Sample value;
  switch (size)
    {
    case 1:
      return *sample;
    case 2:
      memcpy (&value, sample, 2);
      return value.u16;
    case 4:
      memcpy (&value, sample, 4);
      return value.u32;
    default:
      memcpy (&value, sample, 8);
      return value.u64;
    }
}

void
anneal_sample_put (guint8 *sample, int size, guint64 value)
{
  switch (size)
    {
    case 1:
      *sample = (guint8)value;
      break;
    case 2:
      memcpy (sample, &(guint16){ (guint16)value }, 2);
      break;
    case 4:
      memcpy (sample, &(guint32){ (guint32)value }, 4);
      break;
    default:
      memcpy (sample, &value, 8);
    }
}

/* IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction. */
static float
from_half (guint half)
{
  const int exponent = (int)(half >> 10 & 31), fraction = (int)(half & 1023);
  const float size = exponent == 31
                         ? (fraction ? NAN : INFINITY)
                         : ldexpf ((float)(fraction + (exponent ? 1024 : 0)),
                                   MAX (exponent, 1) - 25);
  return half >> 15 ? -size : size;
}

static guint
to_half (float value)
{
  const guint sign = signbit (value) ? 0x8000 : 0;
  if (!isfinite (value))
    return sign | (isnan (value) ? 0x7e00 : 0x7c00);
  const float size = MIN (fabsf (value), 65504);
  const int exponent = size < 0x1p-14F ? -14 : ilogbf (size);
  /* The leading 1, and any carry from rounding, add to the exponent. */
  return sign
         | (guint)(((exponent + 14) << 10)
                   + lrintf (ldexpf (size, 10 - exponent)));
}

/* For an integer channel: value = (stored ^ flip) * scale + offset. */
typedef struct
{
  guint64 flip, most;
  double scale, offset;
} Coding;

static Coding
coding_of (const AnnealLayout *layout, int channel)
{
  const guint64 most = G_MAXUINT64 >> (64 - layout->bits), top = most / 2 + 1;
  if (layout->model != ANNEAL_LAB || channel >= 3)
    return (Coding){ layout->numbers == ANNEAL_SIGNED ? top : 0, most,
                     1 / (double)most, 0 };
  /* TIFF 6.0, section 23; and Adobe's Photoshop TIFF Technical Notes, by which
   * the lightness of 16-bit ICCLab ends at 0xff00. */
  const double step = 128 / (double)top;
  return channel > 0
             ? (Coding){ layout->signed_chroma ? top : 0, most, step, -128 }
             : (Coding){ 0, most,
                         layout->signed_chroma ? 100 / (double)most
                                               : step * 100 / 255,
                         0 };
}

static void
read_channel (const AnnealLayout *layout, int channel, const guint8 *pixels,
              int count, float *floats)
{
  const int size = anneal_layout_sample_bytes (layout);
  const Coding coding = coding_of (layout, channel);
  for (gsize i = channel; i < (gsize)count * layout->channels;
       i += layout->channels)
    {
      const guint64 stored = anneal_sample_get (pixels + i * size, size);
      floats[i] = layout->numbers != ANNEAL_FLOATING
                      ? (float)((double)(stored ^ coding.flip) * coding.scale
                                + coding.offset)
                  : size == 2 ? from_half ((guint)stored)
                  : size == 4 ? (Sample){ .u32 = (guint32)stored }.f32
                              : (float)(Sample){ .u64 = stored }.f64;
    }
}

static void
write_channel (const AnnealLayout *layout, int channel, const float *floats,
               int count, guint8 *pixels)
{
  const int size = anneal_layout_sample_bytes (layout);
  const Coding coding = coding_of (layout, channel);
  const double factor = 1 / coding.scale;
  for (gsize i = channel; i < (gsize)count * layout->channels;
       i += layout->channels)
    {
      const double level = (floats[i] - coding.offset) * factor + 0.5;
      anneal_sample_put (pixels + i * size, size,
                         layout->numbers != ANNEAL_FLOATING
                             ? (level >= (double)coding.most ? coding.most
                                : level > 0                  ? (guint64)level
                                                             : 0)
                                   ^ coding.flip
                         : size == 2 ? to_half (floats[i])
                         : size == 4 ? (Sample){ .f32 = floats[i] }.u32
                                     : (Sample){ .f64 = floats[i] }.u64);
    }
}

void
anneal_layout_to_floats (const AnnealLayout *layout, const guint8 *pixels,
                         int count, float *floats)
{
  const int colours = anneal_layout_colours (layout);
  for (int c = 0; c < layout->channels; c++)
    read_channel (layout, c, pixels, count, floats);
  for (int x = 0; x < count && (layout->premultiplied || layout->inverted);
       x++, floats += layout->channels)
    for (int c = 0; c < colours; c++)
      {
        if (layout->premultiplied && floats[layout->alpha] > 0)
          floats[c] /= floats[layout->alpha];
        if (layout->inverted)
          floats[c] = 1 - floats[c];
      }
}

void
anneal_layout_from_floats (const AnnealLayout *layout, float *floats,
                           int count, guint8 *pixels)
{
  const int colours = anneal_layout_colours (layout);
  float *pixel = floats;
  for (int x = 0; x < count && (layout->premultiplied || layout->inverted);
       x++, pixel += layout->channels)
    for (int c = 0; c < colours; c++)
      {
        if (layout->inverted)
          pixel[c] = 1 - pixel[c];
        if (layout->premultiplied)
          pixel[c] *= pixel[layout->alpha];
      }
  for (int c = 0; c < layout->channels; c++)
    write_channel (layout, c, floats, count, pixels);
}
