/* Networks of random weights.  tests/equations/test_network.py compares the
   real ones with NumPy. */
#include "tests/core/support.h"

#include "core/network/network.h"

/* Kind, rectified, source, addend and outputs, as in the file. */
static const guint32 layers[][5] = {
  { ANNEAL_LAYER_WINDOW, 0, 0, 0, 32 }, { ANNEAL_LAYER_WINDOW, 1, 1, 0, 16 },
  { ANNEAL_LAYER_WINDOW, 0, 2, 1, 32 }, { ANNEAL_LAYER_DOWN, 1, 3, 0, 48 },
  { ANNEAL_LAYER_WINDOW, 1, 4, 4, 48 }, { ANNEAL_LAYER_UP, 1, 5, 3, 32 },
  { ANNEAL_LAYER_WINDOW, 1, 6, 0, 32 }, { ANNEAL_LAYER_POINT, 0, 7, 2, 16 },
};

#define CHECKSUM_BYTES 32
#define HEADER_BYTES (8 + 4 * 4 + 8 * 2 + sizeof layers)

static void
append_word (GByteArray *file, guint32 word)
{
  word = GUINT32_TO_LE (word);
  g_byte_array_append (file, (const guint8 *)&word, sizeof word);
}

static void
sign (GByteArray *file)
{
  gsize length = CHECKSUM_BYTES;
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_checksum_update (checksum, file->data, (gssize)(file->len - length));
  g_checksum_get_digest (checksum, file->data + file->len - length, &length);
}

/* One plane in and one out, and weights of either sign near 0.1. */
static GByteArray *
random_file (void)
{
  static const guint32 one = 0x3f800000;
  const guint32 header[] = { 1, 1, 1, G_N_ELEMENTS (layers), one, 0, one, 0 };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  GByteArray *file = g_byte_array_append (g_byte_array_new (),
                                          (const guint8 *)"ANNEALNN", 8);
  for (gsize i = 0; i < G_N_ELEMENTS (header); i++)
    append_word (file, header[i]);
  for (gsize i = 0; i < 5 * G_N_ELEMENTS (layers); i++)
    append_word (file, layers[i / 5][i % 5]);
  for (gsize i = 0; i < G_N_ELEMENTS (layers); i++)
    {
      const guint32 inputs = layers[i][2] ? layers[layers[i][2] - 1][4] : 16;
      for (guint32 left
           = layers[i][4] * (anneal_layer_taps (layers[i][0]) * inputs + 1);
           left > 0; left -= 2)
        append_word (file, (g_rand_int (random) & 0x87ff87ff) | 0x28002800);
    }
  g_byte_array_set_size (file, file->len + CHECKSUM_BYTES);
  sign (file);
  return file;
}

static AnnealImage
image_of (Picture *picture)
{
  return (AnnealImage){ picture->samples, picture->width,
                        picture->height,  1,
                        picture->width,   0 };
}

/* Its memory starts as NaN, which shows if it reads what it has not written.
 */
static Picture *
run (const AnnealNetwork *network, const AnnealKernels *kernels,
     Picture *picture, AnnealRect part)
{
  g_auto (AnnealArena) arena = { 0 };
  const gsize ample = 1 << 22;
  memset (anneal_arena_take_bulk (&arena, ample, NULL), 0xff, ample);
  Picture *result = picture_new (part.width, part.height, 1, 0);
  const AnnealImage input = image_of (picture), output = image_of (result);
  const AnnealKernels *usual = anneal_kernels ();
  anneal_kernels_use (kernels);
  ck_assert (anneal_network_run (network, &input, part, &output, &arena,
                                 &(AnnealTask){ 0 }, NULL));
  anneal_kernels_use (usual);
  return result;
}

START_TEST (any_part_by_any_kernel_is_that_part_of_the_plain_whole)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (_i);
  g_autoptr (GByteArray) file = random_file ();
  g_autoptr (AnnealNetwork) network
      = anneal_network_new (file->data, file->len, NULL);
  const AnnealRect all = { 0, 0, _i ? g_rand_int_range (random, 2, 100) : 1,
                           _i ? g_rand_int_range (random, 2, 70) : 1 };
  AnnealRect part
      = { g_rand_int_range (random, 0, all.width),
          g_rand_int_range (random, 0, all.height),
          g_rand_int_range (random, 1, 40), g_rand_int_range (random, 1, 40) };
  part = _i % 4 ? anneal_rect_intersect (part, all) : all;
  g_autoptr (Picture) picture
      = picture_scene (all.width, all.height, 1, 20, _i);
  g_autoptr (Picture) whole
      = run (network, anneal_kernel_sets ()[0], picture, all);
  g_autoptr (Picture) expected = picture_crop (whole, part);
  g_autoptr (Picture) nothing = picture_new (part.width, part.height, 1, 0);
  ck_assert_double_gt (largest_difference (expected, nothing), 1);
  for (const AnnealKernels *const *set = anneal_kernel_sets (); *set; set++)
    {
      g_autoptr (Picture) result = run (network, *set, picture, part);
      assert_close (result, expected, 0.02, (*set)->name);
    }
}
END_TEST

static void
assert_refused (const GByteArray *file, gsize size, const char *cause)
{
  g_autoptr (GError) error = NULL;
  ck_assert_ptr_null (anneal_network_new (file->data, size, &error));
  ck_assert_ptr_nonnull (strstr (error->message, cause));
}

START_TEST (a_damaged_file_is_refused)
{
  g_autoptr (GByteArray) file = random_file ();
  for (gsize size = 0; size < file->len; size = 2 * size + 1)
    assert_refused (file, size, "damaged");
  for (gsize at = 0; at < file->len; at = 2 * at + 1)
    {
      file->data[at] ^= 4;
      assert_refused (file, file->len, "damaged");
      file->data[at] ^= 4;
    }
}
END_TEST

START_TEST (another_version_is_refused)
{
  g_autoptr (GByteArray) file = random_file ();
  file->data[8] = 2;
  sign (file);
  assert_refused (file, file->len, "this version");
}
END_TEST

/* The sanitizers judge those that run. */
START_TEST (any_table_of_layers_is_refused_or_runs)
{
  g_autoptr (Picture) picture = picture_scene (9, 7, 1, 20, 1);
  g_autoptr (GByteArray) file = random_file ();
  int refused = 0, tried = 0;
  for (gsize at = 12; at < HEADER_BYTES; at += 4)
    for (guint8 flip = 1; flip <= 16; flip *= 4, tried++)
      {
        file->data[at] ^= flip;
        sign (file);
        g_autoptr (AnnealNetwork) network
            = anneal_network_new (file->data, file->len, NULL);
        if (network && anneal_network_inputs (network) == 1
            && anneal_network_outputs (network) == 1)
          g_free (run (network, anneal_kernels (), picture,
                       (AnnealRect){ 0, 0, 9, 7 }));
        refused += network == NULL;
        file->data[at] ^= flip;
      }
  ck_assert_int_gt (refused, tried / 2);
}
END_TEST

void
add_network_tests (TCase *tests)
{
  tcase_add_loop_test (
      tests, any_part_by_any_kernel_is_that_part_of_the_plain_whole, 0, 12);
  tcase_add_test (tests, a_damaged_file_is_refused);
  tcase_add_test (tests, another_version_is_refused);
  tcase_add_test (tests, any_table_of_layers_is_refused_or_runs);
}
