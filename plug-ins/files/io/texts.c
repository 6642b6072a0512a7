#include "plug-ins/files/io/texts.h"

/* More would help nobody, and a file can ask for any number. */
#define MOST_TEXTS 2000

GPtrArray *
anneal_texts_new (void)
{
  return g_ptr_array_new_with_free_func (g_free);
}

void
anneal_texts_add (GPtrArray *texts, const char *format, ...)
{
  if (texts->len == MOST_TEXTS)
    return;
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *raw = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autofree char *text = g_utf8_make_valid (raw, -1);
  if (!anneal_texts_have (texts, text))
    g_ptr_array_add (texts, g_steal_pointer (&text));
}

gboolean
anneal_texts_have (GPtrArray *texts, const char *text)
{
  return g_ptr_array_find_with_equal_func (texts, text, g_str_equal, NULL);
}

char *
anneal_texts_join (const GPtrArray *texts)
{
  GString *list = g_string_new (NULL);
  for (guint i = 0; i < texts->len; i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "",
                            (char *)texts->pdata[i]);
  return g_string_free (list, FALSE);
}
