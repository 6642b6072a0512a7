/* Libtiff holds samples of 16, 24, 32 and 64 bits in the host's byte order.
 * Others lie end to end, the highest bit first. */
#include "plug-ins/files/tiff/tiff-file.h"

#include <string.h>

static int
size_for (int bits)
{
  return anneal_layout_sample_bytes (&(AnnealLayout){ .bits = bits });
}

static void
copy_samples (const guint8 *from, gsize from_step, guint8 *to, gsize to_step,
              gsize count, gsize size)
{
  if (from_step == to_step)
    memcpy (to, from, count * size);
  else
    for (gsize i = 0; i < count; i++)
      anneal_sample_put (to + i * to_step, (int)size,
                         anneal_sample_get (from + i * from_step, (int)size));
}

void
anneal_tiff_unpack (const guint8 *row, int bits, gsize count, guint8 *samples,
                    gsize step)
{
  const int size = size_for (bits);
  if (bits == 8 * size)
    {
      copy_samples (row, size, samples, step, count, size);
      return;
    }
  guint64 held = 0;
  for (int spare = 0; count-- > 0; samples += step)
    {
      for (; spare < bits; spare += 8)
        held = held << 8 | *row++;
      spare -= bits;
      const guint32 value
          = (guint32)(held >> spare & (((guint64)1 << bits) - 1));
      anneal_sample_put (samples, size,
                         bits == 24 ? GUINT32_FROM_BE (
                             value << (ANNEAL_HOST_IS_BIG_ENDIAN ? 0 : 8))
                                    : value);
    }
}

void
anneal_tiff_pack (const guint8 *samples, gsize step, gsize count, int bits,
                  guint8 *row)
{
  const int size = size_for (bits);
  if (bits == 8 * size)
    {
      copy_samples (samples, step, row, size, count, size);
      return;
    }
  guint64 held = 0;
  int spare = 0;
  for (; count-- > 0; samples += step)
    {
      const guint32 value = (guint32)anneal_sample_get (samples, size);
      held = held << bits
             | (bits == 24 ? GUINT32_TO_BE (
                    value << (ANNEAL_HOST_IS_BIG_ENDIAN ? 0 : 8))
                           : value);
      for (spare += bits; spare >= 8; spare -= 8)
        *row++ = (guint8)(held >> (spare - 8));
    }
  if (spare > 0)
    *row = (guint8)(held << (8 - spare));
}
