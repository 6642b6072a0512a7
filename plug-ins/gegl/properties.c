#include "plug-ins/gegl/properties.h"

#include "core/base/i18n.h"

#include <float.h>
#include <math.h>
#include <string.h>

static GType
register_choices (GTypeModule *module, const AnnealFilter *filter,
                  const AnnealParameter *parameter)
{
  const int count = (int)anneal_parameter_range (parameter).maximum + 1;
  GEnumValue *values = g_new0 (GEnumValue, count + 1);
  for (int i = 0; i < count; i++)
    values[i] = (GEnumValue){ i, _ (parameter->choices[i].label),
                              parameter->choices[i].name };
  g_autofree char *name
      = g_strdup_printf ("Anneal-%s-%s", filter->name, parameter->name);
  return g_type_module_register_enum (module, name, values);
}

static GParamSpec *
new_number (const AnnealParameter *parameter, const char *caption,
            const char *tooltip, GParamFlags flags)
{
  const AnnealRange slider = anneal_parameter_slider (parameter);
  const gboolean automatic = (parameter->flags & ANNEAL_AUTO) != 0;
  const double least = automatic ? 0 : parameter->range.minimum,
               left = automatic ? 0 : slider.minimum;
  const double gamma = parameter->flags & ANNEAL_LOGARITHMIC ? 3 : 1;
  if (parameter->type == ANNEAL_INTEGER)
    return gegl_param_spec_int (parameter->name, caption, tooltip, (int)least,
                                (int)parameter->range.maximum,
                                (int)parameter->initial, (int)left,
                                (int)slider.maximum, gamma, flags);
  /* An XCF file holds a real as a float.  If that made an end of the range
     fall outside it, GObject would silently put the default in its place. */
  const double most = parameter->range.maximum;
  GParamSpec *spec = gegl_param_spec_double (
      parameter->name, caption, tooltip, fmin (least, (float)least),
      fmax (most, (float)most), parameter->initial, left, slider.maximum,
      gamma, flags);
  const double step = pow (10, floor (log10 (slider.maximum / 50)));
  gegl_param_spec_double_set_steps (GEGL_PARAM_SPEC_DOUBLE (spec), step,
                                    10 * step);
  gegl_param_spec_double_set_digits (GEGL_PARAM_SPEC_DOUBLE (spec), 3);
  return spec;
}

GParamSpec *
anneal_property_new (GTypeModule *module, const AnnealFilter *filter,
                     const AnnealParameter *parameter)
{
  const GParamFlags flags = ANNEAL_PROPERTY_FLAGS;
  g_autofree char *caption = anneal_parameter_caption (parameter);
  g_autofree char *tooltip
      = g_strjoin (" ", _ (parameter->tooltip),
                   !(parameter->flags & ANNEAL_AUTO) ? NULL
                   : parameter->type == ANNEAL_COLOUR
                       ? _ ("Black chooses the value from the picture.")
                       : _ ("0 chooses the value from the picture."),
                   NULL);
  if (parameter->flags & ANNEAL_SELECTS)
    return NULL;
  if (parameter->type == ANNEAL_BOOLEAN)
    return g_param_spec_boolean (parameter->name, caption, tooltip,
                                 parameter->initial != 0, flags);
  /* GIMP 3 can pass only GEGL's kind of enum to a script. */
  if (parameter->type == ANNEAL_CHOICE)
    return gegl_param_spec_enum (parameter->name, caption, tooltip,
                                 register_choices (module, filter, parameter),
                                 (int)parameter->initial, flags);
  if (parameter->type == ANNEAL_COLOUR)
    {
      g_autofree char *initial
          = g_strdup_printf ("#%06x", (guint)parameter->initial);
      return gegl_param_spec_color_from_string (parameter->name, caption,
                                                tooltip, initial, flags);
    }
  return new_number (parameter, caption, tooltip, flags);
}

/* The decimal that a float stands for, so that a filter gives the same pixels
   when its XCF file is opened again: 0.9 comes back as 0.89999998. */
static double
undo_rounding_to_float (double number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  const double decimal = g_ascii_strtod (
      g_ascii_formatd (text, sizeof text, "%." G_STRINGIFY (FLT_DIG) "g",
                       number),
      NULL);
  return (float)decimal == number ? decimal : number;
}

/* In the levels that the core sees: the picture's own primaries, and its own
   curve unless that is linear. */
static int
read_colour (GeglColor *colour, const Babl *format)
{
  const char *levels = strchr (babl_format_get_encoding (format), '\'')
                           ? "R'G'B' float"
                           : "R~G~B~ float";
  float parts[3] = { 0 };
  if (colour)
    gegl_color_get_pixel (colour, babl_format_with_space (levels, format),
                          parts);
  return anneal_colour_pack (parts[0], parts[1], parts[2]);
}

static double
read_value (const AnnealParameter *parameter, const GValue *value,
            const Babl *format)
{
  if (!G_IS_VALUE (value))
    return parameter->initial;
  if (G_VALUE_HOLDS_OBJECT (value))
    return read_colour (g_value_get_object (value), format);
  if (G_VALUE_HOLDS_DOUBLE (value))
    return fmin (undo_rounding_to_float (g_value_get_double (value)),
                 parameter->range.maximum);
  return G_VALUE_HOLDS_ENUM (value)  ? g_value_get_enum (value)
         : G_VALUE_HOLDS_INT (value) ? g_value_get_int (value)
                                     : g_value_get_boolean (value);
}

AnnealStep *
anneal_properties_to_step (const AnnealFilter *filter, const GValue *values,
                           const Babl *format)
{
  AnnealStep *step = anneal_step_new (filter);
  for (int capped = FALSE; capped <= TRUE; capped++)
    for (const AnnealParameter *parameter = filter->parameters;
         parameter->name; parameter++)
      {
        const double given = read_value (
            parameter, &values[parameter - filter->parameters], format);
        const double value
            = capped && parameter->ceiling
                  ? fmin (given, parameter->ceiling (step->settings))
                  : given;
        anneal_parameter_set (
            parameter, step->settings,
            given == 0 ? 0 : fmax (value, parameter->range.minimum), NULL);
        if (value < given)
          g_message ("anneal:%s: %s=%g: %s", filter->name, parameter->name,
                     value, _ (parameter->ceiling_reason));
      }
  return step;
}
