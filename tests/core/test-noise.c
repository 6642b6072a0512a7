/* The noise estimate, against noise of known strength. */
#include "core/measure/noise.h"
#include "core/measure/quantile.h"
#include "core/transform/packing.h"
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
  anneal_pixels_unpack (&((Probe *)probe)->pixels, x, y, image);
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

START_TEST (a_quantile_has_its_rank_among_ties)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  float values[60];
  for (int count = 1; count <= 60; count++)
    for (int rank = 0; rank < count; rank++)
      {
        for (int i = 0; i < count; i++)
          values[i] = (float)g_rand_int_range (random, 0, 1 + rank % 9);
        const float found
            = anneal_quantile (values, count, (rank + 0.5) / count);
        int below = 0, above = 0;
        for (int i = 0; i < count; i++)
          {
            below += values[i] < found;
            above += values[i] > found;
          }
        ck_assert_int_le (below, rank);
        ck_assert_int_lt (above, count - rank);
      }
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

static gpointer
measure_and_cancel (AnnealProbe *probe, GError **error G_GNUC_UNUSED)
{
  anneal_task_cancel (probe->task);
  return g_new0 (AnnealNoise, 1);
}

START_TEST (a_cancelled_measurement_is_not_kept)
{
  g_autoptr (GHashTable) kept
      = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GError) error = NULL;
  AnnealTask task = { 0 };
  AnnealProbe probe = { .task = &task, .measurements = kept, .history = "" };
  ck_assert_ptr_null (
      anneal_probe_measure (&probe, "noise", measure_and_cancel, &error));
  ck_assert_ptr_nonnull (error);
  ck_assert_uint_eq (g_hash_table_size (kept), 0);
}
END_TEST

void
add_noise_tests (TCase *tests)
{
  tcase_add_loop_test (tests, reads_white_noise_within_five_percent, 0, 8);
  tcase_add_test (tests, blank_and_transparent_areas_do_not_fool_it);
  tcase_add_test (tests, a_cancelled_measurement_is_not_kept);
  tcase_add_test (tests, quantiles_of_a_shuffled_count);
  tcase_add_test (tests, a_quantile_has_its_rank_among_ties);
}
