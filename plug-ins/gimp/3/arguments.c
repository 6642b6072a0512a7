#include "plug-ins/gimp/3/arguments.h"

#include "core/base/i18n.h"

#include <math.h>
#include <string.h>

/* The dialogs remember their own values.  GIMP's copy would only come back in
   place of what a later call gives. */
#define FLAGS (G_PARAM_READWRITE | GIMP_PARAM_DONT_SERIALIZE)

static GimpChoice *
new_choice (const AnnealParameter *parameter)
{
  GimpChoice *choice = gimp_choice_new ();
  for (int i = 0; parameter->choices[i].name; i++)
    gimp_choice_add (choice, parameter->choices[i].name, i,
                     _ (parameter->choices[i].label), NULL);
  return choice;
}

static void
add_parameter (GimpProcedure *procedure, const AnnealParameter *parameter,
               const char *description)
{
  const char *name = parameter->name, *label = _ (parameter->label);
  const double initial = parameter->initial,
               maximum = parameter->range.maximum,
               minimum = parameter->flags & ANNEAL_AUTO
                             ? fmin (parameter->range.minimum, 0)
                             : parameter->range.minimum;
  g_autofree char *colour = g_strdup_printf ("#%06x", (guint)(int)initial);
  switch (parameter->type)
    {
    case ANNEAL_REAL:
      gimp_procedure_add_double_argument (procedure, name, label, description,
                                          minimum, maximum, initial, FLAGS);
      break;
    case ANNEAL_INTEGER:
      gimp_procedure_add_int_argument (procedure, name, label, description,
                                       (int)minimum, (int)maximum,
                                       (int)initial, FLAGS);
      break;
    case ANNEAL_CHOICE:
      gimp_procedure_add_choice_argument (
          procedure, name, label, description, new_choice (parameter),
          parameter->choices[(int)initial].name, FLAGS);
      break;
    case ANNEAL_BOOLEAN:
      gimp_procedure_add_boolean_argument (procedure, name, label, description,
                                           initial != 0, FLAGS);
      break;
    case ANNEAL_COLOUR:
      /* While GIMP only asks for the procedures, nothing else has done so. */
      babl_init ();
      gimp_procedure_add_color_from_string_argument (
          procedure, name, label, description, FALSE, colour, FLAGS);
      break;
    }
}

void
anneal_argument_add (GimpProcedure *procedure, const AnnealArgument *argument)
{
  const char *name = argument->name;
  g_autofree char *description = anneal_argument_describe (argument, FALSE);
  if (argument->type == ANNEAL_PARAMETER_ARGUMENT)
    add_parameter (procedure, argument->parameter, description);
  else if (argument->type == ANNEAL_DRAWABLE_ARGUMENT)
    gimp_procedure_add_drawable_argument (procedure, name, name, description,
                                          FALSE, FLAGS);
  else
    gimp_procedure_add_string_argument (procedure, name, name, description, "",
                                        FLAGS);
}

/* GIMP 3's colours know their space, and a parameter is in the picture's own
   perceptual levels. */
static int
pack_colour (GeglColor *colour, GimpDrawable *drawable)
{
  const Babl *format = drawable && gimp_drawable_is_rgb (drawable)
                           ? gimp_drawable_get_format (drawable)
                           : NULL;
  const gboolean has_own_curve
      = format && strchr (babl_format_get_encoding (format), '\'');
  double parts[3] = { 0 };
  if (colour)
    gegl_color_get_pixel (
        colour,
        babl_format_with_space (
            has_own_curve ? "R'G'B' double" : "R~G~B~ double", format),
        parts);
  return anneal_colour_pack (parts[0], parts[1], parts[2]);
}

AnnealValue
anneal_argument_read (GimpProcedureConfig *config,
                      const AnnealArgument *argument, GimpDrawable *drawable,
                      GPtrArray *texts)
{
  g_auto (GValue) value = G_VALUE_INIT;
  g_object_get_property (G_OBJECT (config), argument->name, &value);
  if (argument->type == ANNEAL_DRAWABLE_ARGUMENT)
    return (AnnealValue){ .drawable = g_value_get_object (&value) };
  if (argument->type == ANNEAL_TEXT_ARGUMENT)
    {
      g_ptr_array_add (texts, g_value_dup_string (&value));
      return (AnnealValue){ .text = texts->pdata[texts->len - 1] };
    }
  const AnnealType type = argument->parameter->type;
  return (AnnealValue){
    .number
    = type == ANNEAL_REAL      ? g_value_get_double (&value)
      : type == ANNEAL_INTEGER ? g_value_get_int (&value)
      : type == ANNEAL_BOOLEAN ? g_value_get_boolean (&value)
      : type == ANNEAL_COLOUR
          ? pack_colour (g_value_get_object (&value), drawable)
          : gimp_procedure_config_get_choice_id (config, argument->name)
  };
}
