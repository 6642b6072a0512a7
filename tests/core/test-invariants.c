/* What every filter must do. */
#include "tests/core/support.h"

/* What RECIPE should make of a FLAT picture.  That is the picture itself,
   unless the recipe names a cast to take out of every pixel alike. */
static Picture *
expect_of_flat (const char *recipe, const Picture *flat)
{
  Picture *expected
      = picture_crop (flat, (AnnealRect){ 0, 0, flat->width, flat->height });
  if (!strstr (recipe, "neutral=#"))
    return expected;
  g_autoptr (Picture) pixel
      = picture_new (1, 1, flat->channels, flat->samples[0]);
  g_autoptr (Picture) corrected = filter (recipe, pixel);
  for (gsize i = 0; i < picture_count (flat); i++)
    expected->samples[i] = corrected->samples[i % flat->channels];
  return expected;
}

START_TEST (flat_stays_flat_at_any_size)
{
  static const int sizes[][3] = {
    { 1, 1, 3 }, { 37, 1, 1 }, { 1, 37, 4 }, { 2, 2, 2 }, { 50, 33, 3 }
  };
  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++)
    {
      /* Above 1, as in a high dynamic range picture. */
      g_autoptr (Picture) flat = picture_new (
          sizes[i][0], sizes[i][1], sizes[i][2], i % 2 ? 0.3f : 2.5f);
      g_autoptr (Picture) result = filter (nth_recipe (_i), flat);
      g_autoptr (Picture) expected = expect_of_flat (nth_recipe (_i), flat);
      assert_close (result, expected, 0.01, nth_recipe (_i));
    }
}
END_TEST

START_TEST (x_and_y_are_treated_alike)
{
  g_autoptr (Picture) picture = picture_scene (64, 48, 3, 12, 6);
  g_autoptr (Picture) turned = picture_transpose (picture);
  g_autoptr (Picture) result = filter (nth_recipe (_i), picture);
  g_autoptr (Picture) turned_result = filter (nth_recipe (_i), turned);
  g_autoptr (Picture) turned_back = picture_transpose (turned_result);
  /* The denoiser saves time by spacing its blocks differently along x and y.
   */
  if (g_regex_match_simple ("restore|radius=1.5|period=4", nth_recipe (_i), 0,
                            0))
    ck_assert_double_lt (rms_difference (turned_back, result),
                         (strstr (nth_recipe (_i), "restore") ? 0.15 : 0.25)
                             * rms_difference (picture, result));
  else
    assert_close (turned_back, result, 0.02, nth_recipe (_i));
}
END_TEST

static Picture *
hide_half (const Picture *picture, float colour, float alpha)
{
  Picture *result = picture_crop (
      picture, (AnnealRect){ 0, 0, picture->width, picture->height });
  for (int y = 0; y < result->height; y++)
    for (int x = 0; x < result->width - y; x++)
      memcpy (picture_at (result, x, y), (float[]){ colour, 0, colour, alpha },
              4 * sizeof (float));
  return result;
}

/* Fails unless RESULT kept INPUT's alpha and missing pixels; then blanks
 * those.
 */
static void
check_and_blank_missing (const Picture *input, Picture *result)
{
  int changed = 0;
  for (int y = 0; y < result->height; y++)
    for (int x = 0; x < result->width; x++)
      {
        const gboolean missing = x < result->width - y;
        for (int c = missing ? 0 : 3; c < 4; c++)
          {
            const float before = picture_at (input, x, y)[c],
                        after = picture_at (result, x, y)[c];
            changed += before != after && !(isnan (before) && isnan (after));
          }
        if (missing)
          memset (picture_at (result, x, y), 0, 4 * sizeof (float));
      }
  ck_assert_int_eq (changed, 0);
}

START_TEST (missing_colour_and_nan_do_not_spread)
{
  static const float hiders[][2]
      = { { 0, 0 }, { 1, 0 }, { 1, 0.004f }, { NAN, 1 }, { -INFINITY, 1 } };
  g_autoptr (Picture) scene = picture_scene (60, 60, 4, 10, 7);
  g_autoptr (Picture) first = NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (hiders); i++)
    {
      g_autoptr (Picture) input
          = hide_half (scene, hiders[i][0], hiders[i][1]);
      g_autoptr (Picture) result = filter (nth_recipe (_i), input);
      check_and_blank_missing (input, result);
      if (first)
        assert_close (result, first, 0, nth_recipe (_i));
      else
        first = g_steal_pointer (&result);
    }
}
END_TEST

START_TEST (transparency_leaves_no_fringe)
{
  g_autoptr (Picture) flat = picture_new (60, 60, 4, 0.8f);
  g_autoptr (Picture) input = hide_half (flat, 0, 0);
  g_autoptr (Picture) result = filter (nth_recipe (_i), input);
  g_autoptr (Picture) whole = expect_of_flat (nth_recipe (_i), flat);
  g_autoptr (Picture) expected = hide_half (whole, 0, 0);
  assert_close (result, expected, 0.01, nth_recipe (_i));
}
END_TEST

/* Often an end of the range, where the arithmetic is most likely to break. */
static double
random_value (const AnnealParameter *parameter, gconstpointer settings,
              GRand *random)
{
  AnnealRange range = anneal_parameter_range (parameter);
  if (parameter->type == ANNEAL_INTEGER)
    range.maximum = MIN (range.maximum, range.minimum + 11);
  if (parameter->ceiling)
    range.maximum = MIN (range.maximum, parameter->ceiling (settings));
  const double choices[] = { parameter->initial, range.minimum, range.maximum,
                             range.minimum
                                 + (range.maximum - range.minimum)
                                       * pow (g_rand_double (random), 3) };
  const double value
      = fmin (choices[g_rand_int_range (random, 0, 4)], range.maximum);
  return parameter->type == ANNEAL_REAL ? value : round (value);
}

START_TEST (any_legal_settings_give_sensible_pixels)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (_i);
  for (const AnnealFilter *const *each = anneal_filters (); *each; each++)
    {
      g_autoptr (AnnealStep) step = anneal_step_new (*each);
      for (int ceilings = 0; ceilings <= 1; ceilings++)
        for (const AnnealParameter *parameter = (*each)->parameters;
             parameter->name; parameter++)
          if ((parameter->ceiling != NULL) == ceilings)
            ck_assert (anneal_parameter_set (
                parameter, step->settings,
                random_value (parameter, step->settings, random), NULL));
      g_autofree char *recipe
          = anneal_step_to_string (step, ANNEAL_ALL_VALUES);
      const int width
          = g_rand_int_range (random, (*each)->needs_selection ? 6 : 1, 70),
          height = g_rand_int_range (random, 1, 70);
      g_autoptr (Picture) picture
          = picture_scene (width, height, 1 + _i % 4, _i % 3 * 15, _i);
      g_autoptr (Picture) result = filter (recipe, picture);
      if (strstr (recipe, "output=selection"))
        {
          /* A mask is not near the picture, but between black and white. */
          g_autoptr (Picture) grey
              = picture_new (width, height, 1 + _i % 4, 0.5f);
          assert_close (result, grey, ANNEAL_LEVELS / 2, recipe);
          continue;
        }
      /* The paper's unlimited backward diffusion may overshoot by any finite
       * amount. */
      assert_close (result, picture,
                    strstr (recipe, "limit=false") ? G_MAXFLOAT : 300, recipe);
    }
}
END_TEST

void
add_invariants_tests (TCase *tests)
{
  tcase_add_loop_test (tests, flat_stays_flat_at_any_size, 0,
                       count_recipes ());
  tcase_add_loop_test (tests, x_and_y_are_treated_alike, 0, count_recipes ());
  tcase_add_loop_test (tests, missing_colour_and_nan_do_not_spread, 0,
                       count_recipes ());
  tcase_add_loop_test (tests, transparency_leaves_no_fringe, 0,
                       count_recipes ());
  tcase_add_loop_test (tests, any_legal_settings_give_sensible_pixels, 0, 60);
}
