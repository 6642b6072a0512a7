#include "tests/core/support.h"
#include "ui/model/folder-choices.h"
#include "ui/model/folder-files.h"
#include "ui/model/scan-form.h"

#include <glib/gstdio.h>

static char *profile;

static void
make_profile (void)
{
  profile = g_dir_make_tmp (NULL, NULL);
}

static void
remove_tree (const char *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  for (const char *name; folder && (name = g_dir_read_name (folder));)
    {
      g_autofree char *child = g_build_filename (path, name, NULL);
      remove_tree (child);
    }
  g_remove (path);
}

static void
remove_profile (void)
{
  remove_tree (profile);
  g_free (profile);
}

static void
store_text (const char *name, const char *text)
{
  g_autofree char *path = anneal_settings_path (profile, name),
                  *folder = g_path_get_dirname (path),
                  *whole = g_strconcat ("[anneal]\nversion=1\n", text, NULL);
  g_mkdir (folder, 0777);
  ck_assert (g_file_set_contents (path, whole, -1, NULL));
}

static void
assert_recipe (const AnnealRecipe *recipe, const char *expected)
{
  g_autofree char *text
      = anneal_recipe_to_string (recipe, ANNEAL_CHANGED_VALUES);
  ck_assert_str_eq (text, expected);
}

START_TEST (a_scan_goes_on_a_new_layer_unless_the_user_chose_otherwise)
{
  g_autoptr (AnnealForm) form = anneal_scan_form_new ();
  g_autoptr (AnnealPresetStore) fresh
      = anneal_form_open_presets (form, profile);
  ck_assert (fresh->new_layer);
  store_text ("scan", "[last-used]\nrecipe=dust | deblur\nnew-layer=false\n");
  g_autoptr (AnnealPresetStore) used
      = anneal_form_open_presets (form, profile);
  ck_assert (!used->new_layer);
  assert_recipe (used->last, "dust | deblur");
  assert_recipe (form->unattended,
                 "descreen | dust | restore detail=0.35 | deblur");
  for (guint i = 0; i < form->presets->len; i++)
    ck_assert (form->fits (
        ((AnnealSavedPreset *)form->presets->pdata[i])->recipe, form));
}
END_TEST

#ifdef G_OS_WIN32
#define ODD_INPUT "C:\\scans\\été [1974]; 100%"
#define ODD_OUTPUT "D:\\a#b"
#else
#define ODD_INPUT "/scans/\xe9t\xe9 [1974]; 100% "
#define ODD_OUTPUT "/a\nb"
#endif

START_TEST (folders_are_remembered_whatever_their_names)
{
  g_autoptr (GString) notices = g_string_new (NULL);
  g_auto (AnnealFolderChoices) first
      = anneal_folder_choices_load (profile, notices);
  ck_assert_str_eq (first.input, "");
  assert_recipe (first.recipe, "restore");

  g_auto (AnnealFolderChoices) chosen
      = { g_strdup (ODD_INPUT), g_strdup (ODD_OUTPUT), TRUE,
          anneal_recipe_parse ("dust size=9", NULL) };
  ck_assert (anneal_folder_choices_save (&chosen, profile, NULL));
  g_auto (AnnealFolderChoices) again
      = anneal_folder_choices_load (profile, notices);
  ck_assert_str_eq (again.input, chosen.input);
  ck_assert_str_eq (again.output, chosen.output);
  ck_assert (again.recursive);
  assert_recipe (again.recipe, "dust size=9");
  ck_assert_str_eq (notices->str, "");
}
END_TEST

START_TEST (saved_presets_are_jobs_if_a_batch_can_do_them)
{
  store_text ("scan", "[preset 1]\nname=Slides\nrecipe=dust | deblur\n");
  store_text ("dust", "[last-used]\nrecipe=dust size=9\n"
                      "[preset 1]\nname=Mask\nrecipe=dust output=selection\n");
  g_autoptr (GString) notices = g_string_new (NULL);
  g_autoptr (GPtrArray) jobs = anneal_folder_jobs (profile, notices);
  const AnnealSavedPreset *slides = jobs->pdata[jobs->len - 2],
                          *last = jobs->pdata[jobs->len - 1];
  ck_assert_str_eq (slides->name, "Slides — Restore a Scan");
  assert_recipe (slides->recipe, "dust | deblur");
  assert_recipe (last->recipe, "dust size=9");
}
END_TEST

START_TEST (the_summary_gives_a_reason_with_each_count)
{
  g_autoptr (GPtrArray) files = anneal_folder_files_new ();
  anneal_folder_files_add (files, "a", "", ANNEAL_FILE_DONE_BEFORE, NULL);
  anneal_folder_files_add (files, "b", "", ANNEAL_FILE_RESTORED, NULL);
  anneal_folder_files_add (files, "c", "", ANNEAL_FILE_DONE_BEFORE, NULL);
  g_autofree char *summary = anneal_folder_files_summarise (files);
  ck_assert_str_eq (summary,
                    "1 picture restored.\n"
                    "2 skipped, because their results exist already.");
}
END_TEST

void
add_forms_tests (TCase *tests)
{
  tcase_add_checked_fixture (tests, make_profile, remove_profile);
  tcase_add_test (tests,
                  a_scan_goes_on_a_new_layer_unless_the_user_chose_otherwise);
  tcase_add_test (tests, folders_are_remembered_whatever_their_names);
  tcase_add_test (tests, saved_presets_are_jobs_if_a_batch_can_do_them);
  tcase_add_test (tests, the_summary_gives_a_reason_with_each_count);
}
