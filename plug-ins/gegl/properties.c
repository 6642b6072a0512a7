#include "plug-ins/gegl/properties.h"

#include "core/base/i18n.h"

#include <math.h>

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
  GParamSpec *spec = gegl_param_spec_double (
      parameter->name, caption, tooltip, least, parameter->range.maximum,
      parameter->initial, left, slider.maximum, gamma, flags);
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
  const GParamFlags flags
      = G_PARAM_READWRITE | G_PARAM_CONSTRUCT | GEGL_PARAM_PAD_INPUT;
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
  if (parameter->type == ANNEAL_CHOICE)
    return g_param_spec_enum (parameter->name, caption, tooltip,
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

double
anneal_property_read (const GValue *value)
{
  if (G_VALUE_HOLDS_OBJECT (value))
    {
      float parts[3] = { 0 };
      if (g_value_get_object (value))
        gegl_color_get_pixel (g_value_get_object (value),
                              babl_format ("R'G'B' float"), parts);
      return anneal_colour_pack (parts[0], parts[1], parts[2]);
    }
  return G_VALUE_HOLDS_DOUBLE (value) ? g_value_get_double (value)
         : G_VALUE_HOLDS_ENUM (value) ? g_value_get_enum (value)
         : G_VALUE_HOLDS_INT (value)  ? g_value_get_int (value)
                                      : g_value_get_boolean (value);
}

void
anneal_property_write (GValue *value, double number)
{
  if (G_VALUE_HOLDS_OBJECT (value))
    {
      g_autofree char *text = g_strdup_printf ("#%06x", (guint)number);
      g_value_take_object (value, gegl_color_new (text));
    }
  else if (G_VALUE_HOLDS_DOUBLE (value))
    g_value_set_double (value, number);
  else if (G_VALUE_HOLDS_ENUM (value))
    g_value_set_enum (value, (int)number);
  else if (G_VALUE_HOLDS_INT (value))
    g_value_set_int (value, (int)number);
  else
    g_value_set_boolean (value, number != 0);
}

AnnealStep *
anneal_properties_to_step (const AnnealFilter *filter, const double *values)
{
  AnnealStep *step = anneal_step_new (filter);
  for (int capped = FALSE; capped <= TRUE; capped++)
    for (const AnnealParameter *parameter = filter->parameters;
         parameter->name; parameter++)
      {
        const double given = values[parameter - filter->parameters];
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
