/* Recipes, and the descriptors that they are read against. */
#include "tests/core/support.h"

static const char *const spellings[][2] = {
  { "biased", "biased" },
  { "  Perona_Malik   BETA = 12,5\t gamma=0.9\r\n", "perona-malik beta=12.5" },
  { "\xef\xbb\xbf"
    "biased\xc2\xa0"
    "alpha=.5",
    "biased alpha=0.5" },
  { "biased prefilter=Vector_Median|perona-malik beta=AUTO",
    "biased prefilter=vector-median | perona-malik" },
  { "perona-malik gamma=0.5 preset=paper", "perona-malik beta=40 gamma=0.5" },
  { "perona-malik neighbours=1 step=0,125",
    "perona-malik step=0.125 neighbours=eight" },
  { "forward-backward limit=No", "forward-backward limit=false" },
};

START_TEST (reads_recipes_as_people_type_them)
{
  g_autoptr (AnnealRecipe) recipe
      = anneal_recipe_parse (spellings[_i][0], NULL);
  ck_assert_msg (recipe, "%s", spellings[_i][0]);
  g_autofree char *text
      = anneal_recipe_to_string (recipe, ANNEAL_CHANGED_VALUES);
  ck_assert_str_eq (text, spellings[_i][1]);
}
END_TEST

static const char *const mistakes[][2] = {
  { "", "empty" },
  { "biased |", "empty step" },
  { "baised", "did you mean \"biased\"" },
  { "perona", "did you mean \"perona-malik\"" },
  { "xyzzyxyzzy", "choose from" },
  { "biased alhpa=1", "did you mean \"alpha\"" },
  { "biased prefilter=vector-medium", "did you mean \"vector-median\"" },
  { "biased preset=papre", "did you mean \"paper\"" },
  { "biased alpha", "NAME=VALUE" },
  { "biased alpha=", "NAME=VALUE" },
  { "biased perona-malik", "\"|\" is missing" },
  { "biased alpha=1 Alpha=2", "already set" },
  { "biased alpha=-999", "out of range" },
  { "biased alpha=1e300", "out of range" },
  { "biased alpha=nan", "finite" },
  { "biased alpha=auto", "not a number" },
  { "biased alpha=1x", "not a number" },
  { "biased iterations=2.5", "whole" },
  { "biased iterations=1,000", "ambiguous" },
  { "biased prefilter=5", "out of range" },
  { "biased step=0.12", "0.11976" },
  { "biased alpha=3", "0.0909091" },
  { "perona-malik step=0.26", "limit is 0.25" },
  { "perona-malik step=0.2 neighbours=eight", "limit is 0.125" },
  { "forward-backward beta1=50 beta2=50", "below beta2" },
  { "biased \xff", "UTF-8" },
};

START_TEST (names_the_mistake)
{
  g_autoptr (GError) error = NULL;
  ck_assert_ptr_null (anneal_recipe_parse (mistakes[_i][0], &error));
  ck_assert (g_error_matches (error, ANNEAL_ERROR, ANNEAL_ERROR_ARGUMENT));
  ck_assert_msg (strstr (error->message, mistakes[_i][1]), "%s: %s",
                 mistakes[_i][0], error->message);
}
END_TEST

START_TEST (limits_the_length)
{
  g_autoptr (GString) text = g_string_new ("biased");
  for (int i = 1; i < ANNEAL_MAX_STEPS; i++)
    g_string_append (text, "|biased");
  g_autoptr (AnnealRecipe) longest = anneal_recipe_parse (text->str, NULL);
  ck_assert_int_eq (longest->length, ANNEAL_MAX_STEPS);
  ck_assert_ptr_null (
      anneal_recipe_parse (g_string_append (text, "|biased")->str, NULL));
  g_autofree char *padded
      = g_strdup_printf ("biased%*s", ANNEAL_MAX_RECIPE_BYTES, "");
  ck_assert_ptr_null (anneal_recipe_parse (padded, NULL));
}
END_TEST

START_TEST (any_value_survives_being_written)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (AnnealStep) step = anneal_step_parse ("perona-malik", NULL);
  const AnnealParameter *gamma
      = anneal_filter_find_parameter (step->filter, "gamma", NULL);
  for (int i = 0; i < 200; i++)
    {
      const double value = g_rand_double_range (random, 0.01, 1);
      anneal_parameter_set (gamma, step->settings, value, NULL);
      g_autofree char *text = anneal_step_to_string (step, ANNEAL_ALL_VALUES);
      g_autoptr (AnnealStep) again = anneal_step_parse (text, NULL);
      ck_assert (anneal_parameter_get (gamma, again->settings) == value);
    }
}
END_TEST

START_TEST (descriptors_agree_with_themselves)
{
  for (const AnnealFilter *const *each = anneal_filters (); *each; each++)
    {
      g_autoptr (AnnealStep) step = anneal_step_parse ((*each)->name, NULL);
      for (const AnnealParameter *parameter = (*each)->parameters;
           parameter->name; parameter++)
        {
          ck_assert_msg (anneal_parameter_get (parameter, step->settings)
                             == parameter->initial,
                         "%s", parameter->name);
          ck_assert_msg (parameter->label && parameter->tooltip, "%s",
                         parameter->name);
          ck_assert_msg (
              parameter->slider.maximum == 0
                  || (parameter->slider.minimum >= parameter->range.minimum
                      && parameter->slider.maximum
                             <= parameter->range.maximum),
              "%s", parameter->name);
        }
      for (const AnnealPreset *preset = (*each)->presets; preset->name;
           preset++)
        {
          g_autofree char *text
              = g_strdup_printf ("%s %s", (*each)->name, preset->settings);
          g_autoptr (AnnealStep) parsed = anneal_step_parse (text, NULL);
          ck_assert_msg (parsed, "%s", text);
        }
    }
}
END_TEST

void
add_recipe_tests (TCase *tests)
{
  tcase_add_loop_test (tests, reads_recipes_as_people_type_them, 0,
                       G_N_ELEMENTS (spellings));
  tcase_add_loop_test (tests, names_the_mistake, 0, G_N_ELEMENTS (mistakes));
  tcase_add_test (tests, limits_the_length);
  tcase_add_test (tests, any_value_survives_being_written);
  tcase_add_test (tests, descriptors_agree_with_themselves);
}
