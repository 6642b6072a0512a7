/* The strokes that correct dust, and the list of its finds. */
#include "tests/core/support.h"

#define WIDTH 300
#define HEIGHT 96
#define GROUND 0.4

/* The second lies across the side of a cell. */
static const AnnealStrokePoint specks[] = { { 40, 20 }, { 256, 22 } };

/* Clean ground, unless a test puts a blotch there. */
static const AnnealStrokePoint blotch = { 150, 22 };

static double
hair_row (double x)
{
  return 62 + 9 * sin (x / 17) + 3 * sin (x / 5);
}

static Picture *
soiled (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Picture *picture = picture_new (WIDTH, HEIGHT, 1, 0);
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      {
        double cover = x > 20 && x < 280 ? 1.2 - fabs (y - hair_row (x)) : 0;
        for (guint i = 0; i < G_N_ELEMENTS (specks); i++)
          cover = fmax (cover, 3 - fabs (x + 0.5 - specks[i].x)
                                   - fabs (y + 0.5 - specks[i].y) * 0.7);
        *picture_at (picture, x, y)
            = (float)(GROUND + 0.5 * CLAMP (cover, 0, 1)
                      + 0.005 * random_normal (random));
      }
  return picture;
}

static float
value_at (const Picture *picture, AnnealStrokePoint point)
{
  return *picture_at (picture, (int)point.x, (int)point.y);
}

static AnnealStrokePoint
on_hair (float x)
{
  return (AnnealStrokePoint){ x, (float)hair_row (x) + 0.5f };
}

static Picture *
with_strokes (const char *recipe, const Picture *picture,
              const AnnealStrokes *strokes)
{
  return try_filter (recipe, picture, NULL,
                     &(AnnealOptions){ .strokes = strokes }, NULL, NULL);
}

static void
assert_same_within (const Picture *a, const Picture *b, AnnealRect rect)
{
  g_autoptr (Picture) first = picture_crop (a, rect);
  g_autoptr (Picture) second = picture_crop (b, rect);
  assert_close (first, second, 0, "dust");
}

#define assert_repaired(picture, point) \
  ck_assert_float_eq_tol (value_at (picture, point), GROUND, 0.06)

static void
add_run (int y G_GNUC_UNUSED, int left, int right, gpointer area)
{
  *(int *)area += right - left;
}

START_TEST (a_stroke_covers_the_pixels_within_its_radius)
{
  g_autoptr (GArray) strokes = anneal_strokes_new ();
  anneal_strokes_begin (strokes, ANNEAL_STROKE_KEEP, 10,
                        (AnnealStrokePoint){ 20, 30 });
  anneal_strokes_extend (strokes, (AnnealStrokePoint){ 80, 110 });
  g_autoptr (GArray) copy = anneal_strokes_copy (strokes);
  g_array_set_size (strokes, 0);
  const AnnealStroke *stroke = &g_array_index (copy, AnnealStroke, 0);
  const AnnealRect bounds = anneal_stroke_bounds (stroke);
  ck_assert_mem_eq (&bounds, (&(AnnealRect){ 10, 20, 80, 100 }),
                    sizeof bounds);
  int area = 0;
  anneal_stroke_visit (stroke, bounds, add_run, &area);
  ck_assert_double_eq_tol (area, 100 * 20 + G_PI * 100, 20);
}
END_TEST

START_TEST (a_click_spares_a_whole_find_and_the_next_takes_it_back)
{
  const AnnealRect finds[] = { { 240, 6, 32, 32 }, { 0, 42, WIDTH, 50 } };
  const AnnealStrokePoint clicks[] = { specks[1], on_hair (100) };
  g_autoptr (Picture) picture = soiled ();
  g_autoptr (Picture) plain = filter ("dust", picture);
  assert_repaired (plain, clicks[_i]);

  g_autoptr (GArray) strokes = anneal_strokes_new ();
  anneal_strokes_begin (strokes, ANNEAL_STROKE_KEEP, 1, clicks[_i]);
  g_autoptr (Picture) spared = with_strokes ("dust", picture, strokes);
  assert_same_within (spared, picture, finds[_i]);
  assert_repaired (spared, clicks[1 - _i]);

  anneal_strokes_begin (strokes, ANNEAL_STROKE_REPAIR, 1, clicks[_i]);
  g_autoptr (Picture) again = with_strokes ("dust", picture, strokes);
  assert_close (again, plain, 0, "dust");
}
END_TEST

START_TEST (a_drag_spares_only_its_part_of_a_long_find)
{
  g_autoptr (Picture) picture = soiled ();
  g_autoptr (GArray) strokes = anneal_strokes_new ();
  anneal_strokes_begin (strokes, ANNEAL_STROKE_KEEP, 20,
                        (AnnealStrokePoint){ 100, 62 });
  anneal_strokes_extend (strokes, (AnnealStrokePoint){ 140, 62 });
  g_autoptr (Picture) result = with_strokes ("dust", picture, strokes);
  assert_same_within (result, picture, (AnnealRect){ 100, 44, 40, 36 });
  assert_repaired (result, on_hair (200));
}
END_TEST

/* With the settings against it, nothing is found without the stroke. */
START_TEST (a_rough_stroke_snaps_to_the_damage_under_it)
{
  g_autoptr (Picture) picture = soiled ();
  g_autoptr (GArray) strokes = anneal_strokes_new ();
  anneal_strokes_begin (strokes, ANNEAL_STROKE_REPAIR, 16,
                        (AnnealStrokePoint){ 180, 60 });
  anneal_strokes_extend (strokes, (AnnealStrokePoint){ 275, 64 });
  g_autoptr (Picture) result
      = with_strokes ("dust scratches=false", picture, strokes);
  for (int x = 185; x < 270; x++)
    {
      assert_repaired (result, on_hair ((float)x));
      assert_same_within (result, picture,
                          (AnnealRect){ x, (int)hair_row (x) + 10, 1, 5 });
    }
  assert_same_within (result, picture, (AnnealRect){ 0, 42, 140, 50 });
}
END_TEST

START_TEST (a_click_beside_an_edge_snaps_to_what_was_missed)
{
  g_autoptr (Picture) picture = soiled ();
  for (int y = 0; y < 44; y++)
    for (int x = 120; x < 200; x++)
      *picture_at (picture, x, y) += x >= 158 ? 0.4f
                                     : abs (x - 150) < 4 && abs (y - 22) < 4
                                         ? -0.07f
                                         : 0;
  g_autoptr (GArray) strokes = anneal_strokes_new ();
  g_autoptr (Picture) plain = with_strokes ("dust size=1", picture, strokes);
  ck_assert_float_eq (value_at (plain, blotch), value_at (picture, blotch));
  anneal_strokes_begin (strokes, ANNEAL_STROKE_REPAIR, 9,
                        (AnnealStrokePoint){ 153, 25 });
  g_autoptr (Picture) result = with_strokes ("dust size=1", picture, strokes);
  ck_assert_float_eq_tol (value_at (result, blotch), GROUND, 0.07 / 3);
  assert_same_within (result, plain, (AnnealRect){ 157, 0, 40, 44 });
}
END_TEST

START_TEST (strokes_on_clean_ground_or_far_away_change_nothing)
{
  g_autoptr (Picture) picture = soiled ();
  g_autoptr (GArray) strokes = anneal_strokes_new ();
  anneal_strokes_begin (strokes, ANNEAL_STROKE_REPAIR, 6, blotch);
  anneal_strokes_begin (strokes, ANNEAL_STROKE_REPAIR, NAN,
                        (AnnealStrokePoint){ -1e30f, NAN });
  anneal_strokes_extend (strokes, (AnnealStrokePoint){ INFINITY, -50 });
  g_autoptr (Picture) result = with_strokes ("dust", picture, strokes);
  g_autoptr (Picture) plain = filter ("dust", picture);
  assert_close (result, plain, 0, "dust");
}
END_TEST

START_TEST (the_finds_are_listed_and_a_preview_equals_the_result)
{
  g_autoptr (Picture) picture = soiled ();
  g_autoptr (Picture) shown = picture_new (WIDTH, HEIGHT, 1, 0);
  const AnnealPixels pixels = picture_pixels (picture),
                     room = picture_pixels (shown);
  AnnealMemorySource source = anneal_memory_source (&pixels);
  const char *text = "dust | perona-malik";
  g_autoptr (AnnealRecipe) recipe = anneal_recipe_parse (text, NULL);
  g_autoptr (GArray) strokes = anneal_strokes_new ();
  for (int round = 0; round < 2; round++)
    {
      if (round)
        anneal_strokes_begin (strokes, ANNEAL_STROKE_KEEP, 2, on_hair (90));
      g_autoptr (AnnealPipeline) pipeline = anneal_pipeline_new (
          recipe, &source.source, &(AnnealOptions){ .strokes = strokes });
      ck_assert (
          anneal_pipeline_render (pipeline, &room, &(AnnealTask){ 0 }, NULL));
      g_autoptr (GArray) finds = anneal_pipeline_finds (pipeline);
      ck_assert_uint_eq (finds->len, 3);

      AnnealFind find;
      ck_assert (!anneal_pipeline_find_at (pipeline, blotch, 5, &find));
      ck_assert (anneal_pipeline_find_at (pipeline, on_hair (250), 2, &find));
      ck_assert_int_gt (find.bounds.width, 250);
      ck_assert_float_gt (value_at (picture, find.heart), GROUND + 0.1);
      ck_assert_float_gt (find.confidence, 0.5);
      ck_assert_int_eq (find.repaired, !round);
    }
  g_autoptr (Picture) result = with_strokes (text, picture, strokes);
  assert_close (shown, result, 0, text);
  anneal_source_forget (&source.source);
}
END_TEST

void
add_strokes_tests (TCase *tests)
{
  tcase_add_test (tests, a_stroke_covers_the_pixels_within_its_radius);
  tcase_add_loop_test (
      tests, a_click_spares_a_whole_find_and_the_next_takes_it_back, 0, 2);
  tcase_add_test (tests, a_drag_spares_only_its_part_of_a_long_find);
  tcase_add_test (tests, a_rough_stroke_snaps_to_the_damage_under_it);
  tcase_add_test (tests, a_click_beside_an_edge_snaps_to_what_was_missed);
  tcase_add_test (tests, strokes_on_clean_ground_or_far_away_change_nothing);
  tcase_add_test (tests, the_finds_are_listed_and_a_preview_equals_the_result);
}
