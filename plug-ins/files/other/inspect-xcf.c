/* An XCF is written depth first, so if it is cut short, the last pointer at
   some depth leads beyond its end. */
#include "core/engine/source.h"
#include "plug-ins/files/other/inspect.h"

#define HEADER 14
#define FIRST_WITH_PRECISION 4
#define FIRST_WITH_LONG_POINTERS 11

typedef struct
{
  GBytes *file;
  guint64 at;
  int pointer_size;
} Cursor;

static guint64
take (Cursor *cursor, int size)
{
  cursor->at += size;
  return anneal_bytes_number (cursor->file, cursor->at - size, size, TRUE);
}

static void
skip_counted (Cursor *cursor)
{
  const guint64 length = take (cursor, 4);
  cursor->at += length;
}

static void
skip_properties (Cursor *cursor)
{
  for (guint64 type = 1; type != 0; skip_counted (cursor))
    type = take (cursor, 4);
}

/* Of a list that ends with 0; or 0. */
static guint64
last_pointer (Cursor *cursor)
{
  guint64 last = 0;
  for (guint64 pointer; (pointer = take (cursor, cursor->pointer_size));)
    last = pointer;
  return last;
}

static gboolean
follow (Cursor *cursor, guint64 pointer, int skipped)
{
  const gboolean within = cursor->at <= g_bytes_get_size (cursor->file)
                          && pointer < g_bytes_get_size (cursor->file);
  cursor->at = pointer + skipped;
  return within;
}

/* A layer or a channel leads to its levels, and a level to its tiles. */
static gboolean
drawable_is_whole (Cursor cursor, guint64 pointer, gboolean is_layer)
{
  if (!follow (&cursor, pointer, is_layer ? 12 : 8))
    return FALSE;
  skip_counted (&cursor);
  skip_properties (&cursor);
  const guint64 levels = take (&cursor, cursor.pointer_size),
                mask = is_layer ? take (&cursor, cursor.pointer_size) : 0;
  if (mask)
    return drawable_is_whole (cursor, mask, FALSE);
  /* An empty level ends with 32 bits, even where pointers are longer. */
  return follow (&cursor, levels, 12)
         && follow (&cursor, last_pointer (&cursor), 8)
         && last_pointer (&cursor) < g_bytes_get_size (cursor.file);
}

gboolean
anneal_inspect_xcf (GBytes *file, GError **error)
{
  if (g_bytes_get_size (file) < HEADER)
    return anneal_fail_cut_short (error);
  const char digits[] = { (char)anneal_bytes_data (file)[10],
                          (char)anneal_bytes_data (file)[11],
                          (char)anneal_bytes_data (file)[12], 0 };
  const gint64 version = g_ascii_strtoll (digits, NULL, 10);
  Cursor cursor
      = { file, HEADER, version >= FIRST_WITH_LONG_POINTERS ? 8 : 4 };
  const gint64 width = (gint64)take (&cursor, 4),
               height = (gint64)take (&cursor, 4);
  if (!anneal_check_size (width, height, error))
    return FALSE;
  cursor.at += version >= FIRST_WITH_PRECISION ? 8 : 4;
  skip_properties (&cursor);
  const guint64 layer = last_pointer (&cursor),
                channel = last_pointer (&cursor);
  return ((channel || layer)
          && drawable_is_whole (cursor, channel ? channel : layer, !channel))
         || anneal_fail_cut_short (error);
}
