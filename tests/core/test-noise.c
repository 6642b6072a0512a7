/* The noise estimate, against noise of known strength. */
#include "core/analysis/noise.h"
#include "core/analysis/quantile.h"
#include "tests/core/support.h"

typedef struct
{
  AnnealProbe probe;
  AnnealPixels pixels;
} Probe;

static gboolean
read_picture (AnnealProbe *probe, int x, int y, const AnnealImage *image,
              GError **error G_GNUC_UNUSED)
{
  anneal_pixels_load (&((Probe *)probe)->pixels, x, y, image);
  return TRUE;
}

/* The estimate as one channel's standard deviation. */
static double
measure (const Picture *picture)
{
  g_autoptr (GHashTable) measurements
      = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  const AnnealPixels pixels = picture_pixels (picture);
  AnnealTask task = { 0 };
  Probe probe = { { .bounds = pixels.rect,
                    .format = pixels.format,
                    .task = &task,
                    .read = read_picture,
                    .measurements = measurements,
                    .history = "" },
                  pixels };
  double distance = 0;
  ck_assert (anneal_noise_distance (&probe.probe, &distance, NULL));
  return distance / sqrt (2 * pixels.format.colours);
}

START_TEST (reads_white_noise_within_five_percent)
{
  const double sigma = 3 << (_i / 2);
  g_autoptr (Picture) picture
      = picture_scene (400, 300, _i % 2 ? 3 : 1, sigma, _i);
  ck_assert_double_eq_tol (measure (picture), sigma, 0.05 * sigma);
}
END_TEST

START_TEST (blank_and_transparent_areas_do_not_fool_it)
{
  g_autoptr (Picture) picture = picture_scene (1100, 900, 4, 10, 11);
  for (int y = 0; y < picture->height; y++)
    for (int x = 0; x < picture->width; x++)
      if (y < 400)
        memcpy (picture_at (picture, x, y), (float[]){ 1, 1, 1, 1 },
                4 * sizeof (float));
      else if (x < 500)
        memcpy (picture_at (picture, x, y),
                (float[]){ (float)(x % 7) / 255, 0, 0, 0 },
                4 * sizeof (float));
  ck_assert_double_eq_tol (measure (picture), 10, 0.5);
}
END_TEST

START_TEST (quantiles_of_a_shuffled_count)
{
  float values[101];
  for (int i = 0; i < 101; i++)
    values[i] = (float)(i * 37 % 101);
  ck_assert_float_eq (anneal_quantile (values, 101, 0.5), 50);
  ck_assert_float_eq (anneal_quantile (values, 101, 0), 0);
  ck_assert_float_eq (anneal_quantile (values, 101, 1), 100);
}
END_TEST

void
add_noise_tests (TCase *tests)
{
  tcase_add_loop_test (tests, reads_white_noise_within_five_percent, 0, 8);
  tcase_add_test (tests, blank_and_transparent_areas_do_not_fool_it);
  tcase_add_test (tests, quantiles_of_a_shuffled_count);
}
