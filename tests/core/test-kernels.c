/* Every set of vector kernels against the plain one. */
#include "tests/core/support.h"

static void
compare_with_plain (const char *recipe, int width, int height, int channels)
{
  g_autoptr (Picture) picture = picture_scene (width, height, channels, 12, 5);
  g_autoptr (Picture) plain
      = filter_with (anneal_kernel_sets ()[0], recipe, picture);
  for (const AnnealKernels *const *set = anneal_kernel_sets () + 1; *set;
       set++)
    {
      g_autoptr (Picture) result = filter_with (*set, recipe, picture);
      g_autofree char *name
          = g_strdup_printf ("%s (%s)", recipe, (*set)->name);
      assert_close (result, plain, 0.02, name);
    }
}

START_TEST (filters_match_their_plain_twins)
{
  compare_with_plain (nth_recipe (_i), 64, 43, 1);
  compare_with_plain (nth_recipe (_i), 53, 43, 3);
}
END_TEST

/* These kernels cut a row in pieces of 64 to 124 pixels. */
START_TEST (rows_match_wherever_their_pieces_end)
{
  for (int width = 110; width <= 130; width++)
    {
      compare_with_plain ("multiscale iterations=2", width, 19, 3);
      compare_with_plain ("biased prefilter=vector-median iterations=1", width,
                          5, 3);
    }
}
END_TEST

static void
check_conversion (const AnnealKernels *kernels, AnnealFormat format, int width)
{
  const int channels = anneal_format_channels (format),
            count = width * channels;
  const gsize bytes = (gsize)width * anneal_format_bytes (format);
  g_autofree guint8 *packed = g_malloc (bytes), *again = g_malloc (bytes);
  for (int i = 0; i < count; i++)
    if (format.type == ANNEAL_U8)
      packed[i] = (guint8)(i * 7);
    else if (format.type == ANNEAL_U16)
      ((guint16 *)packed)[i] = (guint16)(i * 7);
    else
      ((float *)packed)[i] = (float)(i % 3001) / 500 - 0.5f;

  AnnealBuffer memory = { 0 };
  AnnealImage both;
  ck_assert (
      anneal_image_reserve (&both, &memory, width, 1, 2 * channels, NULL));
  const AnnealImage plain = anneal_image_channels (&both, 0, channels),
                    image = anneal_image_channels (&both, channels, channels);
  anneal_kernel_sets ()[0]->unpack (packed, 0, format, &plain);
  kernels->unpack (packed, 0, format, &image);
  kernels->pack (&image, format, again, 0);
  double off = 0, lost = 0;
  for (int i = 0; i < count; i++)
    {
      off = fmax (
          off,
          fabsf (anneal_image_row (&image, i % channels, 0)[i / channels]
                 - anneal_image_row (&plain, i % channels, 0)[i / channels]));
      if (format.type == ANNEAL_FLOAT)
        lost = fmax (lost, fabsf (((float *)again)[i] - ((float *)packed)[i]));
    }
  ck_assert_double_le (off, 2e-6);
  ck_assert_double_le (lost, format.linear ? 1e-5 : 0);
  ck_assert (format.type == ANNEAL_FLOAT
             || memcmp (packed, again, bytes) == 0);
  anneal_buffer_clear (&memory);
}

START_TEST (conversion_matches_and_loses_nothing)
{
  const AnnealFormat format = { _i / 8, _i & 4 ? 3 : 1, _i >> 1 & 1, _i & 1 };
  for (const AnnealKernels *const *set = anneal_kernel_sets (); *set; set++)
    {
      check_conversion (*set, format, 1);
      check_conversion (*set, format, 65541);
    }
}
END_TEST

START_TEST (half_the_light_is_level_188)
{
  const float linear = 0.5f;
  guint8 level = 0;
  AnnealBuffer memory = { 0 };
  AnnealImage image;
  ck_assert (anneal_image_reserve (&image, &memory, 1, 1, 1, NULL));
  anneal_kernels ()->unpack ((const guint8 *)&linear, 0,
                             (AnnealFormat){ ANNEAL_FLOAT, 1, FALSE, TRUE },
                             &image);
  anneal_kernels ()->pack (
      &image, (AnnealFormat){ ANNEAL_U8, 1, FALSE, FALSE }, &level, 0);
  ck_assert_int_eq (level, 188);
  anneal_buffer_clear (&memory);
}
END_TEST

START_TEST (range_check_sees_every_sample_and_no_padding)
{
  AnnealBuffer memory = { 0 };
  AnnealImage image;
  ck_assert (anneal_image_reserve (&image, &memory, 19, 2, 1, NULL));
  for (const AnnealKernels *const *set = anneal_kernel_sets (); *set; set++)
    for (int x = 0; x < 22; x++)
      {
        anneal_image_row (&image, 0, 1)[x] = x % 2 ? NAN : 2;
        ck_assert_int_eq ((*set)->all_within (&image, 0, 1), x >= 19);
        anneal_image_row (&image, 0, 1)[x] = 0;
      }
  anneal_buffer_clear (&memory);
}
END_TEST

void
add_kernels_tests (TCase *tests)
{
  tcase_add_loop_test (tests, filters_match_their_plain_twins, 0,
                       count_recipes ());
  tcase_add_test (tests, rows_match_wherever_their_pieces_end);
  tcase_add_loop_test (tests, conversion_matches_and_loses_nothing, 0, 24);
  tcase_add_test (tests, half_the_light_is_level_188);
  tcase_add_test (tests, range_check_sees_every_sample_and_no_padding);
}
