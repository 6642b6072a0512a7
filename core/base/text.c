#include "core/base/text.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static const char *
find_encoding (const char *bytes, gsize length)
{
  /* Our files start with an ASCII character, so a zero gives UTF-16 away. */
  if (length >= 2
      && (memcmp (bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1])))
    return "UTF-16LE";
  if (length >= 2
      && (memcmp (bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1])))
    return "UTF-16BE";
  return "UTF-8";
}

char *
anneal_text_decode (const char *bytes, gsize length, GError **error)
{
  gsize size = 0;
  g_autofree char *text
      = g_convert (bytes, (gssize)length, "UTF-8",
                   find_encoding (bytes, length), NULL, &size, NULL);
  if (!text || !g_utf8_validate_len (text, size, NULL))
    {
      anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                   _ ("it is not text in UTF-8 or UTF-16"));
      return NULL;
    }
  GString *plain = g_string_sized_new (size);
  for (const char *at
       = text
         + (g_str_has_prefix (text, BYTE_ORDER_MARK) ? strlen (BYTE_ORDER_MARK)
                                                     : 0);
       *at; at++)
    if (*at != '\r')
      g_string_append_c (plain, *at);
    else if (at[1] != '\n')
      g_string_append_c (plain, '\n');
  return g_string_free (plain, FALSE);
}
