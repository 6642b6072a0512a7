#include "tests/model/viewer.h"
#include "ui/model/brush.h"

static Picture *dusty;
static Viewer viewer;
static AnnealBrush *brush;

static void
show (const char *recipe)
{
  const AnnealRect all = viewer.source.source.bounds;
  viewer_show (
      &viewer, recipe,
      (AnnealRequest){ .rect = all, .factor = 1, .strokes = brush->strokes });
  anneal_brush_set_finds (brush, viewer.finds, all);
}

static void
start (void)
{
  dusty = picture_dusty ();
  viewer_open (&viewer, dusty);
  brush = anneal_brush_new ();
  show ("dust");
}

static void
stop (void)
{
  anneal_brush_free (brush);
  viewer_close (&viewer);
  g_free (dusty);
}

static AnnealStrokePoint
beside (int speck, float right)
{
  return (AnnealStrokePoint){ (float)specks[speck].x + right,
                              (float)specks[speck].y };
}

/* A bit for each speck that is still there in that frame. */
static int
specks_in (AnnealShow kind)
{
  int left = 0;
  for (gsize i = 0; i < G_N_ELEMENTS (specks); i++)
    left |= (anneal_image_sample (&viewer.frames[kind]->image, 0, specks[i].x,
                                  specks[i].y)
             > 0.6f)
            << i;
  return left;
}

static int
specks_left (const char *recipe)
{
  show (recipe);
  return specks_in (ANNEAL_SHOW_RESULT);
}

static void
drag (AnnealStrokeKind kind, int speck)
{
  anneal_brush_begin (brush, kind, beside (speck, -15), 1);
  anneal_brush_extend (brush, beside (speck, 15));
  anneal_brush_end (brush);
}

static void
assert_count (const char *expected)
{
  g_autofree char *count = anneal_brush_count (brush);
  ck_assert_str_eq (count, expected);
}

START_TEST (a_click_spares_a_find_and_a_second_takes_that_back)
{
  ck_assert_int_eq (specks_in (ANNEAL_SHOW_RESULT), 0);
  anneal_brush_click (brush, ANNEAL_STROKE_REPAIR, beside (1, 6), 1);
  ck_assert_int_eq (specks_left ("dust"), 2);
  ck_assert_int_eq (specks_in (ANNEAL_SHOW_PATCHED), 2);
  assert_count ("3 finds, 1 spared");
  ck_assert_int_eq (specks_left ("dust sensitivity=0.7"), 2);
  anneal_brush_click (brush, ANNEAL_STROKE_REPAIR, beside (1, -5), 1);
  ck_assert_uint_eq (brush->strokes->len, 0);

  /* Even if the preview has not caught up in between. */
  ck_assert_int_eq (specks_left ("dust"), 0);
  anneal_brush_click (brush, ANNEAL_STROKE_KEEP, beside (0, 0), 1);
  anneal_brush_click (brush, ANNEAL_STROKE_KEEP, beside (0, 2), 1);
  ck_assert_uint_eq (brush->strokes->len, 0);
}
END_TEST

START_TEST (a_click_near_a_missed_speck_repairs_it_until_the_next)
{
  const char *blind = "dust polarity=dark";
  ck_assert_int_eq (specks_left (blind), 7);
  anneal_brush_click (brush, ANNEAL_STROKE_REPAIR, beside (2, 3), 1);
  ck_assert_int_eq (specks_left (blind), 3);
  anneal_brush_click (brush, ANNEAL_STROKE_REPAIR, beside (2, -1), 1);
  ck_assert_int_eq (specks_left (blind), 7);
  ck_assert_uint_eq (brush->strokes->len, 0);
}
END_TEST

START_TEST (a_click_before_the_first_finds_is_not_lost)
{
  anneal_brush_forget (brush);
  const int clicked[] = { 0, 1, 0, 2 };
  for (gsize i = 0; i < G_N_ELEMENTS (clicked); i++)
    anneal_brush_click (brush, ANNEAL_STROKE_REPAIR, beside (clicked[i], 2),
                        1);
  anneal_brush_undo (brush);

  g_autoptr (GArray) hasty = anneal_brush_final_strokes (brush);
  viewer_show (&viewer, "dust",
               (AnnealRequest){ .rect = viewer.source.source.bounds,
                                .factor = 1,
                                .strokes = hasty });
  ck_assert_int_eq (specks_in (ANNEAL_SHOW_RESULT), 2);

  show ("dust");
  ck_assert_int_eq (specks_left ("dust"), 2);
  ck_assert (anneal_brush_undo (brush));
  ck_assert_int_eq (specks_left ("dust"), 0);
}
END_TEST

START_TEST (a_click_overrules_a_drag_and_all_can_be_undone)
{
  drag (ANNEAL_STROKE_KEEP, 0);
  drag (ANNEAL_STROKE_KEEP, 2);
  ck_assert_int_eq (specks_left ("dust"), 5);
  anneal_brush_click (brush, ANNEAL_STROKE_KEEP, beside (0, 0), 1);
  ck_assert_int_eq (specks_left ("dust"), 4);
  ck_assert (anneal_brush_clear (brush));
  ck_assert_int_eq (specks_left ("dust"), 0);
  const int history[] = { 4, 5, 1, 0 };
  for (gsize i = 0; i < G_N_ELEMENTS (history); i++)
    {
      ck_assert (anneal_brush_undo (brush));
      ck_assert_int_eq (specks_left ("dust"), history[i]);
    }
  ck_assert (!anneal_brush_undo (brush));
  ck_assert (anneal_brush_redo (brush));
  drag (ANNEAL_STROKE_KEEP, 1);
  ck_assert (!anneal_brush_redo (brush));
  ck_assert_int_eq (specks_left ("dust"), 3);
}
END_TEST

START_TEST (the_brush_keeps_its_size_in_the_window)
{
  anneal_brush_resize (brush, 1);
  anneal_brush_resize (brush, 1);
  anneal_brush_begin (brush, ANNEAL_STROKE_KEEP, beside (0, 0), 0.5);
  ck_assert_uint_eq (brush->strokes->len, 0);
  anneal_brush_end (brush);
  ck_assert_float_eq_tol (
      g_array_index (brush->strokes, AnnealStroke, 0).radius, 32, 1e-4f);
  for (int i = 0; i < 99; i++)
    anneal_brush_resize (brush, -1);
  ck_assert_double_eq (brush->radius, 2);
}
END_TEST

START_TEST (the_tour_goes_from_the_riskiest_find_and_keeps_its_place)
{
  assert_count ("3 finds");
  ck_assert (!anneal_brush_toggle_current (brush));
  AnnealFind last = { 0 };
  for (int i = 0; i < 3; i++)
    {
      anneal_brush_step (brush, 1);
      const AnnealFind find = *anneal_brush_current (brush);
      ck_assert (i == 0 || find.confidence > last.confidence
                 || find.visibility < last.visibility);
      last = find;
    }
  ck_assert (anneal_brush_toggle_current (brush));
  show ("dust");
  assert_count ("Find 3 of 3, 1 spared");
  ck_assert (!anneal_brush_current (brush)->repaired);
  anneal_brush_step (brush, 1);
  assert_count ("Find 1 of 3, 1 spared");

  anneal_brush_set_finds (brush, viewer.finds, (AnnealRect){ 0, 0, 70, 70 });
  ck_assert_uint_eq (brush->ranked->len, 1);
}
END_TEST

void
add_brush_tests (TCase *tests)
{
  tcase_add_checked_fixture (tests, start, stop);
  tcase_add_test (tests, a_click_spares_a_find_and_a_second_takes_that_back);
  tcase_add_test (tests,
                  a_click_near_a_missed_speck_repairs_it_until_the_next);
  tcase_add_test (tests, a_click_before_the_first_finds_is_not_lost);
  tcase_add_test (tests, a_click_overrules_a_drag_and_all_can_be_undone);
  tcase_add_test (tests, the_brush_keeps_its_size_in_the_window);
  tcase_add_test (tests,
                  the_tour_goes_from_the_riskiest_find_and_keeps_its_place);
}
