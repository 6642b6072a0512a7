#include "ui/model/folder-choices.h"

#include "core/base/folders.h"
#include "ui/model/scan-form.h"

/* The folders have a file of their own, since the format of presets has no
   place for them.  They are stored as URIs, which can spell any name. */
#define RECIPE_SETTINGS "batch"
#define FOLDER_SETTINGS "folders"
#define GROUP "last-used"

static const AnnealPreset usual_jobs[] = {
  { "noise", N_ ("Remove grain and noise"), ANNEAL_DEFAULT_RECIPE },
  { "dust", N_ ("Remove dust and scratches"), "dust" },
  { "colour", N_ ("Restore faded colours"), "unfade" },
  { "scan", N_ ("Remove dust and grain, and sharpen"),
    "dust | restore detail=0.35 | deblur" },
  { "page", N_ ("Remove a printer's screen"), "descreen | restore" },
};

static gboolean
suits_a_batch (const AnnealRecipe *recipe, gconstpointer unused G_GNUC_UNUSED)
{
  return anneal_recipe_check_selection (recipe, NULL, NULL);
}

static AnnealPresetStore *
open_recipe_store (const char *profile)
{
  g_autofree char *path = anneal_settings_path (profile, RECIPE_SETTINGS);
  return anneal_preset_store_open (path, suits_a_batch, NULL);
}

static void
add_notice (GString *notices, const AnnealPresetStore *store)
{
  if (store->notice)
    g_string_append_printf (notices, "%s%s", notices->len ? "\n" : "",
                            store->notice);
}

static char *
read_folder (GKeyFile *file, const char *key)
{
  g_autofree char *uri = g_key_file_get_string (file, GROUP, key, NULL);
  char *folder = uri ? g_filename_from_uri (uri, NULL, NULL) : NULL;
  return folder ? folder : g_strdup ("");
}

AnnealFolderChoices
anneal_folder_choices_load (const char *profile, GString *notices)
{
  g_autoptr (AnnealPresetStore) store = open_recipe_store (profile);
  add_notice (notices, store);
  g_autofree char *path = anneal_settings_path (profile, FOLDER_SETTINGS);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL);
  return (AnnealFolderChoices){
    read_folder (file, "input"), read_folder (file, "output"),
    g_key_file_get_boolean (file, GROUP, "recursive", NULL),
    store->last ? anneal_recipe_copy (store->last)
                : anneal_recipe_parse (ANNEAL_DEFAULT_RECIPE, NULL)
  };
}

static void
write_folder (GKeyFile *file, const char *key, const char *folder)
{
  g_autofree char *uri = g_filename_to_uri (folder, NULL, NULL);
  g_key_file_set_string (file, GROUP, key, uri ? uri : "");
}

gboolean
anneal_folder_choices_save (const AnnealFolderChoices *choices,
                            const char *profile, GError **error)
{
  g_autoptr (AnnealPresetStore) store = open_recipe_store (profile);
  anneal_recipe_free (store->last);
  store->last = anneal_recipe_copy (choices->recipe);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  write_folder (file, "input", choices->input);
  write_folder (file, "output", choices->output);
  g_key_file_set_boolean (file, GROUP, "recursive", choices->recursive);
  g_autofree char *path = anneal_settings_path (profile, FOLDER_SETTINGS);
  return (store->read_only || anneal_preset_store_save (store, error))
         && g_key_file_save_to_file (file, path, error);
}

void
anneal_folder_choices_clear (AnnealFolderChoices *choices)
{
  g_clear_pointer (&choices->input, g_free);
  g_clear_pointer (&choices->output, g_free);
  g_clear_pointer (&choices->recipe, anneal_recipe_free);
}

char *
anneal_folder_from_text (const char *text)
{
  const gboolean at_home
      = text[0] == '~' && (!text[1] || G_IS_DIR_SEPARATOR (text[1]));
  g_autofree char *rest
      = g_filename_from_utf8 (text + at_home, -1, NULL, NULL, NULL);
  return g_build_filename (at_home ? g_get_home_dir () : "", rest, NULL);
}

static void
add_job (GPtrArray *jobs, const AnnealForm *form, const char *name,
         const AnnealRecipe *recipe)
{
  g_autofree char *title = anneal_plain_title (form->title);
  /* Translators: a preset's name, and the dialog that it was saved in. */
  g_autofree char *label = g_strdup_printf (_ ("%s — %s"), name, title);
  if (suits_a_batch (recipe, NULL))
    anneal_presets_put (jobs, label, recipe);
}

static void
add_stored_jobs (GPtrArray *jobs, const AnnealForm *form, const char *profile,
                 GString *notices)
{
  g_autoptr (AnnealPresetStore) store
      = anneal_form_open_presets (form, profile);
  add_notice (notices, store);
  if (store->last)
    add_job (jobs, form, _ ("As last used"), store->last);
  for (guint i = 0; i < store->presets->len; i++)
    {
      const AnnealSavedPreset *preset = store->presets->pdata[i];
      add_job (jobs, form, preset->name, preset->recipe);
    }
}

GPtrArray *
anneal_folder_jobs (const char *profile, GString *notices)
{
  GPtrArray *jobs = anneal_presets_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (usual_jobs); i++)
    {
      g_autoptr (AnnealRecipe) recipe
          = anneal_recipe_parse (usual_jobs[i].settings, NULL);
      anneal_presets_put (jobs, _ (usual_jobs[i].label), recipe);
    }
  g_autoptr (AnnealForm) scan = anneal_scan_form_new ();
  add_stored_jobs (jobs, scan, profile, notices);
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    {
      g_autoptr (AnnealForm) form = anneal_filter_form_new (*filter, *filter);
      add_stored_jobs (jobs, form, profile, notices);
    }
  return jobs;
}
