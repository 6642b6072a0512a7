#include "ui/model/form.h"

#include "core/base/i18n.h"

#define FOLDER "anneal"

static gboolean
fits (const AnnealRecipe *recipe, gconstpointer form)
{
  return recipe->length == 1
         && recipe->steps[0]->filter == ((const AnnealForm *)form)->filter;
}

AnnealForm *
anneal_filter_form_new (const AnnealFilter *filter, const AnnealFilter *names)
{
  g_autoptr (AnnealStep) defaults = anneal_step_new (filter);
  AnnealForm *form = g_new (AnnealForm, 1);
  *form = (AnnealForm){ .name = names->name,
                        .title = names->title,
                        .blurb = names->blurb,
                        .help = names->help,
                        .filter = filter,
                        .fits = fits,
                        .presets = anneal_presets_new (),
                        .defaults = anneal_recipe_new (defaults),
                        .view = filter->retouches         ? ANNEAL_VIEW_FOUND
                                : filter->needs_selection ? ANNEAL_VIEW_RESULT
                                                          : ANNEAL_VIEW_SPLIT,
                        .finds_dust = filter->retouches,
                        .unattended = anneal_recipe_new (defaults) };
  for (const AnnealPreset *preset = filter->presets; preset->name; preset++)
    {
      g_autoptr (AnnealStep) step
          = anneal_step_new_from_preset (filter, preset);
      g_autoptr (AnnealRecipe) recipe = anneal_recipe_new (step);
      anneal_presets_put (form->presets, _ (preset->label), recipe);
    }
  return form;
}

void
anneal_form_free (AnnealForm *form)
{
  anneal_recipe_free (form->defaults);
  anneal_recipe_free (form->unattended);
  g_ptr_array_unref (form->presets);
  g_free (form);
}

char *
anneal_settings_path (const char *profile, const char *name)
{
  g_autofree char *file = g_strconcat (name, ".ini", NULL);
  return g_build_filename (profile, FOLDER, file, NULL);
}

/* One that was set aside as damaged must not come back. */
static gboolean
has_had (const char *path)
{
  g_autofree char *damaged = g_strconcat (path, ".damaged", NULL);
  return g_file_test (path, G_FILE_TEST_EXISTS)
         || g_file_test (damaged, G_FILE_TEST_EXISTS);
}

gboolean
anneal_settings_inherit (const char *profile, const char *older,
                         GError **error)
{
  g_autofree char *from = g_build_filename (older, FOLDER, NULL),
                  *to = g_build_filename (profile, FOLDER, NULL);
  g_autoptr (GDir) files = g_dir_open (from, 0, NULL);
  for (const char *name; files && (name = g_dir_read_name (files));)
    {
      g_autofree char *original = g_build_filename (from, name, NULL),
                      *copy = g_build_filename (to, name, NULL), *text = NULL;
      gsize size = 0;
      if (!g_str_has_suffix (name, ".ini") || has_had (copy))
        continue;
      g_mkdir_with_parents (to, 0777);
      if (!g_file_get_contents (original, &text, &size, error)
          || !g_file_set_contents (copy, text, (gssize)size, error))
        return FALSE;
    }
  return TRUE;
}

AnnealPresetStore *
anneal_form_open_presets (const AnnealForm *form, const char *profile)
{
  g_autofree char *path = anneal_settings_path (profile, form->name);
  AnnealPresetStore *store = anneal_preset_store_open (path, form->fits, form);
  if (!store->last)
    store->new_layer = form->new_layer;
  return store;
}
