/* Text files as editors save them. */
#pragma once

#include <glib.h>

/* BYTES as UTF-8 with plain newlines.  They may be UTF-8, with or without a
   byte-order mark, or UTF-16.  Other encodings cannot be told apart, and are
   an error. */
char *anneal_text_decode (const char *bytes, gsize length, GError **error);
