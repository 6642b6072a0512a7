/* The command's -r option. */
#pragma once

#include <glib.h>

/* The text of a recipe that a batch can run.  GIVEN is the recipe, @FILE, or
 * NULL for the default. */
char *anneal_read_recipe (const char *given, GError **error);
