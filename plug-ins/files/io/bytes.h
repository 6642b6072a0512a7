/* Numbers and slices of bytes that may be anything: nothing here reads beyond
   their end. */
#pragma once

#include <glib.h>

#define ANNEAL_HOST_IS_BIG_ENDIAN (G_BYTE_ORDER == G_BIG_ENDIAN)

static inline const guint8 *
anneal_bytes_data (GBytes *bytes)
{
  return g_bytes_get_data (bytes, NULL);
}

/* Whether SIZE bytes at OFFSET lie within BYTES. */
gboolean anneal_bytes_hold (GBytes *bytes, guint64 offset, guint64 size);

/* SIZE bytes at OFFSET as a number; 0 beyond the end. */
guint64 anneal_bytes_number (GBytes *bytes, guint64 offset, int size,
                             gboolean big_endian);

/* Whether the SIZE bytes at OFFSET are those of TEXT. */
gboolean anneal_bytes_match (GBytes *bytes, guint64 offset, const char *text,
                             gsize size);

/* Whether TEXT is anywhere in BYTES, which may be NULL. */
gboolean anneal_bytes_contain (GBytes *bytes, const char *text);

/* These two copy nothing, and give NULL for a part that is not within BYTES.
 */
GBytes *anneal_bytes_slice (GBytes *bytes, guint64 offset, guint64 size);
GBytes *anneal_bytes_from (GBytes *bytes, guint64 offset);

/* Another reference to BYTES, which may be NULL. */
static inline GBytes *
anneal_bytes_share (GBytes *bytes)
{
  return bytes ? g_bytes_ref (bytes) : NULL;
}

/* Frees what *PLACE holds, and gives it BYTES.  Either may be NULL. */
void anneal_bytes_replace (GBytes **place, GBytes *bytes);

void anneal_put_number (guint8 *to, int size, gboolean big_endian,
                        guint64 number);
void anneal_append_number (GByteArray *array, int size, gboolean big_endian,
                           guint64 number);
void anneal_append_bytes (GByteArray *array, GBytes *bytes);
