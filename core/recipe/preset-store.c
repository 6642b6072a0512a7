#include "core/recipe/preset-store.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/base/spelling.h"
#include "core/base/text.h"

#include <glib/gstdio.h>
#include <string.h>

#define FORMAT_VERSION 1
#define HEADER "anneal"
#define LAST_USED "last-used"
#define PRESET "preset"

typedef struct
{
  AnnealPresetStore *store;
  AnnealRecipeTest fits;
  gconstpointer data;
  GKeyFile *file;
} Reader;

static void
free_preset (gpointer data)
{
  AnnealSavedPreset *preset = data;
  g_free (preset->name);
  anneal_recipe_free (preset->recipe);
  g_free (preset);
}

GPtrArray *
anneal_presets_new (void)
{
  return g_ptr_array_new_with_free_func (free_preset);
}

AnnealSavedPreset *
anneal_presets_find (const GPtrArray *presets, const char *name)
{
  for (guint i = 0; i < presets->len; i++)
    if (g_strcmp0 (((AnnealSavedPreset *)presets->pdata[i])->name, name) == 0)
      return presets->pdata[i];
  return NULL;
}

void
anneal_presets_put (GPtrArray *presets, const char *name,
                    const AnnealRecipe *recipe)
{
  AnnealSavedPreset *preset = anneal_presets_find (presets, name);
  if (!preset)
    {
      preset = g_new0 (AnnealSavedPreset, 1);
      preset->name = g_strdup (name);
      g_ptr_array_add (presets, preset);
    }
  anneal_recipe_free (preset->recipe);
  preset->recipe = anneal_recipe_copy (recipe);
}

/* Keys are matched as loosely as recipe words are. */
static char *
find_key (GKeyFile *file, const char *group, const char *name)
{
  g_auto (GStrv) keys = g_key_file_get_keys (file, group, NULL, NULL);
  for (char **key = keys; key && *key; key++)
    if (anneal_spelling_matches (*key, name))
      return g_strdup (*key);
  return g_strdup (name);
}

static char *
read_text (const Reader *reader, const char *group, const char *name,
           GError **error)
{
  g_autofree char *key = find_key (reader->file, group, name);
  g_autoptr (GError) problem = NULL;
  g_autofree char *text
      = g_key_file_get_string (reader->file, group, key, &problem);
  if (!problem)
    return g_strstrip (g_steal_pointer (&text));
  g_propagate_error (error, g_steal_pointer (&problem));
  return NULL;
}

static AnnealRecipe *
read_recipe (const Reader *reader, const char *group, GError **error)
{
  g_autofree char *text = read_text (reader, group, "recipe", error);
  g_autoptr (AnnealRecipe) recipe
      = text ? anneal_recipe_parse (text, error) : NULL;
  if (!recipe || reader->fits (recipe, reader->data))
    return g_steal_pointer (&recipe);
  anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
               _ ("the recipe in [%s] belongs to another dialog"), group);
  return NULL;
}

static gboolean
read_group (const Reader *reader, const char *group, GError **error)
{
  AnnealPresetStore *store = reader->store;
  g_autoptr (AnnealRecipe) recipe = read_recipe (reader, group, error);
  if (!recipe)
    return FALSE;
  if (anneal_spelling_matches (group, LAST_USED) && !store->last)
    {
      g_autofree char *new_layer
          = read_text (reader, group, "new-layer", NULL);
      store->new_layer
          = new_layer && anneal_spelling_matches (new_layer, "true");
      store->last = g_steal_pointer (&recipe);
      return TRUE;
    }
  g_autofree char *name = read_text (reader, group, "name", error);
  if (!name)
    return FALSE;
  if (!*name || anneal_presets_find (store->presets, name))
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("the preset in [%s] needs a name of its own"),
                        group);
  anneal_presets_put (store->presets, name, recipe);
  return TRUE;
}

/* GKeyFile would merge a group that was copied in an editor with the original,
   and so lose one of them. */
static gboolean
check_groups_differ (const char *text, gsize groups, GError **error)
{
  g_auto (GStrv) parts
      = g_regex_split_simple ("^[ \t]*\\[", text, G_REGEX_MULTILINE, 0);
  return g_strv_length (parts) <= groups + 1
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("two sections have the same heading"));
}

/* Reads all that it can, and fails with the first problem. */
static gboolean
read_file (const Reader *reader, const char *bytes, gsize length,
           GError **error)
{
  g_autofree char *text = anneal_text_decode (bytes, length, error);
  if (!text
      || !g_key_file_load_from_data (reader->file, text, strlen (text),
                                     G_KEY_FILE_NONE, error))
    return FALSE;
  gsize count = 0;
  g_auto (GStrv) groups = g_key_file_get_groups (reader->file, &count);
  const char *header = HEADER;
  for (char **group = groups; *group; group++)
    if (anneal_spelling_matches (*group, HEADER))
      header = *group;
  g_autofree char *spelled = read_text (reader, header, "version", error);
  gint64 version = 0;
  if (!spelled
      || !g_ascii_string_to_signed (spelled, 10, 1, G_MAXINT, &version, error))
    return FALSE;
  reader->store->read_only = version > FORMAT_VERSION;

  gboolean whole = check_groups_differ (text, count, error);
  for (char **group = groups; *group; group++)
    if (*group != header && !read_group (reader, *group, whole ? error : NULL))
      whole = FALSE;
  return whole;
}

static void
set_aside (AnnealPresetStore *store, const char *name, const char *problem)
{
  g_autofree char *aside = g_strconcat (store->path, ".damaged", NULL);
  for (int number = 2; g_file_test (aside, G_FILE_TEST_EXISTS); number++)
    {
      g_free (aside);
      aside = g_strdup_printf ("%s.damaged-%d", store->path, number);
    }
  g_autofree char *new_name = g_filename_display_basename (aside);
  store->read_only = g_rename (store->path, aside) != 0;
  if (store->read_only)
    store->notice = g_strdup_printf (_ ("%s is damaged (%s). It is left as it "
                                        "is, and nothing will be saved."),
                                     name, problem);
  else
    store->notice = g_strdup_printf (
        _ ("%s is damaged (%s). It has been set aside as %s."), name, problem,
        new_name);
  if (!store->read_only && (store->last || store->presets->len > 0))
    anneal_preset_store_save (store, NULL);
}

AnnealPresetStore *
anneal_preset_store_open (const char *path, AnnealRecipeTest fits,
                          gconstpointer data)
{
  AnnealPresetStore *store = g_new (AnnealPresetStore, 1);
  *store = (AnnealPresetStore){ .path = g_strdup (path),
                                .presets = anneal_presets_new () };
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autoptr (GError) error = NULL;
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *bytes = NULL;
  gsize length = 0;
  if (!g_file_get_contents (path, &bytes, &length, &error))
    {
      store->read_only
          = !g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NOENT);
      store->notice = store->read_only ? g_strdup (error->message) : NULL;
      return store;
    }
  const gboolean whole = read_file (&(Reader){ store, fits, data, file },
                                    bytes, length, &error);
  if (store->read_only)
    store->notice
        = g_strdup_printf (_ ("%s comes from a newer Anneal. It is left as it "
                              "is, and nothing will be saved."),
                           name);
  else if (!whole)
    set_aside (store, name, error->message);
  return store;
}

void
anneal_preset_store_free (AnnealPresetStore *store)
{
  if (!store)
    return;
  g_free (store->path);
  g_free (store->notice);
  anneal_recipe_free (store->last);
  g_ptr_array_unref (store->presets);
  g_free (store);
}

static void
write_recipe (GKeyFile *file, const char *group, const AnnealRecipe *recipe)
{
  g_autofree char *text = anneal_recipe_to_string (recipe, ANNEAL_ALL_VALUES);
  g_key_file_set_string (file, group, "recipe", text);
}

gboolean
anneal_preset_store_save (const AnnealPresetStore *store, GError **error)
{
  if (store->read_only)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT, "%s", store->notice);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_key_file_set_integer (file, HEADER, "version", FORMAT_VERSION);
  if (store->last)
    {
      write_recipe (file, LAST_USED, store->last);
      g_key_file_set_boolean (file, LAST_USED, "new-layer", store->new_layer);
    }
  for (guint i = 0; i < store->presets->len; i++)
    {
      const AnnealSavedPreset *preset = store->presets->pdata[i];
      g_autofree char *group = g_strdup_printf (PRESET " %u", i + 1);
      g_key_file_set_string (file, group, "name", preset->name);
      write_recipe (file, group, preset->recipe);
    }
  g_autofree char *folder = g_path_get_dirname (store->path);
  g_mkdir_with_parents (folder, 0777);
  return g_key_file_save_to_file (file, store->path, error);
}
