/* The diffusion filters: cases worked by hand, and their conservation laws. */
#include "tests/core/support.h"

static const struct
{
  const char *recipe;
  int width, height;
  double before[9], after[9];
} worked[] = {
  /* c = 1 / (1 + 1), so 0.2 × 0.5 × 40 = 4 flows. */
  { "perona-malik beta=40 iterations=1", 2, 1, { 0, 40 }, { 4, 36 } },
  /* Then β = 16, d = 32 and c = 1 / 5: another 1.28. */
  { "perona-malik beta=40 gamma=0.4 iterations=2",
    2,
    1,
    { 0, 40 },
    { 5.28, 34.72 } },
  /* 0.25 × 40 / e. */
  { "perona-malik beta=40 iterations=1 step=0.25 conductivity=exponential",
    1,
    2,
    { 0, 40 },
    { 3.67879, 36.32121 } },
  { "perona-malik beta=40 iterations=1",
    3,
    3,
    { 0, 0, 0, 0, 40, 0, 0, 0, 0 },
    { 0, 4, 0, 4, 24, 4, 0, 4, 0 } },
  { "perona-malik beta=40 iterations=1 neighbours=eight",
    3,
    3,
    { 0, 0, 0, 0, 40, 0, 0, 0, 0 },
    { 2, 2, 2, 2, 24, 2, 2, 2, 2 } },
  /* c = 2 / 10 - 1 / 2: 0.2 × 0.3 × 60 = 3.6 flows uphill, unless limited. */
  { "forward-backward beta1=20 beta2=60 iterations=1 limit=false",
    2,
    1,
    { 100, 160 },
    { 96.4, 163.6 } },
  { "forward-backward beta1=20 beta2=60 iterations=1",
    2,
    1,
    { 100, 160 },
    { 100, 160 } },
  /* c = 1 - (1/2)⁴ forwards, and 0.5 × ((10 / 20)² - 1) backwards. */
  { "forward-backward conductivity=gilboa beta1=20 beta2=60 iterations=1",
    2,
    1,
    { 0, 10 },
    { 1.875, 8.125 } },
  { "forward-backward conductivity=gilboa beta1=20 beta2=60 width=20 "
    "ratio=0.5 iterations=1 limit=false",
    2,
    1,
    { 100, 150 },
    { 96.25, 153.75 } },
  /* The median is flat, and nothing crosses the speck's edge: 0.1 × 0.5 × 200.
   */
  { "biased alpha=0.5 beta=1 iterations=1 start=input "
    "prefilter=marginal-median",
    3,
    1,
    { 0, 200, 0 },
    { 0, 190, 0 } },
  { "biased prefilter=vector-median",
    3,
    3,
    { 9, 9, 9, 9, 200, 9, 9, 9, 9 },
    { 9, 9, 9, 9, 9, 9, 9, 9, 9 } },
};

START_TEST (matches_the_hand_worked_case)
{
  g_autoptr (Picture) before = picture_of_levels (
      worked[_i].width, worked[_i].height, worked[_i].before);
  g_autoptr (Picture) after = picture_of_levels (
      worked[_i].width, worked[_i].height, worked[_i].after);
  g_autoptr (Picture) result = filter (worked[_i].recipe, before);
  assert_close (result, after, 1e-3, worked[_i].recipe);
}
END_TEST

static const char *const conserving[] = {
  "perona-malik beta=50 iterations=40",
  "perona-malik beta=50 neighbours=eight sigma=1 norm=l1",
  "forward-backward limit=false",
  "biased prefilter=none beta=50",
};

START_TEST (conserves_the_mean)
{
  g_autoptr (Picture) picture = picture_scene (31, 23, 3, 25, 8);
  g_autoptr (Picture) result = filter (conserving[_i], picture);
  ck_assert_double_gt (rms_difference (result, picture), 2);
  ck_assert_double_eq_tol (picture_mean (result), picture_mean (picture),
                           1e-3);
}
END_TEST

static const char *const bounded[] = {
  "perona-malik beta=1000 step=0.25 gamma=1",
  "perona-malik beta=1000 step=0.125 neighbours=eight",
  "perona-malik beta=40 gamma=0.01 iterations=400",
  "forward-backward beta1=10 beta2=200 gamma=1 iterations=50",
  "forward-backward conductivity=gilboa gamma=0.01 iterations=400",
  "biased alpha=2 beta=1000 start=input",
};

START_TEST (makes_no_new_extremes)
{
  g_autoptr (Picture) picture = picture_scene (31, 23, 1, 60, 9);
  for (gsize i = 0; i < picture_count (picture); i++)
    picture->samples[i] = CLAMP (picture->samples[i], 0.25f, 0.75f);
  g_autoptr (Picture) middle = picture_new (31, 23, 1, 0.5f);
  g_autoptr (Picture) result = filter (bounded[_i], picture);
  assert_close (result, middle, 255 / 4.0 + 1e-3, bounded[_i]);
}
END_TEST

static const char *const denoising[]
    = { "perona-malik", "forward-backward", "biased" };

START_TEST (defaults_remove_noise)
{
  g_autoptr (Picture) clean = picture_scene (128, 128, 3, 0, 10);
  for (int sigma = 8; sigma <= 32; sigma *= 2)
    {
      g_autoptr (Picture) noisy = picture_scene (128, 128, 3, sigma, 10);
      g_autoptr (Picture) result = filter (denoising[_i], noisy);
      ck_assert_double_lt (rms_difference (result, clean), 0.6 * sigma);
    }
}
END_TEST

void
add_diffusion_tests (TCase *tests)
{
  tcase_add_loop_test (tests, matches_the_hand_worked_case, 0,
                       G_N_ELEMENTS (worked));
  tcase_add_loop_test (tests, conserves_the_mean, 0,
                       G_N_ELEMENTS (conserving));
  tcase_add_loop_test (tests, makes_no_new_extremes, 0,
                       G_N_ELEMENTS (bounded));
  tcase_add_loop_test (tests, defaults_remove_noise, 0,
                       G_N_ELEMENTS (denoising));
}
