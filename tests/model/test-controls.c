#include "tests/core/support.h"
#include "ui/model/conditions.h"
#include "ui/model/slider.h"

/* Less than a hundredth of the way from black to white. */
#define SMALL_CHANGE 2

static int
count_filters (void)
{
  int count = 0;
  while (anneal_filters ()[count])
    count++;
  return count;
}

static gboolean
is_number (const AnnealParameter *parameter)
{
  return parameter->type == ANNEAL_REAL || parameter->type == ANNEAL_INTEGER;
}

START_TEST (one_step_moves_a_slider_a_little_wherever_it_is)
{
  for (const AnnealParameter *parameter = anneal_filters ()[_i]->parameters;
       parameter->name; parameter++)
    for (int i = 0; is_number (parameter) && i <= 40; i++)
      for (int way = -1; way <= 1; way += 2)
        {
          const double value = anneal_slider_value (parameter, i / 40.0),
                       next = anneal_slider_nudge (parameter, value, way);
          const double moved = way
                               * (anneal_slider_position (parameter, next)
                                  - anneal_slider_position (parameter, value));
          const gboolean is_least
              = parameter->type == ANNEAL_INTEGER && fabs (next - value) == 1;
          ck_assert_msg (moved <= 0.02 || is_least, "%s: %g to %g",
                         parameter->name, value, next);
          ck_assert_msg (way * (next - value) > 0
                             || value
                                    == (way > 0 ? parameter->range.maximum
                                                : parameter->range.minimum),
                         "%s sticks at %g", parameter->name, value);
          g_autofree char *text = anneal_slider_text (parameter, value);
          ck_assert_double_eq (g_ascii_strtod (text, NULL), value);
        }
}
END_TEST

/* With the number that the dialog shows for `auto', and so as to apply. */
static AnnealStep *
find_start (const AnnealFilter *wanted, const AnnealParameter *parameter,
            const Picture *picture)
{
  for (int i = -1; i < count_recipes (); i++)
    {
      g_autoptr (AnnealRecipe) recipe
          = anneal_recipe_parse (i < 0 ? wanted->name : nth_recipe (i), NULL);
      if (recipe->length > 1 || recipe->steps[0]->filter != wanted
          || !anneal_parameter_applies (parameter, recipe->steps[0]->settings))
        continue;
      AnnealStep *step = anneal_step_copy (recipe->steps[0]);
      if (!(parameter->flags & ANNEAL_AUTO))
        return step;
      g_autoptr (Picture) room
          = picture_new (picture->width, picture->height, 3, 0);
      const AnnealPixels pixels = picture_pixels (picture),
                         result = picture_pixels (room);
      AnnealMemorySource source = anneal_memory_source (&pixels);
      AnnealPipeline *pipeline
          = anneal_pipeline_new (recipe, &source.source, NULL);
      ck_assert (anneal_pipeline_render (pipeline, &result,
                                         &(AnnealTask){ .threads = 1 }, NULL));
      gconstpointer found
          = anneal_pipeline_recipe (pipeline)->steps[0]->settings;
      anneal_parameter_set (
          parameter, step->settings,
          anneal_slider_tidy (parameter,
                              parameter->measured
                                  ? parameter->measured (found)
                                  : anneal_parameter_get (parameter, found)),
          NULL);
      anneal_pipeline_free (pipeline);
      anneal_source_forget (&source.source);
      return step;
    }
  ck_abort_msg ("%s never applies", parameter->name);
  return NULL;
}

static Picture *
run (const AnnealStep *step, const Picture *picture)
{
  g_autofree char *text = anneal_step_to_string (step, ANNEAL_ALL_VALUES);
  return filter (text, picture);
}

/* An integer's step is 1 at these values, and could be no smaller. */
START_TEST (one_click_on_an_arrow_changes_the_picture_a_little)
{
  const AnnealFilter *each = anneal_filters ()[_i];
  g_autoptr (Picture) picture = picture_scene (64, 48, 3, 10, 1);
  for (const AnnealParameter *parameter = each->parameters; parameter->name;
       parameter++)
    {
      if (parameter->type != ANNEAL_REAL)
        continue;
      g_autoptr (AnnealStep) step = find_start (each, parameter, picture);
      g_autoptr (Picture) before = run (step, picture);
      const double value = anneal_parameter_get (parameter, step->settings);
      for (int way = -1; way <= 1; way += 2)
        {
          anneal_parameter_set (parameter, step->settings,
                                anneal_slider_nudge (parameter, value, way),
                                NULL);
          if (!anneal_step_check (step, NULL))
            continue;
          g_autoptr (Picture) after = run (step, picture);
          ck_assert_msg (rms_difference (before, after) < SMALL_CHANGE,
                         "%s %s=%g: %g levels", each->name, parameter->name,
                         value, rms_difference (before, after));
        }
    }
}
END_TEST

static const AnnealParameter *
parameter_of (const char *filter_name, const char *name)
{
  return anneal_filter_find_parameter (anneal_filter_find (filter_name, NULL),
                                       name, NULL);
}

START_TEST (a_tiny_time_step_is_shown_and_stepped_in_proportion)
{
  const AnnealParameter *k = parameter_of ("multiscale", "k");
  ck_assert_double_eq (anneal_slider_nudge (k, 0.00002, 1), 0.000021);
  g_autofree char *text = anneal_slider_text (k, 0.00002);
  ck_assert_str_eq (text, "0.000020");
}
END_TEST

START_TEST (a_field_reads_what_people_type)
{
  const AnnealParameter *beta = parameter_of ("perona-malik", "beta");
  ck_assert_double_eq (anneal_slider_read (beta, " 12,5 ", 3), 12.5);
  ck_assert_double_eq (anneal_slider_read (beta, "1e3", 3), 1000);
  ck_assert_double_eq (anneal_slider_read (beta, "-4", 3), 0.01);
  ck_assert_double_eq (anneal_slider_read (beta, "inf", 3), 100000);
  const char *const nonsense[] = { "", "much", "4x", "nan" };
  for (gsize i = 0; i < G_N_ELEMENTS (nonsense); i++)
    ck_assert_double_eq (anneal_slider_read (beta, nonsense[i], 3), 3);
  g_autofree char *rounded = anneal_slider_text (beta, 12.34567);
  ck_assert_double_eq (anneal_slider_read (beta, rounded, 12.34567), 12.34567);
  ck_assert_double_eq (anneal_slider_below (beta, 1 / 8.35), 0.1197);
  ck_assert_double_eq (anneal_slider_below (beta, 0.125), 0.125);
}
END_TEST

START_TEST (every_disabled_control_names_what_enables_it)
{
  int disabled = 0;
  for (int i = 0; i < count_recipes (); i++)
    {
      g_autoptr (AnnealRecipe) recipe
          = anneal_recipe_parse (nth_recipe (i), NULL);
      const AnnealStep *step = recipe->steps[0];
      for (const AnnealParameter *parameter = step->filter->parameters;
           parameter->name; parameter++)
        {
          g_autofree char *text = anneal_explain_condition (step, parameter);
          ck_assert_int_eq (
              !text, !!anneal_parameter_applies (parameter, step->settings));
          ck_assert (!text || g_str_has_prefix (text, "To use it, set \""));
          disabled += text != NULL;
        }
    }
  ck_assert_int_gt (disabled, 20);
}
END_TEST

static const char *const conditions[][3] = {
  { "forward-backward", "ratio",
    "To use it, set \"Edge response\" under Advanced to: Two bands (Gilboa)" },
  { "multiscale k=1", "alpha", "To use it, set \"Time step (k)\" to: Auto" },
};

START_TEST (conditions_are_in_the_dialogs_words)
{
  g_autoptr (AnnealStep) step = anneal_step_parse (conditions[_i][0], NULL);
  g_autofree char *text = anneal_explain_condition (
      step, parameter_of (step->filter->name, conditions[_i][1]));
  ck_assert_str_eq (text, conditions[_i][2]);
}
END_TEST

void
add_controls_tests (TCase *tests)
{
  tcase_add_loop_test (tests, one_step_moves_a_slider_a_little_wherever_it_is,
                       0, count_filters ());
  tcase_add_loop_test (tests,
                       one_click_on_an_arrow_changes_the_picture_a_little, 0,
                       count_filters ());
  tcase_add_test (tests, a_tiny_time_step_is_shown_and_stepped_in_proportion);
  tcase_add_test (tests, a_field_reads_what_people_type);
  tcase_add_test (tests, every_disabled_control_names_what_enables_it);
  tcase_add_loop_test (tests, conditions_are_in_the_dialogs_words, 0,
                       G_N_ELEMENTS (conditions));
}
