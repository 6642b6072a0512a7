/* A list of texts, each of them once: notes for the user, or the kinds of
 * thing that a file holds. */
#pragma once

#include <glib.h>

GPtrArray *anneal_texts_new (void);
void anneal_texts_add (GPtrArray *texts, const char *format, ...)
    G_GNUC_PRINTF (2, 3);
gboolean anneal_texts_have (GPtrArray *texts, const char *text);

/* With commas between them. */
char *anneal_texts_join (const GPtrArray *texts);
