#include "plug-ins/cli/recipe-option.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/base/text.h"
#include "core/recipe/recipe.h"

#include <gio/gio.h>

/* As UTF-16, with comments. */
#define LARGEST_RECIPE_FILE (4 * ANNEAL_MAX_RECIPE_BYTES)

/* A line that starts with # is a comment. */
static char *
read_recipe_file (const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GFileInputStream) stream = g_file_read (file, NULL, error);
  g_autofree char *bytes = g_malloc (LARGEST_RECIPE_FILE + 1),
                  *name = g_filename_display_name (path);
  gsize size = 0;
  if (!stream
      || !g_input_stream_read_all (G_INPUT_STREAM (stream), bytes,
                                   LARGEST_RECIPE_FILE + 1, &size, NULL,
                                   error))
    return NULL;
  g_autofree char *text = size <= LARGEST_RECIPE_FILE
                              ? anneal_text_decode (bytes, size, error)
                              : NULL;
  if (size > LARGEST_RECIPE_FILE)
    anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                 _ ("the recipe is longer than the limit of %d bytes"),
                 ANNEAL_MAX_RECIPE_BYTES);
  g_prefix_error (error, "%s: ", name);
  g_autoptr (GRegex) comment
      = g_regex_new ("^\\h*#.*$", G_REGEX_MULTILINE, 0, NULL);
  return text ? g_regex_replace_literal (comment, text, -1, 0, "", 0, error)
              : NULL;
}

char *
anneal_read_recipe (const char *given, GError **error)
{
  g_autofree char *text
      = given && *given == '@'
            ? read_recipe_file (given + 1, error)
            : g_strdup (given ? given : ANNEAL_DEFAULT_RECIPE);
  g_autoptr (AnnealRecipe) recipe
      = text ? anneal_recipe_parse (text, error) : NULL;
  return recipe && anneal_recipe_check_selection (recipe, NULL, error)
             ? g_steal_pointer (&text)
             : NULL;
}
