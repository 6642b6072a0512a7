#include "tests/model/viewer.h"
#include "ui/model/views.h"

static const AnnealRect ALL = { 0, 0, 160, 140 };

static void
assert_shows (const Viewer *viewer, AnnealShow show, const Picture *whole)
{
  g_autoptr (Picture) shown = picture_of_frame (viewer->frames[show]),
                      expected
                      = picture_crop (whole, viewer->frames[show]->rect);
  assert_close (shown, expected, 0, "the frame");
}

START_TEST (a_newer_request_wins_and_shows_its_part_of_the_whole_result)
{
  g_autoptr (Picture) picture
      = picture_scene (ALL.width, ALL.height, 3, 10, 1),
      result = filter ("multiscale", picture);
  Viewer viewer;
  viewer_open (&viewer, picture);
  viewer_ask (&viewer, "perona-malik iterations=10000",
              (AnnealRequest){ .rect = ALL, .factor = 1 });
  viewer_show (&viewer, "multiscale",
               (AnnealRequest){ .rect = { 90, 100, 50, 40 }, .factor = 1 });
  ck_assert_int_eq (viewer.frames[ANNEAL_SHOW_RESULT]->rect.x, 90);
  ck_assert_ptr_nonnull (viewer.frames[ANNEAL_SHOW_APPROXIMATE]);
  assert_shows (&viewer, ANNEAL_SHOW_ORIGINAL, picture);
  assert_shows (&viewer, ANNEAL_SHOW_RESULT, result);
  viewer_close (&viewer);
}
END_TEST

START_TEST (a_selection_confines_the_result_and_is_outlined)
{
  const AnnealRect selected = { 30, 100, 50, 40 };
  g_autoptr (Picture) picture
      = picture_scene (ALL.width, ALL.height, 3, 10, 1),
      result = filter ("biased", picture), mask = picture_new (300, 300, 1, 0);
  for (int y = 0; y < ALL.height; y++)
    for (int x = 0; x < ALL.width; x++)
      if (anneal_rect_contains (selected, (AnnealRect){ x, y, 1, 1 }))
        *picture_at (mask, x + 7, y + 9) = 1;
      else
        memcpy (picture_at (result, x, y), picture_at (picture, x, y),
                3 * sizeof (float));
  const AnnealPixels pixels = picture_pixels (mask);
  AnnealMemorySource selection = anneal_memory_source (&pixels);
  Viewer viewer;
  viewer_open (&viewer, picture);
  AnnealSource *source = viewer.subject.picture;
  source->selection = &selection.source;
  source->selected = selected;
  source->offset_x = 7;
  source->offset_y = 9;
  viewer_show (&viewer, "biased", (AnnealRequest){ .rect = ALL, .factor = 1 });
  assert_shows (&viewer, ANNEAL_SHOW_RESULT, result);

  /* The view cuts the left side off, and the picture ends at the lower one. */
  viewer_show (&viewer, "biased",
               (AnnealRequest){ .rect = { 40, 0, 120, 140 }, .factor = 2 });
  g_autoptr (GArray) outline
      = anneal_mask_outline (viewer.frames[ANNEAL_SHOW_SELECTION], ALL);
  const AnnealRect sides[]
      = { { 40, 100, 40, 0 }, { 40, 140, 40, 0 }, { 80, 100, 0, 40 } };
  ck_assert_uint_eq (outline->len, G_N_ELEMENTS (sides));
  ck_assert_mem_eq (outline->data, sides, sizeof sides);
  viewer_close (&viewer);
}
END_TEST

START_TEST (the_found_view_of_a_chain_is_the_dust_alone)
{
  g_autoptr (Picture) picture = picture_dusty (),
                      mask = filter ("dust output=selection", picture);
  ck_assert_double_gt (picture_mean (mask), 0);
  Viewer viewer;
  viewer_open (&viewer, picture);
  viewer_show (&viewer, "descreen | dust | perona-malik",
               (AnnealRequest){ .rect = viewer.source.source.bounds,
                                .factor = 1,
                                .wants_found = TRUE });
  assert_shows (&viewer, ANNEAL_SHOW_FOUND, mask);
  viewer_close (&viewer);
}
END_TEST

START_TEST (a_saved_result_is_shown_in_place_of_the_recipes)
{
  g_autoptr (Picture) picture = picture_new (ALL.width, ALL.height, 3, 0.5f),
                      saved = picture_new (ALL.width, ALL.height, 3, 0.4f);
  const AnnealPixels pixels = picture_pixels (saved);
  AnnealMemorySource result = anneal_memory_source (&pixels);
  Viewer viewer;
  viewer_open (&viewer, picture);
  viewer.subject.result = &result.source;
  viewer_show (&viewer, "biased", (AnnealRequest){ .rect = ALL, .factor = 1 });
  assert_shows (&viewer, ANNEAL_SHOW_RESULT, saved);
  g_autoptr (AnnealFrame) removed = anneal_view_removed (
      viewer.frames[ANNEAL_SHOW_ORIGINAL], viewer.frames[ANNEAL_SHOW_RESULT]);
  ck_assert_int_eq (anneal_frame_colour_at (removed, 5, 5), 0xe6e6e6);
  viewer_close (&viewer);
}
END_TEST

START_TEST (a_picked_colour_is_the_mean_of_five_by_five)
{
  g_autoptr (Picture) picture = picture_new (ALL.width, ALL.height, 3, 0);
  picture_at (picture, 52, 58)[0] = 25 * 8 / 255.0f;
  picture_at (picture, 48, 62)[2] = 25 * 3 / 255.0f;
  picture_at (picture, 53, 60)[1] = 1;
  Viewer viewer;
  viewer_open (&viewer, picture);
  viewer_show (&viewer, "biased",
               (AnnealRequest){ .rect = { 40, 40, 60, 60 }, .factor = 1 });
  const AnnealFrame *frame = viewer.frames[ANNEAL_SHOW_ORIGINAL];
  ck_assert_int_eq (anneal_frame_colour_at (frame, 50.9, 60.1), 0x080003);
  ck_assert_int_eq (anneal_frame_colour_at (frame, 99, 99), 0x010101);
  ck_assert_int_eq (anneal_frame_colour_at (frame, 39.9, 60), 0);
  viewer_close (&viewer);
}
END_TEST

void
add_rendering_tests (TCase *tests)
{
  tcase_add_test (tests,
                  a_newer_request_wins_and_shows_its_part_of_the_whole_result);
  tcase_add_test (tests, a_selection_confines_the_result_and_is_outlined);
  tcase_add_test (tests, the_found_view_of_a_chain_is_the_dust_alone);
  tcase_add_test (tests, a_saved_result_is_shown_in_place_of_the_recipes);
  tcase_add_test (tests, a_picked_colour_is_the_mean_of_five_by_five);
}
