/* The chunks that have a keyword: see the PNG Specification, section 11.3. */
#include "plug-ins/files/png/png-file.h"

#include <string.h>
#include <zlib.h>

#define LONGEST_KEYWORD 79
#define MOST_INFLATED (64 << 20)
#define BYTES_IN_LINE 36

/* The offset after the first zero from START on; or one beyond the end. */
static gsize
after_zero (GBytes *bytes, gsize start)
{
  const gsize size = g_bytes_get_size (bytes);
  return start >= size
             ? size + 1
             : start
                   + strnlen ((const char *)anneal_bytes_data (bytes) + start,
                              size - start)
                   + 1;
}

char *
anneal_png_keyword (const AnnealChunk *chunk)
{
  const gboolean has_one
      = anneal_chunk_is (chunk, "tEXt") || anneal_chunk_is (chunk, "zTXt")
        || anneal_chunk_is (chunk, "iTXt") || anneal_chunk_is (chunk, "iCCP");
  return has_one && g_bytes_get_size (chunk->data) > 0 ? g_strndup (
             (const char *)anneal_bytes_data (chunk->data),
             MIN (g_bytes_get_size (chunk->data), LONGEST_KEYWORD))
                                                       : NULL;
}

static GBytes *
inflate_bytes (GBytes *packed)
{
  z_stream stream = { .next_in = (Bytef *)anneal_bytes_data (packed),
                      .avail_in = g_bytes_get_size (packed) };
  g_autoptr (GByteArray) result = g_byte_array_new ();
  int status = inflateInit (&stream);
  while (status == Z_OK && result->len < MOST_INFLATED)
    {
      guint8 part[4096];
      stream.next_out = part;
      stream.avail_out = sizeof part;
      status = inflate (&stream, Z_NO_FLUSH);
      g_byte_array_append (result, part, sizeof part - stream.avail_out);
    }
  inflateEnd (&stream);
  return status == Z_STREAM_END && result->len > 0
             ? g_byte_array_free_to_bytes (g_steal_pointer (&result))
             : NULL;
}

/* After an empty line, a name and a length come lines of hexadecimal digits.
 */
static GBytes *
decode_raw (GBytes *text)
{
  g_autoptr (GByteArray) result = g_byte_array_new ();
  const char *data = (const char *)anneal_bytes_data (text);
  int lines = 0, high = -1;
  for (gsize i = 0; i < g_bytes_get_size (text); i++)
    {
      const int digit = lines >= 3 ? g_ascii_xdigit_value (data[i]) : -1;
      lines += data[i] == '\n';
      if (digit >= 0 && high >= 0)
        anneal_append_number (result, 1, TRUE, high << 4 | digit);
      high = digit < 0 ? high : high < 0 ? digit : -1;
    }
  return result->len > 0
             ? g_byte_array_free_to_bytes (g_steal_pointer (&result))
             : NULL;
}

static GBytes *
encode_raw (const char *name, GBytes *content)
{
  GString *text = g_string_new (NULL);
  g_string_printf (text, "\n%s\n%8" G_GSIZE_FORMAT, name,
                   g_bytes_get_size (content));
  for (gsize i = 0; i < g_bytes_get_size (content); i++)
    g_string_append_printf (text, "%s%02x", i % BYTES_IN_LINE ? "" : "\n",
                            anneal_bytes_data (content)[i]);
  return g_string_free_to_bytes (g_string_append_c (text, '\n'));
}

GBytes *
anneal_png_unpack (const AnnealChunk *chunk)
{
  gsize start = after_zero (chunk->data, 0);
  gboolean is_deflated = !anneal_chunk_is (chunk, "tEXt");
  if (anneal_chunk_is (chunk, "iTXt"))
    {
      /* A flag, a method, a language and a translated keyword. */
      is_deflated = anneal_bytes_number (chunk->data, start, 1, TRUE) != 0;
      start = after_zero (chunk->data, after_zero (chunk->data, start + 2));
    }
  else
    start += is_deflated;
  if (start >= g_bytes_get_size (chunk->data))
    return NULL;
  g_autoptr (GBytes) rest = anneal_bytes_from (chunk->data, start),
                     content
                     = is_deflated ? inflate_bytes (rest) : g_bytes_ref (rest);
  return content
                 && anneal_bytes_match (chunk->data, 0, ANNEAL_PNG_RAW_PREFIX,
                                        strlen (ANNEAL_PNG_RAW_PREFIX))
             ? decode_raw (content)
             : g_steal_pointer (&content);
}

static GByteArray *
start_with (const char *keyword, int zeros)
{
  GByteArray *data = g_byte_array_append (
      g_byte_array_new (), (const guint8 *)keyword, strlen (keyword));
  anneal_append_number (data, zeros, TRUE, 0);
  return data;
}

GBytes *
anneal_png_pack_deflated (const char *keyword, GBytes *content)
{
  g_autoptr (GBytes) plain
      = g_str_has_prefix (keyword, ANNEAL_PNG_RAW_PREFIX)
            ? encode_raw (keyword + strlen (ANNEAL_PNG_RAW_PREFIX), content)
            : g_bytes_ref (content);
  GByteArray *data = start_with (keyword, 2);
  const guint start = data->len;
  uLongf size = compressBound (g_bytes_get_size (plain));
  g_byte_array_set_size (data, start + size);
  const gboolean is_packed
      = compress (data->data + start, &size, anneal_bytes_data (plain),
                  g_bytes_get_size (plain))
        == Z_OK;
  return g_byte_array_free_to_bytes (
      g_byte_array_set_size (data, start + (is_packed ? size : 0)));
}

GBytes *
anneal_png_pack_utf8 (const char *keyword, GBytes *content)
{
  GByteArray *data = start_with (keyword, 5);
  anneal_append_bytes (data, content);
  return g_byte_array_free_to_bytes (data);
}
