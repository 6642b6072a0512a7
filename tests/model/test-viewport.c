#include "tests/core/support.h"
#include "ui/model/viewport.h"

static AnnealViewport
viewport_of (int width, int height)
{
  AnnealViewport viewport = { .scale = 1 };
  anneal_viewport_resize (&viewport, (AnnealRect){ 0, 0, width, height }, 700,
                          560);
  return viewport;
}

START_TEST (fitting_uses_all_the_room_and_follows_the_window)
{
  AnnealViewport viewport = viewport_of (1000, 600);
  anneal_viewport_zoom (&viewport, ANNEAL_FIT, 0, 0);
  ck_assert_double_eq (viewport.scale, 0.7);
  ck_assert (anneal_rect_contains (anneal_viewport_visible (&viewport),
                                   viewport.bounds));
  ck_assert_double_eq (anneal_viewport_next_scale (&viewport, 1), 1);
  ck_assert_double_eq (anneal_viewport_next_scale (&viewport, -1), 0.5);

  anneal_viewport_resize (&viewport, viewport.bounds, 900, 560);
  ck_assert_double_eq (viewport.scale, 0.9);
  anneal_viewport_zoom (&viewport, 1, 0, 0);
  anneal_viewport_resize (&viewport, viewport.bounds, 700, 560);
  ck_assert_double_eq (viewport.scale, 1);
}
END_TEST

START_TEST (zooming_keeps_the_point_under_the_pointer)
{
  AnnealViewport viewport = viewport_of (9000, 6000);
  anneal_viewport_centre (&viewport, 4000, 3000);
  const AnnealPosition point = anneal_viewport_to_picture (&viewport, 90, 410);
  const double scales[] = { 2, 8, 0.5, 0.25 };
  for (gsize i = 0; i < G_N_ELEMENTS (scales); i++)
    {
      anneal_viewport_zoom (&viewport, scales[i], 90, 410);
      const AnnealPosition now
          = anneal_viewport_to_window (&viewport, point.x, point.y);
      ck_assert_double_le (hypot (now.x - 90, now.y - 410), G_SQRT2);
    }
}
END_TEST

START_TEST (what_is_visible_is_a_frame_that_covers_the_window)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  for (int round = 0; round < 2000; round++)
    {
      AnnealViewport viewport
          = viewport_of (g_rand_int_range (random, 1, 30000),
                         g_rand_int_range (random, 1, 30000));
      anneal_viewport_zoom (&viewport,
                            exp2 (g_rand_double_range (random, -9, 4)), 0, 0);
      anneal_viewport_centre (&viewport, g_rand_int_range (random, -9, 40000),
                              g_rand_int_range (random, -9, 40000));
      const AnnealRect seen = anneal_viewport_visible (&viewport);
      const int factor = anneal_viewport_factor (&viewport);
      ck_assert (anneal_rect_contains (viewport.bounds, seen));
      ck_assert (seen.x % factor == 0 && seen.y % factor == 0);
      ck_assert (factor == 1 || factor * viewport.scale <= 1);
      ck_assert (factor * viewport.scale > 0.5);
      const AnnealPosition at = anneal_viewport_to_picture (
          &viewport, g_rand_int_range (random, 0, viewport.width),
          g_rand_int_range (random, 0, viewport.height));
      const AnnealRect pixel = { (int)floor (at.x), (int)floor (at.y), 1, 1 };
      ck_assert_int_eq (anneal_rect_contains (seen, pixel),
                        anneal_rect_contains (viewport.bounds, pixel));
    }
}
END_TEST

START_TEST (revealing_zooms_out_only_if_it_must)
{
  const AnnealRect small = { 8000, 100, 50, 50 },
                   large = { 500, 4000, 2800, 900 };
  AnnealViewport viewport = viewport_of (9000, 6000);
  anneal_viewport_reveal (&viewport, small);
  ck_assert_double_eq (viewport.scale, 1);
  ck_assert (
      anneal_rect_contains (anneal_viewport_visible (&viewport), small));
  anneal_viewport_reveal (&viewport, large);
  ck_assert_double_eq (viewport.scale, 0.25);
  ck_assert (
      anneal_rect_contains (anneal_viewport_visible (&viewport), large));
}
END_TEST

void
add_viewport_tests (TCase *tests)
{
  tcase_add_test (tests, fitting_uses_all_the_room_and_follows_the_window);
  tcase_add_test (tests, zooming_keeps_the_point_under_the_pointer);
  tcase_add_test (tests, what_is_visible_is_a_frame_that_covers_the_window);
  tcase_add_test (tests, revealing_zooms_out_only_if_it_must);
}
