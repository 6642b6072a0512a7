/* The scan filters on damage that they find, across several of their cells. */
#include "tests/core/support.h"

static Picture *
damaged_scene (int width, int height, int channels, gboolean printed)
{
  Picture *picture = picture_scene (width, height, channels, 2, 4);
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      for (int c = 0; c < (channels >= 3 ? 3 : 1); c++)
        {
          float *sample = picture_at (picture, x, y) + c;
          if (printed)
            *sample += (float)(0.2
                               * (cos (1.2 * x + 0.4 * y + c)
                                  + cos (1.2 * y - 0.4 * x)));
          else if (hypot (x % 61 - 24, y % 47 - 20) < 2.6)
            *sample = 0.97f;
        }
  return picture;
}

static const struct
{
  const char *recipe;
  gboolean printed;
} cases[] = {
  { "dust", FALSE },
  { "dust size=64", FALSE },
  { "dust output=selection", FALSE },
  { "inpaint iterations=6 grain=1", FALSE },
  { "descreen", TRUE },
  { "deblur radius=2", FALSE },
  { "descreen | dust sensitivity=1 | restore quality=fast | deblur radius=1",
    TRUE },
};

START_TEST (cells_hide_the_tiles_strips_and_threads)
{
  const char *recipe = cases[_i].recipe;
  const AnnealRect crop = { 241, 497, 40, 33 };
  g_autoptr (Picture) picture
      = damaged_scene (290, 700, 1 + _i % 2, cases[_i].printed);
  g_autoptr (Picture) whole = try_filter (recipe, picture, NULL, NULL,
                                          &(AnnealTask){ .threads = 1 }, NULL);
  g_autoptr (Picture) tiled
      = try_filter (recipe, picture, NULL,
                    &(AnnealOptions){ .tile_size = 145,
                                      .strip_height = 199,
                                      .panel_width = _i % 3 ? 0 : 256 },
                    &(AnnealTask){ .threads = 3 }, NULL);
  g_autoptr (Picture) part
      = try_filter (recipe, picture, &crop, NULL, NULL, NULL);
  g_autoptr (Picture) expected = picture_crop (whole, crop);
  ck_assert_double_gt (largest_difference (whole, picture), 10);
  assert_close (tiled, whole, 0, recipe);
  assert_close (part, expected, 0, recipe);
}
END_TEST

START_TEST (vector_kernels_match_their_plain_twins)
{
  const char *recipe = cases[_i].recipe;
  g_autoptr (Picture) picture = damaged_scene (101, 75, 3, cases[_i].printed);
  g_autoptr (Picture) plain
      = filter_with (anneal_kernel_sets ()[0], recipe, picture);
  ck_assert_double_gt (largest_difference (plain, picture), 10);
  for (const AnnealKernels *const *set = anneal_kernel_sets () + 1; *set;
       set++)
    {
      g_autoptr (Picture) result = filter_with (*set, recipe, picture);
      assert_close (result, plain, 0.1, recipe);
    }
}
END_TEST

START_TEST (inpaint_reads_nothing_selected_or_missing)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (_i);
  g_autoptr (Picture) picture
      = picture_scene (g_rand_int_range (random, 9, 90),
                       g_rand_int_range (random, 1, 90), 4, 5, 1);
  g_autoptr (Picture) expected = NULL;
  for (int variant = 0; variant < 3; variant++)
    {
      for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++)
          {
            float *pixel = picture_at (picture, x, y);
            pixel[3] = (float)(x != 3 || y % 2 == 0);
            if (is_selected (x, y) || pixel[3] == 0)
              pixel[0] = (float)variant * 100;
          }
      g_autoptr (Picture) result = filter ("inpaint grain=1", picture);
      for (int y = 1; y < picture->height; y += 2)
        picture_at (result, 3, y)[0] = 0;
      if (expected)
        assert_close (result, expected, 0, "inpaint");
      else
        expected = g_steal_pointer (&result);
    }
}
END_TEST

void
add_scans_tests (TCase *tests)
{
  tcase_add_loop_test (tests, cells_hide_the_tiles_strips_and_threads, 0,
                       G_N_ELEMENTS (cases));
  tcase_add_loop_test (tests, vector_kernels_match_their_plain_twins, 0,
                       G_N_ELEMENTS (cases) - 1);
  tcase_add_loop_test (tests, inpaint_reads_nothing_selected_or_missing, 0, 8);
}
