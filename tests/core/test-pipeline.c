/* Tiles, strips, threads, progress and cancelling. */
#include "tests/core/support.h"

static Picture *
scene_with_holes (void)
{
  Picture *picture = picture_scene (171, 149, 4, 15, 2);
  for (int y = 0; y < picture->height; y++)
    for (int x = 0; x < picture->width; x++)
      if (hypot (x - 60, y - 70) < 33 || (x * 7 + y * 13) % 401 == 0)
        picture_at (picture, x, y)[3] = 0;
  return picture;
}

START_TEST (tiles_strips_and_threads_change_nothing)
{
  for (int holes = 0; holes <= 1; holes++)
    {
      g_autoptr (Picture) picture
          = holes ? scene_with_holes () : picture_scene (171, 149, 1, 15, 2);
      g_autoptr (Picture) untiled = try_filter (
          nth_recipe (_i), picture, NULL,
          &(AnnealOptions){ .tile_size = 999, .strip_height = 999 },
          &(AnnealTask){ .threads = 1 }, NULL);
      g_autoptr (Picture) tiled
          = try_filter (nth_recipe (_i), picture, NULL,
                        &(AnnealOptions){ .tile_size = 45,
                                          .strip_height = holes ? 53 : 23,
                                          .panel_width = holes ? 0 : 100 },
                        &(AnnealTask){ .threads = 5 }, NULL);
      assert_close (tiled, untiled, 0, nth_recipe (_i));
    }
}
END_TEST

START_TEST (a_crop_is_part_of_the_whole_result)
{
  static const AnnealRect crops[]
      = { { 0, 0, 31, 17 }, { 83, 61, 40, 33 }, { 170, 148, 1, 1 } };
  g_autoptr (Picture) picture = scene_with_holes ();
  g_autoptr (Picture) whole = filter (nth_recipe (_i), picture);
  for (gsize i = 0; i < G_N_ELEMENTS (crops); i++)
    {
      g_autoptr (Picture) part
          = try_filter (nth_recipe (_i), picture, &crops[i], NULL, NULL, NULL);
      g_autoptr (Picture) expected = picture_crop (whole, crops[i]);
      assert_close (part, expected, 0, nth_recipe (_i));
    }
}
END_TEST

/* Its margin is wider than the pictures above. */
START_TEST (restore_shows_no_seams)
{
  static const char *const recipes[]
      = { "restore strength=3", "restore quality=fast",
          "restore specks=on noise=40" };
  g_autoptr (Picture) picture = picture_scene (431, 397, 3, 25, 2);
  g_autoptr (Picture) whole = filter (recipes[_i], picture);
  g_autoptr (Picture) tiled = try_filter (
      recipes[_i], picture, NULL,
      &(AnnealOptions){ .tile_size = 63, .strip_height = 101 }, NULL, NULL);
  assert_close (tiled, whole, 0, recipes[_i]);
}
END_TEST

/* Their cells do not see as far as the arithmetic does. */
START_TEST (cells_of_directional_diffusion_show_no_seams)
{
  static const char *const recipes[] = {
    "directional", "fusion rounds=2 iterations=5",
    "fusion rounds=1 iterations=2 branch1=curvature branch2=perona-malik"
  };
  g_autoptr (Picture) period = picture_scene (64, 40, 1, 15, 2);
  g_autoptr (Picture) picture = picture_new (1000, 40, 1, 0);
  for (int y = 0; y < picture->height; y++)
    for (int x = 0; x < picture->width; x++)
      *picture_at (picture, x, y) = *picture_at (period, x % 64, y);
  g_autoptr (Picture) result = filter (recipes[_i], picture);
  g_autoptr (Picture) across_cells
      = picture_crop (result, (AnnealRect){ 480, 0, 64, 40 });
  g_autoptr (Picture) within_one
      = picture_crop (result, (AnnealRect){ 224, 0, 64, 40 });
  ck_assert_double_gt (rms_difference (result, picture), 2);
  assert_close (across_cells, within_one, 0.05, recipes[_i]);
}
END_TEST

START_TEST (a_recipe_is_its_steps_in_turn)
{
  g_autoptr (Picture) picture = picture_scene (300, 200, 3, 20, 3);
  g_autoptr (Picture) first = filter ("perona-malik iterations=2", picture);
  g_autoptr (Picture) second = filter ("biased prefilter=none", first);
  g_autoptr (Picture) both
      = filter ("perona-malik iterations=2 | biased prefilter=none", picture);
  assert_close (both, second, 0, "two steps");
}
END_TEST

typedef struct
{
  AnnealMemorySource memory;
  int tallest;
  double pixels;
} WatchedSource;

static const AnnealPixels *
fetch_watched (AnnealSource *source, AnnealRect rect,
               GError **error G_GNUC_UNUSED)
{
  WatchedSource *watched = (WatchedSource *)source;
  watched->tallest = MAX (watched->tallest, rect.height);
  watched->pixels += anneal_rect_area (rect);
  return &watched->memory.pixels;
}

START_TEST (a_tall_picture_is_read_once_and_in_strips)
{
  g_autoptr (Picture) picture = picture_scene (40, 4000, 1, 10, 4);
  g_autoptr (Picture) result = picture_new (40, 4000, 1, 0);
  const AnnealPixels input = picture_pixels (picture),
                     output = picture_pixels (result);
  WatchedSource watched = { anneal_memory_source (&input), 0, 0 };
  watched.memory.source.fetch = fetch_watched;
  g_autoptr (AnnealRecipe) recipe
      = anneal_recipe_parse ("perona-malik beta=20 iterations=240", NULL);
  g_autoptr (AnnealPipeline) pipeline = anneal_pipeline_new (
      recipe, &watched.memory.source, &(AnnealOptions){ .strip_height = 128 });
  ck_assert (
      anneal_pipeline_render (pipeline, &output, &(AnnealTask){ 0 }, NULL));
  ck_assert_int_le (watched.tallest, 128 + 2 * 240);
  ck_assert_double_le (watched.pixels, 1.5 * 40 * 4000);
  anneal_source_forget (&watched.memory.source);
}
END_TEST

typedef struct
{
  AnnealProgress last;
  int cancel_at;
  GThread *thread;
} Watcher;

static gboolean
watch (const AnnealProgress *progress, gpointer data)
{
  Watcher *watcher = data;
  ck_assert_ptr_eq (g_thread_self (), watcher->thread);
  ck_assert_int_le (progress->iteration, watcher->last.iteration + 1);
  ck_assert_int_ge (progress->iteration, watcher->last.iteration);
  ck_assert_double_gt (progress->fraction, watcher->last.fraction);
  watcher->last = *progress;
  return progress->iteration != watcher->cancel_at;
}

START_TEST (every_iteration_is_reported_in_order)
{
  g_autoptr (Picture) picture = picture_scene (500, 300, 1, 10, 4);
  Watcher watcher = { .cancel_at = -1, .thread = g_thread_self () };
  AnnealTask task
      = { .threads = 3, .progress = watch, .progress_data = &watcher };
  g_autoptr (Picture) result
      = try_filter ("perona-malik iterations=37 | biased iterations=5",
                    picture, NULL, NULL, &task, NULL);
  ck_assert_int_eq (watcher.last.iteration, 42);
  ck_assert_int_eq (watcher.last.iterations, 42);
  ck_assert_double_eq (watcher.last.fraction, 1);
}
END_TEST

/* Tiles' shares add up in any order, so their sum may miss a whole number by
   its last bit. */
START_TEST (a_sum_just_short_of_an_iteration_is_not_reported_twice)
{
  for (int iterations = 1; iterations <= 60; iterations++)
    {
      Watcher watcher = { .cancel_at = -1, .thread = g_thread_self () };
      AnnealTask task = { .progress = watch, .progress_data = &watcher };
      anneal_task_begin (&task, iterations);
      for (int i = 1; i < iterations; i++)
        {
          anneal_task_advance (&task, nextafter (i, 0) - (i - 1));
          anneal_task_advance (&task, i - nextafter (i, 0));
        }
      anneal_task_finish (&task);
      ck_assert_int_eq (watcher.last.iteration, iterations);
    }
}
END_TEST

START_TEST (the_callback_can_cancel)
{
  g_autoptr (Picture) picture = picture_scene (150, 100, 1, 10, 4);
  g_autoptr (GError) error = NULL;
  Watcher watcher = { .cancel_at = 1, .thread = g_thread_self () };
  AnnealTask task = { .progress = watch, .progress_data = &watcher };
  ck_assert_ptr_null (
      try_filter (nth_recipe (_i), picture, NULL, NULL, &task, &error));
  ck_assert (g_error_matches (error, ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED));
  ck_assert_int_eq (watcher.last.iteration, 1);
}
END_TEST

void
add_pipeline_tests (TCase *tests)
{
  tcase_add_loop_test (tests, tiles_strips_and_threads_change_nothing, 0,
                       count_recipes ());
  tcase_add_loop_test (tests, a_crop_is_part_of_the_whole_result, 0,
                       count_recipes ());
  tcase_add_loop_test (tests, the_callback_can_cancel, 0, count_recipes ());
  tcase_add_loop_test (tests, restore_shows_no_seams, 0, 3);
  tcase_add_loop_test (tests, cells_of_directional_diffusion_show_no_seams, 0,
                       3);
  tcase_add_test (tests, a_recipe_is_its_steps_in_turn);
  tcase_add_test (tests, a_tall_picture_is_read_once_and_in_strips);
  tcase_add_test (tests, every_iteration_is_reported_in_order);
  tcase_add_test (tests,
                  a_sum_just_short_of_an_iteration_is_not_reported_twice);
}
