/* What previews remember. */
#include "tests/core/support.h"

static const char *const recipes[] = {
  "restore",
  "restore strength=0.6 chroma=2 detail=0.2",
  "restore luma=1.5 specks=on",
  "restore noise=9 detail=0.3",
  "perona-malik iterations=2 | restore | shock iterations=2",
  "perona-malik iterations=2 | restore luma=0.5 | shock iterations=2",
  "perona-malik iterations=3 | restore luma=0.5 | shock iterations=2",
  "perona-malik iterations=3 | multiscale | shock iterations=1",
};

/* The small memo loses squares while they are being used. */
START_TEST (remembering_changes_no_pixel)
{
  const int channels = _i ? 1 : 4;
  const AnnealRect view = { 120, 9, 420, 30 };
  g_autoptr (Picture) picture = picture_scene (560, 48, channels, 15, 2);
  for (int x = 0; channels == 4 && x < 200; x++)
    picture_at (picture, 400 + x % 20, 10 + x / 20)[3] = 0;
  g_autoptr (AnnealMemo) memo = anneal_memo_new (_i ? 150000 : 50000000);
  for (gsize i = 0; i < G_N_ELEMENTS (recipes); i++)
    {
      g_autoptr (Picture) expected
          = try_filter (recipes[i], picture, &view, NULL, NULL, NULL);
      g_free (try_filter (
          recipes[i], picture, &view,
          &(AnnealOptions){ .approximate = TRUE, .memo = memo }, NULL, NULL));
      g_autoptr (Picture) result
          = try_filter (recipes[i], picture, &view,
                        &(AnnealOptions){ .memo = memo }, NULL, NULL);
      assert_close (result, expected, 0, recipes[i]);
    }
}
END_TEST

static int layers_run;

static void
count_layer (const AnnealLayer *layer, const AnnealFeatures *from,
             const AnnealFeatures *addend, const AnnealFeatures *to,
             AnnealRect part, float *scratch)
{
  g_atomic_int_inc (&layers_run);
  anneal_kernel_sets ()[1]->layer (layer, from, addend, to, part, scratch);
}

static gboolean
runs_in_view (const char *recipe, const Picture *picture,
              const AnnealRect *view, AnnealOptions options)
{
  const AnnealKernels *usual = anneal_kernels ();
  AnnealKernels counting = *usual;
  counting.layer = count_layer;
  anneal_kernels_use (&counting);
  layers_run = 0;
  g_free (try_filter (recipe, picture, view, &options, NULL, NULL));
  anneal_kernels_use (usual);
  return layers_run > 0;
}

static gboolean
runs_a_network (const char *recipe, const Picture *picture,
                AnnealOptions options)
{
  return runs_in_view (recipe, picture, NULL, options);
}

START_TEST (a_stand_in_does_not_wait_for_a_cell_beside_the_view)
{
  g_autoptr (Picture) picture = picture_scene (560, 32, 1, 15, 2);
  g_autoptr (AnnealMemo) memo = anneal_memo_new (50000000);
  const AnnealRect view = { 400, 0, 100, 32 };
  ck_assert (runs_in_view ("restore", picture, &view,
                           (AnnealOptions){ .memo = memo }));
  ck_assert (
      !runs_in_view ("restore strength=2", picture, &view,
                     (AnnealOptions){ .approximate = TRUE, .memo = memo }));
}
END_TEST

START_TEST (a_slider_that_mixes_does_not_run_the_network_again)
{
  g_autoptr (Picture) picture = picture_scene (96, 64, 3, 15, 2);
  g_autoptr (AnnealMemo) memo = anneal_memo_new (50000000);
  const AnnealOptions exact = { .memo = memo },
                      approximate = { .approximate = TRUE, .memo = memo };
  ck_assert (!runs_a_network ("restore", picture, approximate));
  ck_assert (runs_a_network ("restore", picture, exact));
  ck_assert (
      !runs_a_network ("restore strength=0.4 detail=0.5", picture, exact));
  ck_assert (!runs_a_network ("restore luma=2 chroma=0.3", picture, exact));
  ck_assert (!runs_a_network ("restore | shock", picture, exact));
  ck_assert (!runs_a_network ("restore noise=20", picture, exact));
  ck_assert (runs_a_network ("restore specks=on", picture, exact));
  ck_assert (runs_a_network ("shock | restore", picture, exact));
}
END_TEST

START_TEST (a_full_memo_loses_what_was_used_longest_ago)
{
  AnnealBuffer memory = { 0 };
  AnnealImage image;
  ck_assert (anneal_image_reserve (&image, &memory, 100, 100, 1, NULL));
  g_autoptr (AnnealMemo) memo = anneal_memo_new (memory.size * 5 / 2);
  const AnnealRect square = { 0, 0, 100, 100 };
  anneal_image_fill (&image, 0.25f);
  anneal_memo_keep (memo, "first", square, &image);
  anneal_image_fill (&image, 0.5f);
  anneal_memo_keep (memo, "second", square, &image);
  ck_assert_float_eq (anneal_memo_recall (memo, "first", square)->data[7],
                      0.25f);
  anneal_memo_keep (memo, "third", square, &image);
  ck_assert (anneal_memo_knows (memo, "first")
             && !anneal_memo_knows (memo, "second")
             && anneal_memo_knows (memo, "third"));
  ck_assert (
      !anneal_memo_recall (memo, "third", (AnnealRect){ 100, 0, 100, 100 }));
  anneal_buffer_clear (&memory);
}
END_TEST

void
add_memo_tests (TCase *tests)
{
  tcase_add_loop_test (tests, remembering_changes_no_pixel, 0, 2);
  tcase_add_test (tests, a_slider_that_mixes_does_not_run_the_network_again);
  tcase_add_test (tests, a_stand_in_does_not_wait_for_a_cell_beside_the_view);
  tcase_add_test (tests, a_full_memo_loses_what_was_used_longest_ago);
}
