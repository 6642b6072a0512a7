/* Stored presets and last-used values. */
#include "core/recipe/preset-store.h"
#include "tests/core/support.h"

#include <glib/gstdio.h>

/* Format 1.  Users have such files, so this must open in every release. */
static const char format_1[]
    = "[anneal]\nversion=1\n\n"
      "[last-used]\nrecipe=biased alpha=0.5 beta=auto iterations=7 step=0.1 "
      "conductivity=rational prefilter=none radius=1 "
      "start=input\nnew-layer=true\n\n"
      "[preset 1]\nname=Oma's [Fotos] = schön; <b>\nrecipe=biased beta=12.5\n";

static char *folder, *path;

static gboolean
is_biased (const AnnealRecipe *recipe, gconstpointer unused G_GNUC_UNUSED)
{
  return strcmp (recipe->steps[0]->filter->name, "biased") == 0;
}

static AnnealPresetStore *
open_with (const char *contents, gssize length)
{
  folder = g_dir_make_tmp ("anneal-test-XXXXXX", NULL);
  path = g_build_filename (folder, "biased.ini", NULL);
  ck_assert (g_file_set_contents (path, contents, length, NULL));
  return anneal_preset_store_open (path, is_biased, NULL);
}

/* Checks that the file with SUFFIX holds CONTENTS, and removes everything. */
static void
finish (const char *suffix, const char *contents)
{
  g_autofree char *name = g_strconcat (path, suffix, NULL), *found = NULL;
  ck_assert (g_file_get_contents (name, &found, NULL, NULL));
  if (contents)
    ck_assert_str_eq (found, contents);
  g_unlink (name);
  g_unlink (path);
  ck_assert_int_eq (g_rmdir (folder), 0);
}

static void
assert_whole (const AnnealPresetStore *store)
{
  const AnnealSavedPreset *preset
      = anneal_presets_find (store->presets, "Oma's [Fotos] = schön; <b>");
  ck_assert (preset && store->last && store->new_layer);
  g_autofree char *last
      = anneal_recipe_to_string (store->last, ANNEAL_CHANGED_VALUES);
  g_autofree char *saved
      = anneal_recipe_to_string (preset->recipe, ANNEAL_CHANGED_VALUES);
  ck_assert_str_eq (
      last,
      "biased alpha=0.5 iterations=7 conductivity=rational prefilter=none");
  ck_assert_str_eq (saved, "biased beta=12.5");
}

static const char *const editors[][3] = {
  { "UTF-8", "", "\n" },    { "UTF-8", "\xef\xbb\xbf", "\r\n" },
  { "UTF-8", "", " \r" },   { "UTF-16LE", "\xef\xbb\xbf", "\r\n" },
  { "UTF-16BE", "", "\n" },
};

START_TEST (format_1_opens_however_an_editor_saved_it)
{
  g_auto (GStrv) lines = g_strsplit (format_1, "\n", -1);
  g_autofree char *joined = g_strjoinv (editors[_i][2], lines),
                  *text = g_strconcat (editors[_i][1], joined, NULL);
  gsize length = 0;
  g_autofree char *bytes
      = g_convert (text, -1, editors[_i][0], "UTF-8", NULL, &length, NULL);
  g_autoptr (AnnealPresetStore) store = open_with (bytes, (gssize)length);
  ck_assert_pstr_eq (store->notice, NULL);
  assert_whole (store);
  ck_assert (anneal_preset_store_save (store, NULL));
  g_autoptr (AnnealPresetStore) again
      = anneal_preset_store_open (path, is_biased, NULL);
  assert_whole (again);
  finish ("", NULL);
}
END_TEST

static const char *const ruins[] = { "", "garbage", "[anneal]\nversion=one\n",
                                     "[anneal]\nversion=1\n\xe9\n" };

START_TEST (a_ruined_file_is_set_aside)
{
  g_autoptr (AnnealPresetStore) store = open_with (ruins[_i], -1);
  ck_assert (strstr (store->notice, "biased.ini.damaged"));
  ck_assert (anneal_preset_store_save (store, NULL));
  finish (".damaged", ruins[_i]);
}
END_TEST

static const char *const bad_entries[] = {
  "[preset 2]\nname=x\nrecipe=biased alhpa=1\n",
  "[preset 2]\nname=x\nrecipe=perona-malik\n",
  "[preset 2]\nrecipe=biased\n",
  "[preset 1]\n",
};

START_TEST (one_bad_entry_does_not_cost_the_others)
{
  g_autofree char *text = g_strconcat (format_1, bad_entries[_i], NULL);
  g_autoptr (AnnealPresetStore) store = open_with (text, -1);
  g_autoptr (AnnealPresetStore) again
      = anneal_preset_store_open (path, is_biased, NULL);
  ck_assert (store->notice && !again->notice);
  assert_whole (again);
  finish (".damaged", text);
}
END_TEST

START_TEST (a_newer_file_is_left_alone)
{
  static const char text[]
      = "[anneal]\nversion=2\n[last-used]\nrecipe=biased future=1\n";
  g_autoptr (AnnealPresetStore) store = open_with (text, -1);
  ck_assert (strstr (store->notice, "newer"));
  ck_assert (!anneal_preset_store_save (store, NULL));
  finish ("", text);
}
END_TEST

void
add_store_tests (TCase *tests)
{
  tcase_add_loop_test (tests, format_1_opens_however_an_editor_saved_it, 0,
                       G_N_ELEMENTS (editors));
  tcase_add_loop_test (tests, a_ruined_file_is_set_aside, 0,
                       G_N_ELEMENTS (ruins));
  tcase_add_loop_test (tests, one_bad_entry_does_not_cost_the_others, 0,
                       G_N_ELEMENTS (bad_entries));
  tcase_add_test (tests, a_newer_file_is_left_alone);
}
