#include "core/recipe/parameter.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/base/spelling.h"

#include <math.h>
#include <string.h>

double
anneal_parameter_get (const AnnealParameter *parameter, gconstpointer settings)
{
  gconstpointer field = (const guint8 *)settings + parameter->offset;
  return parameter->type == ANNEAL_REAL ? *(const double *)field
                                        : *(const int *)field;
}

AnnealRange
anneal_parameter_range (const AnnealParameter *parameter)
{
  if (parameter->type == ANNEAL_BOOLEAN)
    return (AnnealRange){ 0, 1 };
  if (parameter->type == ANNEAL_COLOUR)
    return (AnnealRange){ 0, 0xffffff };
  if (parameter->type != ANNEAL_CHOICE)
    return parameter->range;
  int count = 0;
  while (parameter->choices[count].name)
    count++;
  return (AnnealRange){ 0, count - 1 };
}

AnnealRange
anneal_parameter_slider (const AnnealParameter *parameter)
{
  return parameter->slider.maximum > 0 ? parameter->slider : parameter->range;
}

int
anneal_colour_pack (double red, double green, double blue)
{
  const double parts[] = { red, green, blue };
  int colour = 0;
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    colour = colour << 8 | (int)lround (255 * fmin (fmax (parts[i], 0), 1));
  return colour;
}

gboolean
anneal_parameter_applies (const AnnealParameter *parameter,
                          gconstpointer settings)
{
  return !parameter->applies || parameter->applies (settings);
}

static char *
format_number (double value)
{
  static const char *const formats[] = { "%.15g", "%.16g", "%.17g" };
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (g_ascii_strtod (g_ascii_formatd (text, sizeof text, formats[i], value),
                        NULL)
        == value)
      break;
  return g_strdup (text);
}

char *
anneal_parameter_format (const AnnealParameter *parameter, double value)
{
  if (parameter->type == ANNEAL_CHOICE)
    return g_strdup (parameter->choices[(int)value].name);
  if (parameter->type == ANNEAL_BOOLEAN)
    return g_strdup (value != 0 ? "true" : "false");
  if ((parameter->flags & ANNEAL_AUTO) && value == 0)
    return g_strdup ("auto");
  if (parameter->type == ANNEAL_COLOUR)
    return g_strdup_printf ("#%06x", (guint)value);
  return format_number (value);
}

char *
anneal_parameter_describe_values (const AnnealParameter *parameter,
                                  gboolean numbered)
{
  if (parameter->type == ANNEAL_BOOLEAN)
    return g_strdup (numbered ? "FALSE (0), TRUE (1)" : "true, false");
  if (parameter->type == ANNEAL_COLOUR)
    return g_strdup (!(parameter->flags & ANNEAL_AUTO) ? "#rrggbb"
                     : numbered ? "#rrggbb, #000000 = auto"
                                : "#rrggbb, auto");
  if (parameter->type == ANNEAL_CHOICE)
    {
      GString *list = g_string_new (NULL);
      for (int i = 0; parameter->choices[i].name; i++)
        {
          g_string_append_printf (list, "%s%s", i ? ", " : "",
                                  parameter->choices[i].name);
          if (numbered)
            g_string_append_printf (list, " (%d)", i);
        }
      return g_string_free (list, FALSE);
    }
  g_autofree char *minimum = format_number (parameter->range.minimum);
  g_autofree char *maximum = format_number (parameter->range.maximum);
  if (parameter->flags & ANNEAL_AUTO)
    return g_strdup_printf (_ ("%s to %s, or %s"), minimum, maximum,
                            numbered ? "0 = auto" : "auto");
  return g_strdup_printf (_ ("%s to %s"), minimum, maximum);
}

char *
anneal_parameter_caption (const AnnealParameter *parameter)
{
  if (!parameter->symbol)
    return g_strdup (_ (parameter->label));
  return g_strdup_printf ("%s (%s)", _ (parameter->label), parameter->symbol);
}

static gboolean
refuse (const AnnealParameter *parameter, const char *text,
        const char *problem, gboolean numbered, GError **error)
{
  g_autofree char *values
      = anneal_parameter_describe_values (parameter, numbered);
  g_autofree char *shown = anneal_spelling_excerpt (text);
  /* Translators: as in "gamma=7 is out of range (allowed: 0.01 to 1)". */
  return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                      _ ("%s=%s %s (allowed: %s)"), parameter->name, shown,
                      problem, values);
}

gboolean
anneal_parameter_set (const AnnealParameter *parameter, gpointer settings,
                      double value, GError **error)
{
  const AnnealRange range = anneal_parameter_range (parameter);
  const gboolean automatic = (parameter->flags & ANNEAL_AUTO) && value == 0;
  const char *problem = NULL;
  if (!isfinite (value))
    problem = _ ("is not a finite number");
  else if (!automatic && (value < range.minimum || value > range.maximum))
    problem = _ ("is out of range");
  else if (parameter->type != ANNEAL_REAL && value != floor (value))
    problem = _ ("is not a whole number");
  if (problem)
    {
      g_autofree char *text = format_number (value);
      return refuse (parameter, text, problem, parameter->type != ANNEAL_REAL,
                     error);
    }

  gpointer field = (guint8 *)settings + parameter->offset;
  if (parameter->type == ANNEAL_REAL)
    *(double *)field = value + 0.0; /* Turns -0 into 0. */
  else
    *(int *)field = (int)value;
  return TRUE;
}

static gboolean
parse_number (const char *text, double *value)
{
  g_autofree char *spelled = g_strdelimit (g_strdup (text), ",", '.');
  char *end = NULL;
  *value = g_ascii_strtod (spelled, &end);
  return end != spelled && *end == '\0';
}

/* "1,000" is a thousand to some and one to others. */
static gboolean
may_group_thousands (const char *text)
{
  return g_regex_match_simple ("^[1-9][0-9]{0,2},[0-9]{3}$", text, 0, 0);
}

static gboolean
parse_word (const AnnealParameter *parameter, gpointer settings,
            const char *text, GError **error)
{
  static const char *const truths[]
      = { "false", "true", "no", "yes", "off", "on" };
  g_autoptr (GPtrArray) words = g_ptr_array_new ();
  if (parameter->type == ANNEAL_BOOLEAN)
    for (gsize i = 0; i < G_N_ELEMENTS (truths); i++)
      g_ptr_array_add (words, (gpointer)truths[i]);
  else
    for (const AnnealChoice *choice = parameter->choices; choice->name;
         choice++)
      g_ptr_array_add (words, (gpointer)choice->name);

  const int index
      = anneal_spelling_find (text, words, _ ("unknown value"), error);
  if (index < 0)
    {
      g_prefix_error (error, "%s: ", parameter->name);
      return FALSE;
    }
  return anneal_parameter_set (
      parameter, settings,
      parameter->type == ANNEAL_BOOLEAN ? index % 2 : index, error);
}

gboolean
anneal_parameter_parse (const AnnealParameter *parameter, gpointer settings,
                        const char *text, GError **error)
{
  double value = 0;
  if ((parameter->flags & ANNEAL_AUTO)
      && anneal_spelling_matches (text, "auto"))
    return anneal_parameter_set (parameter, settings, 0, error);
  if (parameter->type == ANNEAL_COLOUR
      && g_regex_match_simple ("^#[[:xdigit:]]{6}$", text, 0, 0))
    return anneal_parameter_set (parameter, settings,
                                 (double)g_ascii_strtoll (text + 1, NULL, 16),
                                 error);
  if (may_group_thousands (text))
    return refuse (
        parameter, text,
        _ ("is ambiguous: leave the comma out, or use a decimal point"), FALSE,
        error);
  if (parse_number (text, &value))
    return anneal_parameter_set (parameter, settings, value, error);
  if (parameter->type == ANNEAL_CHOICE || parameter->type == ANNEAL_BOOLEAN)
    return parse_word (parameter, settings, text, error);
  return refuse (parameter, text,
                 parameter->type == ANNEAL_COLOUR ? _ ("is not a colour")
                                                  : _ ("is not a number"),
                 FALSE, error);
}
