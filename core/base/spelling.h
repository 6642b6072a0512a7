/* Recipe words as people type them. */
#pragma once

#include <glib.h>

/* Ignores letter case, and takes `_' for `-'. */
gboolean anneal_spelling_matches (const char *typed, const char *word);

/* The index of TYPED among WORDS.  Otherwise -1, and an error that starts
   with COMPLAINT and suggests the nearest word. */
int anneal_spelling_find (const char *typed, const GPtrArray *words,
                          const char *complaint, GError **error);

/* TYPED as valid UTF-8, short enough to quote in a message. */
char *anneal_spelling_excerpt (const char *typed);
