#include "plug-ins/files/io/bytes.h"

#include <string.h>

gboolean
anneal_bytes_hold (GBytes *bytes, guint64 offset, guint64 size)
{
  const gsize length = g_bytes_get_size (bytes);
  return offset <= length && size <= length - offset;
}

guint64
anneal_bytes_number (GBytes *bytes, guint64 offset, int size,
                     gboolean big_endian)
{
  if (!anneal_bytes_hold (bytes, offset, size))
    return 0;
  const guint8 *data = anneal_bytes_data (bytes) + offset;
  guint64 number = 0;
  for (int i = 0; i < size; i++)
    number = number << 8 | data[big_endian ? i : size - 1 - i];
  return number;
}

gboolean
anneal_bytes_match (GBytes *bytes, guint64 offset, const char *text,
                    gsize size)
{
  return anneal_bytes_hold (bytes, offset, size)
         && (size == 0
             || memcmp (anneal_bytes_data (bytes) + offset, text, size) == 0);
}

gboolean
anneal_bytes_contain (GBytes *bytes, const char *text)
{
  gsize size = 0;
  const char *data = bytes ? g_bytes_get_data (bytes, &size) : NULL;
  for (gsize at = 0; at < size; at++)
    if (data[at] == *text
        && anneal_bytes_match (bytes, at, text, strlen (text)))
      return TRUE;
  return FALSE;
}

GBytes *
anneal_bytes_slice (GBytes *bytes, guint64 offset, guint64 size)
{
  return !anneal_bytes_hold (bytes, offset, size) ? NULL
         : size == 0                              ? g_bytes_new_static ("", 0)
                     : g_bytes_new_from_bytes (bytes, offset, size);
}

GBytes *
anneal_bytes_from (GBytes *bytes, guint64 offset)
{
  return anneal_bytes_slice (bytes, offset, g_bytes_get_size (bytes) - offset);
}

void
anneal_bytes_replace (GBytes **place, GBytes *bytes)
{
  g_bytes_unref (*place);
  *place = bytes;
}

void
anneal_put_number (guint8 *to, int size, gboolean big_endian, guint64 number)
{
  for (int i = 0; i < size; i++)
    to[big_endian ? size - 1 - i : i] = (guint8)(number >> 8 * i);
}

void
anneal_append_number (GByteArray *array, int size, gboolean big_endian,
                      guint64 number)
{
  guint8 bytes[sizeof number];
  anneal_put_number (bytes, size, big_endian, number);
  g_byte_array_append (array, bytes, size);
}

void
anneal_append_bytes (GByteArray *array, GBytes *bytes)
{
  if (g_bytes_get_size (bytes) > 0)
    g_byte_array_append (array, anneal_bytes_data (bytes),
                         g_bytes_get_size (bytes));
}
