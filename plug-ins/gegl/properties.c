#include "plug-ins/gegl/properties.h"

#include "core/base/i18n.h"

#include <math.h>

static GType
register_choices (GTypeModule *module, const AnnealFilter *filter,
                  const AnnealParameter *row)
{
  const int count = (int)anneal_parameter_range (row).maximum + 1;
  GEnumValue *values = g_new0 (GEnumValue, count + 1);
  for (int i = 0; i < count; i++)
    values[i]
        = (GEnumValue){ i, _ (row->choices[i].label), row->choices[i].name };
  g_autofree char *name
      = g_strdup_printf ("Anneal-%s-%s", filter->name, row->name);
  return g_type_module_register_enum (module, name, values);
}

static GParamSpec *
new_number (const AnnealParameter *row, const char *caption,
            const char *tooltip, GParamFlags flags)
{
  const AnnealRange slider
      = row->slider.maximum > 0 ? row->slider : row->range;
  const gboolean automatic = (row->flags & ANNEAL_AUTO) != 0;
  const double least = automatic ? 0 : row->range.minimum,
               left = automatic ? 0 : slider.minimum;
  const double gamma = row->flags & ANNEAL_LOGARITHMIC ? 3 : 1;
  if (row->type == ANNEAL_INTEGER)
    return gegl_param_spec_int (row->name, caption, tooltip, (int)least,
                                (int)row->range.maximum, (int)row->initial,
                                (int)left, (int)slider.maximum, gamma, flags);
  GParamSpec *spec = gegl_param_spec_double (
      row->name, caption, tooltip, least, row->range.maximum, row->initial,
      left, slider.maximum, gamma, flags);
  const double step = pow (10, floor (log10 (slider.maximum / 50)));
  gegl_param_spec_double_set_steps (GEGL_PARAM_SPEC_DOUBLE (spec), step,
                                    10 * step);
  gegl_param_spec_double_set_digits (GEGL_PARAM_SPEC_DOUBLE (spec), 3);
  return spec;
}

GParamSpec *
anneal_property_new (GTypeModule *module, const AnnealFilter *filter,
                     const AnnealParameter *row)
{
  const GParamFlags flags
      = G_PARAM_READWRITE | G_PARAM_CONSTRUCT | GEGL_PARAM_PAD_INPUT;
  g_autofree char *caption = anneal_parameter_caption (row);
  g_autofree char *tooltip = g_strjoin (
      " ", _ (row->tooltip),
      row->flags & ANNEAL_AUTO ? _ ("0 chooses the value from the picture.")
                               : NULL,
      NULL);
  if (row->flags & ANNEAL_SELECTS)
    return NULL;
  if (row->type == ANNEAL_BOOLEAN)
    return g_param_spec_boolean (row->name, caption, tooltip,
                                 row->initial != 0, flags);
  if (row->type == ANNEAL_CHOICE)
    return g_param_spec_enum (row->name, caption, tooltip,
                              register_choices (module, filter, row),
                              (int)row->initial, flags);
  return new_number (row, caption, tooltip, flags);
}

AnnealStep *
anneal_properties_to_step (const AnnealFilter *filter, const double *values)
{
  AnnealStep *step = anneal_step_new (filter);
  for (int capped = FALSE; capped <= TRUE; capped++)
    for (const AnnealParameter *row = filter->parameters; row->name; row++)
      {
        const double given = values[row - filter->parameters];
        const double value = capped && row->ceiling
                                 ? fmin (given, row->ceiling (step->settings))
                                 : given;
        anneal_parameter_set (
            row, step->settings,
            given == 0 ? 0 : fmax (value, row->range.minimum), NULL);
        if (value < given)
          g_message ("anneal:%s: %s=%g: %s", filter->name, row->name, value,
                     _ (row->ceiling_reason));
      }
  return step;
}
