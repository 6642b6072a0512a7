#include "ui/model/slider.h"

#include <math.h>
#include <string.h>

/* A step is at most this share of a linear slider, or of the value itself. */
#define LINEAR_STEP (1 / 75.0)
#define LOGARITHMIC_STEP (1 / 20.0)

#define SHOWN_DIGITS 4
#define MOST_DECIMALS 9

static gboolean
is_logarithmic (const AnnealParameter *parameter)
{
  return (parameter->flags & ANNEAL_LOGARITHMIC) != 0;
}

double
anneal_slider_position (const AnnealParameter *parameter, double value)
{
  const AnnealRange ends = anneal_parameter_slider (parameter);
  value = CLAMP (value, ends.minimum, ends.maximum);
  return is_logarithmic (parameter)
             ? log (value / ends.minimum) / log (ends.maximum / ends.minimum)
             : (value - ends.minimum) / (ends.maximum - ends.minimum);
}

double
anneal_slider_step (const AnnealParameter *parameter, double value)
{
  const AnnealRange ends = anneal_parameter_slider (parameter);
  const double most
      = is_logarithmic (parameter)
            ? LOGARITHMIC_STEP * fmax (value, parameter->range.minimum)
            : LINEAR_STEP * (ends.maximum - ends.minimum);
  const double power = pow (10, floor (log10 (most) + 1e-9)),
               first_digit = most / power + 1e-9;
  const double step = power
                      * (first_digit >= 5   ? 5
                         : first_digit >= 2 ? 2
                                            : 1);
  return parameter->type == ANNEAL_INTEGER ? fmax (step, 1) : step;
}

static double
round_to_digits (double value, const char *format)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_ascii_strtod (g_ascii_formatd (text, sizeof text, format, value),
                         NULL);
}

double
anneal_slider_tidy (const AnnealParameter *parameter, double value)
{
  if (parameter->type == ANNEAL_INTEGER)
    value = round (value);
  else if (!is_logarithmic (parameter) && fabs (value) < 1e-12)
    value = 0;
  value = round_to_digits (value, "%.10g");
  return CLAMP (value, parameter->range.minimum, parameter->range.maximum);
}

double
anneal_slider_value (const AnnealParameter *parameter, double position)
{
  const AnnealRange ends = anneal_parameter_slider (parameter);
  if (position <= 0 || position >= 1)
    return position <= 0 ? ends.minimum : ends.maximum;
  const double exact
      = is_logarithmic (parameter)
            ? ends.minimum * pow (ends.maximum / ends.minimum, position)
            : ends.minimum + position * (ends.maximum - ends.minimum);
  const double step = anneal_slider_step (parameter, exact),
               rounded = step * round (exact / step);
  return anneal_slider_tidy (parameter,
                             CLAMP (rounded, ends.minimum, ends.maximum));
}

double
anneal_slider_nudge (const AnnealParameter *parameter, double value,
                     int clicks)
{
  return anneal_slider_tidy (
      parameter, value + clicks * anneal_slider_step (parameter, value));
}

double
anneal_slider_below (const AnnealParameter *parameter, double ceiling)
{
  const double unit = pow (10, floor (log10 (ceiling)) + 1 - SHOWN_DIGITS);
  const double nearest = round_to_digits (ceiling, "%.4g");
  return anneal_slider_tidy (parameter,
                             nearest > ceiling ? nearest - unit : nearest);
}

static int
count_decimals (double value)
{
  int decimals = 0;
  for (value = fabs (round_to_digits (value, "%.4g"));
       fabs (value - round (value)) > 1e-6 * value; value *= 10)
    decimals++;
  return decimals;
}

char *
anneal_slider_text (const AnnealParameter *parameter, double value)
{
  const int decimals
      = MAX (count_decimals (value),
             count_decimals (anneal_slider_step (parameter, value)));
  return decimals > MOST_DECIMALS || value >= 1e7
             ? g_strdup_printf ("%.*g", SHOWN_DIGITS, value)
             : g_strdup_printf ("%.*f", decimals, value);
}

double
anneal_slider_read (const AnnealParameter *parameter, const char *text,
                    double value)
{
  g_autofree char *shown = anneal_slider_text (parameter, value),
                  *typed
                  = g_strstrip (g_strdelimit (g_strdup (text), ",", '.'));
  char *end = NULL;
  const double number = g_ascii_strtod (typed, &end);
  return strcmp (text, shown) == 0 || end == typed || *end || isnan (number)
             ? value
             : anneal_slider_tidy (parameter, number);
}
