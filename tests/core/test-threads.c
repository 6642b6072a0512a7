/* Every filter on several threads and more than one cell.  CI also runs this
 * under ThreadSanitizer. */
#include "tests/core/support.h"

static const char *const recipes[] = {
  "restore quality=fast specks=on",
  "dust",
  "inpaint iterations=2",
  "descreen period=4",
  "deblur radius=1",
  "perona-malik | forward-backward | biased",
  "multiscale iterations=2",
  "tensor iterations=1 | shock | bidirectional",
  "directional iterations=2",
  "fusion rounds=1 iterations=1 branch2=perona-malik",
};

static gboolean
count_reports (const AnnealProgress *progress G_GNUC_UNUSED, gpointer count)
{
  ++*(int *)count;
  return TRUE;
}

START_TEST (four_threads_give_what_one_does)
{
  int reports = 0;
  g_autoptr (Picture) picture = picture_scene (1100, 70, 2, 10, 3);
  picture_at (picture, 500, 30)[1] = 0;
  g_autoptr (Picture) alone = try_filter (recipes[_i], picture, NULL, NULL,
                                          &(AnnealTask){ .threads = 1 }, NULL);
  g_autoptr (Picture) shared = try_filter (
      recipes[_i], picture, NULL, NULL,
      &(AnnealTask){
          .threads = 4, .progress = count_reports, .progress_data = &reports },
      NULL);
  assert_close (shared, alone, 0, recipes[_i]);
  ck_assert_int_gt (reports, 0);
}
END_TEST

void
add_threads_tests (TCase *tests)
{
  tcase_add_loop_test (tests, four_threads_give_what_one_does, 0,
                       G_N_ELEMENTS (recipes));
}
