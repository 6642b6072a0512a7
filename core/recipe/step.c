#include "core/recipe/step.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/base/spelling.h"

#include <string.h>

AnnealStep *
anneal_step_new (const AnnealFilter *filter)
{
  AnnealStep *step = g_new (AnnealStep, 1);
  *step = (AnnealStep){ filter, g_malloc0 (filter->settings_size) };
  for (const AnnealParameter *parameter = filter->parameters; parameter->name;
       parameter++)
    anneal_parameter_set (parameter, step->settings, parameter->initial, NULL);
  return step;
}

AnnealStep *
anneal_step_copy (const AnnealStep *step)
{
  AnnealStep *copy = anneal_step_new (step->filter);
  memcpy (copy->settings, step->settings, step->filter->settings_size);
  return copy;
}

void
anneal_step_free (AnnealStep *step)
{
  if (step)
    g_free (step->settings);
  g_free (step);
}

/* Splits at white space of any script, but keeps "name = value" together. */
static char **
split_words (const char *text)
{
  GString *plain = g_string_new (NULL);
  gboolean gap = FALSE;
  for (const char *at = text; *at; at = g_utf8_next_char (at))
    {
      const gunichar letter = g_utf8_get_char (at);
      if (g_unichar_isspace (letter)
          || g_unichar_type (letter) == G_UNICODE_FORMAT)
        {
          gap = plain->len > 0;
          continue;
        }
      if (gap && letter != '=' && plain->str[plain->len - 1] != '=')
        g_string_append_c (plain, ' ');
      g_string_append_unichar (plain, letter);
      gap = FALSE;
    }
  char **words = g_strsplit (plain->str, " ", -1);
  g_string_free (plain, TRUE);
  return words;
}

static gboolean assign_all (AnnealStep *step, char **words, GError **error);

static gboolean
apply_preset (AnnealStep *step, const AnnealPreset *preset, GError **error)
{
  g_auto (GStrv) words = split_words (preset->settings);
  return assign_all (step, words, error);
}

AnnealStep *
anneal_step_new_from_preset (const AnnealFilter *filter,
                             const AnnealPreset *preset)
{
  AnnealStep *step = anneal_step_new (filter);
  apply_preset (step, preset, NULL);
  return step;
}

/* Cuts each of WORDS at its `=', so that the value follows the name's end. */
static gboolean
split_assignments (char **words, GError **error)
{
  for (char **word = words; *word; word++)
    {
      char *equals = strchr (*word, '=');
      g_autofree char *shown = anneal_spelling_excerpt (*word);
      if (!equals && anneal_filter_find (*word, NULL))
        return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                            _ ("a \"|\" is missing before \"%s\""), shown);
      if (!equals || equals == *word || !equals[1])
        return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                            _ ("expected NAME=VALUE, found \"%s\""), shown);
      *equals = '\0';
      for (char **earlier = words; earlier < word; earlier++)
        if (g_ascii_strcasecmp (*earlier, *word) == 0)
          return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                              _ ("\"%s\" sets a value that is already set"),
                              shown);
    }
  return TRUE;
}

static const char *
value_of (const char *name)
{
  return name + strlen (name) + 1;
}

static gboolean
assign_all (AnnealStep *step, char **words, GError **error)
{
  if (!split_assignments (words, error))
    return FALSE;
  /* The preset is the starting point, wherever it stands. */
  for (char **name = words; *name; name++)
    if (anneal_spelling_matches (*name, "preset"))
      {
        const AnnealPreset *preset = anneal_filter_find_preset (
            step->filter, value_of (*name), error);
        if (!preset || !apply_preset (step, preset, error))
          return FALSE;
      }
  for (char **name = words; *name; name++)
    if (!anneal_spelling_matches (*name, "preset"))
      {
        const AnnealParameter *parameter
            = anneal_filter_find_parameter (step->filter, *name, error);
        if (!parameter
            || !anneal_parameter_parse (parameter, step->settings,
                                        value_of (*name), error))
          return FALSE;
      }
  return TRUE;
}

AnnealStep *
anneal_step_parse (const char *text, GError **error)
{
  if (!g_utf8_validate (text, -1, NULL))
    {
      anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                   _ ("the recipe is not valid UTF-8 text"));
      return NULL;
    }
  g_auto (GStrv) words = split_words (text);
  if (!words[0])
    {
      anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                   _ ("the recipe has an empty step: name a filter"));
      return NULL;
    }
  const AnnealFilter *filter = anneal_filter_find (words[0], error);
  if (!filter)
    return NULL;
  g_autoptr (AnnealStep) step = anneal_step_new (filter);
  if (!assign_all (step, words + 1, error))
    {
      g_prefix_error (error, "%s: ", filter->name);
      return NULL;
    }
  return anneal_step_check (step, error) ? g_steal_pointer (&step) : NULL;
}

char *
anneal_step_to_string (const AnnealStep *step, AnnealDetail detail)
{
  GString *text = g_string_new (step->filter->name);
  for (const AnnealParameter *parameter = step->filter->parameters;
       parameter->name; parameter++)
    {
      const double value = anneal_parameter_get (parameter, step->settings);
      if (detail == ANNEAL_ALL_VALUES
          || (value != parameter->initial
              && anneal_parameter_applies (parameter, step->settings)))
        {
          g_autofree char *spelled
              = anneal_parameter_format (parameter, value);
          g_string_append_printf (text, " %s=%s", parameter->name, spelled);
        }
    }
  return g_string_free (text, FALSE);
}

gboolean
anneal_step_check (const AnnealStep *step, GError **error)
{
  for (const AnnealParameter *parameter = step->filter->parameters;
       parameter->name; parameter++)
    {
      const double value = anneal_parameter_get (parameter, step->settings);
      if (parameter->ceiling && value > parameter->ceiling (step->settings))
        {
          char limit[G_ASCII_DTOSTR_BUF_SIZE];
          g_ascii_formatd (limit, sizeof limit, "%.6g",
                           parameter->ceiling (step->settings));
          g_autofree char *spelled
              = anneal_parameter_format (parameter, value);
          return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                              _ ("%s: %s=%s is too high, the limit is %s: %s"),
                              step->filter->name, parameter->name, spelled,
                              limit, _ (parameter->ceiling_reason));
        }
    }
  return TRUE;
}
