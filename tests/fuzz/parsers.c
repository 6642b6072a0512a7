/* A libFuzzer target for recipes and preset files.  tools/fuzz builds it. */
#include "core/base/text.h"
#include "core/recipe/preset-store.h"

#include <glib/gstdio.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

/* What is accepted must read back the same from how it is written. */
static void
try_recipe (const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (AnnealRecipe) recipe = anneal_recipe_parse (text, &error);
  g_assert (recipe ? !error : g_utf8_validate (error->message, -1, NULL));
  if (!recipe)
    return;
  g_autofree char *written
      = anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES);
  g_autoptr (AnnealRecipe) again = anneal_recipe_parse (written, NULL);
  g_assert (again);
  g_autofree char *rewritten
      = anneal_recipe_to_string (again, ANNEAL_ALL_VALUES);
  g_assert_cmpstr (written, ==, rewritten);
}

static gboolean
anything_fits (const AnnealRecipe *recipe G_GNUC_UNUSED,
               gconstpointer data G_GNUC_UNUSED)
{
  return TRUE;
}

/* What is kept of a file must survive being saved. */
static void
try_store (const char *bytes, gsize size)
{
  g_autofree char *path
      = g_build_filename (g_get_tmp_dir (), "fuzz.ini", NULL),
      *aside = g_strconcat (path, ".damaged", NULL);
  g_file_set_contents (path, bytes, (gssize)size, NULL);
  g_autoptr (AnnealPresetStore) store
      = anneal_preset_store_open (path, anything_fits, NULL);
  if (!store->read_only && anneal_preset_store_save (store, NULL))
    {
      g_autoptr (AnnealPresetStore) again
          = anneal_preset_store_open (path, anything_fits, NULL);
      g_assert (!again->notice && again->presets->len == store->presets->len
                && !again->last == !store->last);
    }
  g_unlink (aside);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autofree char *text = g_strndup ((const char *)data, size);
  g_autofree char *decoded
      = anneal_text_decode ((const char *)data, size, NULL);
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  try_recipe (text);
  if (decoded && *decoded == '[')
    try_store ((const char *)data, size);
  return 0;
}
