#include "core/base/spelling.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <string.h>

#define LONGEST_WORD 40

static char
fold (char letter)
{
  return (char)(letter == '_' ? '-' : g_ascii_tolower (letter));
}

gboolean
anneal_spelling_matches (const char *typed, const char *word)
{
  for (; *typed && fold (*typed) == *word; typed++)
    word++;
  return !*typed && !*word;
}

char *
anneal_spelling_excerpt (const char *typed)
{
  g_autofree char *valid = g_utf8_make_valid (typed, -1);
  if (g_utf8_strlen (valid, -1) <= LONGEST_WORD)
    return g_steal_pointer (&valid);
  g_autofree char *start = g_utf8_substring (valid, 0, LONGEST_WORD);
  return g_strconcat (start, "…", NULL);
}

/* Levenshtein's distance, except that a part of WORD is always near it. */
static int
distance (const char *typed, const char *word)
{
  if (strlen (typed) >= 4 && strstr (word, typed))
    return 1;
  const int length = (int)MIN (strlen (word), LONGEST_WORD);
  int costs[LONGEST_WORD + 1] = { 0 };
  for (int j = 0; j <= length; j++)
    costs[j] = j;
  for (; *typed; typed++)
    {
      int diagonal = costs[0]++;
      for (int j = 1; j <= length; j++)
        {
          const int replace = diagonal + (fold (*typed) != word[j - 1]);
          const int skip = MIN (costs[j], costs[j - 1]) + 1;
          diagonal = costs[j];
          costs[j] = MIN (replace, skip);
        }
    }
  return costs[length];
}

int
anneal_spelling_find (const char *typed, const GPtrArray *words,
                      const char *complaint, GError **error)
{
  for (guint i = 0; i < words->len; i++)
    if (anneal_spelling_matches (typed, words->pdata[i]))
      return (int)i;

  g_autofree char *shown = anneal_spelling_excerpt (typed);
  g_autoptr (GString) list = g_string_new (NULL);
  const char *nearest = "";
  int least = G_MAXINT;
  for (guint i = 0; i < words->len; i++)
    {
      const char *word = words->pdata[i];
      const int edits = distance (shown, word);
      if (edits < least)
        {
          least = edits;
          nearest = word;
        }
      g_string_append_printf (list, "%s%s", i ? ", " : "", word);
    }
  if (least <= MAX (2, (int)strlen (nearest) / 2))
    anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                 _ ("%s \"%s\"; did you mean \"%s\"?"), complaint, shown,
                 nearest);
  else
    anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                 _ ("%s \"%s\"; choose from: %s"), complaint, shown,
                 list->str);
  return -1;
}
