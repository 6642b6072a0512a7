#include "ui/control.h"

#include "core/base/i18n.h"
#include "ui/widgets.h"

#include <math.h>

#define COLUMNS 4
#define SLIDER_WIDTH 110
#define FIELD_CHARACTERS 6

struct AnnealControl
{
  const AnnealParameter *parameter;
  AnnealStep *step;
  void (*changed) (gpointer data);
  gpointer data;

  GtkObject *adjustment; /* For a number; otherwise CONTROL. */
  GtkWidget *control, *label, *automatic;
  gboolean refreshing;
};

static AnnealRange
slider_of (const AnnealParameter *parameter)
{
  return parameter->slider.maximum > 0 ? parameter->slider : parameter->range;
}

static int
count_digits (const AnnealParameter *parameter)
{
  if (parameter->type == ANNEAL_INTEGER)
    return 0;
  /* A range may reach far below anything that is worth showing. */
  const double least
      = fmax (parameter->range.minimum, parameter->slider.minimum / 100);
  return least > 0 ? MAX ((int)ceil (-log10 (least) - 1e-9), 2)
         : slider_of (parameter).maximum < 0.5 ? 3
                                               : 2;
}

/* What the number field shows, without the slider's further digits. */
static double
shown_number (const AnnealControl *control)
{
  const double scale = pow (10, count_digits (control->parameter));
  const double value
      = round (gtk_adjustment_get_value (GTK_ADJUSTMENT (control->adjustment))
               * scale)
        / scale;
  return CLAMP (value, control->parameter->range.minimum,
                control->parameter->range.maximum);
}

static void
set_value (const AnnealControl *control, double value)
{
  if (control->refreshing
      || value
             == anneal_parameter_get (control->parameter,
                                      control->step->settings))
    return;
  anneal_parameter_set (control->parameter, control->step->settings, value,
                        NULL);
  control->changed (control->data);
}

static void
on_number (AnnealControl *control)
{
  set_value (control, shown_number (control));
}

static void
on_automatic (AnnealControl *control)
{
  set_value (control, gtk_toggle_button_get_active (
                          GTK_TOGGLE_BUTTON (control->automatic))
                          ? 0
                          : shown_number (control));
}

static void
on_control (AnnealControl *control)
{
  set_value (control,
             GTK_IS_COMBO_BOX (control->control)
                 ? gtk_combo_box_get_active (GTK_COMBO_BOX (control->control))
                 : gtk_toggle_button_get_active (
                     GTK_TOGGLE_BUTTON (control->control)));
}

static void
attach (GtkTable *table, GtkWidget *widget, int left, int right, int top)
{
  gtk_table_attach (table, widget, left, right, top, top + 1, GTK_FILL,
                    GTK_FILL, 0, 0);
}

static void
add_number (AnnealControl *control, GtkTable *table, int top,
            const char *caption)
{
  const AnnealParameter *parameter = control->parameter;
  const AnnealRange range = parameter->range, slider = slider_of (parameter);
  const int digits = count_digits (parameter);
  const double nudge
      = fmax (pow (10, floor (log10 ((slider.maximum - slider.minimum) / 50))),
              pow (10, -digits));
  control->adjustment = gimp_scale_entry_new (
      table, 0, top, caption, SLIDER_WIDTH, MAX (FIELD_CHARACTERS, digits + 2),
      slider.minimum, slider.minimum, slider.maximum, nudge, 10 * nudge,
      digits, FALSE, range.minimum, range.maximum, _ (parameter->tooltip),
      NULL);
  if (parameter->flags & ANNEAL_LOGARITHMIC)
    gimp_scale_entry_set_logarithmic (control->adjustment, TRUE);
  control->label = GIMP_SCALE_ENTRY_LABEL (control->adjustment);
  gtk_widget_set_name (GIMP_SCALE_ENTRY_SPINBUTTON (control->adjustment),
                       parameter->name);
  g_signal_connect_swapped (control->adjustment, "value-changed",
                            G_CALLBACK (on_number), control);
  if (parameter->flags & ANNEAL_AUTO)
    {
      control->automatic = gtk_check_button_new_with_label (_ ("Auto"));
      gimp_help_set_help_data (control->automatic,
                               _ ("Choose the value from the whole picture. "
                                  "Moving the slider turns this off."),
                               NULL);
      attach (table, control->automatic, 3, COLUMNS, top);
      g_signal_connect_swapped (control->automatic, "toggled",
                                G_CALLBACK (on_automatic), control);
    }
}

static void
add_choice (AnnealControl *control, GtkTable *table, int top,
            const char *caption)
{
  control->control = gtk_combo_box_text_new ();
  for (const AnnealChoice *choice = control->parameter->choices; choice->name;
       choice++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (control->control),
                                    _ (choice->label));
  control->label
      = g_object_new (GTK_TYPE_LABEL, "label", caption, "xalign", 0.0,
                      "mnemonic-widget", control->control, NULL);
  attach (table, control->label, 0, 1, top);
  attach (table, control->control, 1, 3, top);
  g_signal_connect_swapped (control->control, "changed",
                            G_CALLBACK (on_control), control);
}

GtkWidget *
anneal_control_table_new (void)
{
  return g_object_new (GTK_TYPE_TABLE, "n-columns", COLUMNS, "row-spacing",
                       ANNEAL_SPACING, "column-spacing", ANNEAL_SPACING, NULL);
}

AnnealControl *
anneal_control_new (GtkTable *table, const AnnealParameter *parameter,
                    AnnealStep *step, GtkSizeGroup *labels,
                    void (*changed) (gpointer data), gpointer data)
{
  AnnealControl *control = g_new (AnnealControl, 1);
  *control = (AnnealControl){
    .parameter = parameter, .step = step, .changed = changed, .data = data
  };
  g_object_set_data_full (G_OBJECT (table), parameter->name, control, g_free);
  const int top
      = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (table), "rows used"));
  g_object_set_data (G_OBJECT (table), "rows used", GINT_TO_POINTER (top + 1));

  g_autofree char *caption = anneal_parameter_caption (parameter);
  if (parameter->type == ANNEAL_CHOICE)
    add_choice (control, table, top, caption);
  else if (parameter->type == ANNEAL_BOOLEAN)
    {
      control->control = gtk_check_button_new_with_label (caption);
      attach (table, control->control, 0, COLUMNS, top);
      g_signal_connect_swapped (control->control, "toggled",
                                G_CALLBACK (on_control), control);
    }
  else
    add_number (control, table, top, caption);
  if (control->control)
    {
      gtk_widget_set_name (control->control, parameter->name);
      gimp_help_set_help_data (control->control, _ (parameter->tooltip), NULL);
    }
  if (control->label)
    gtk_size_group_add_widget (labels, control->label);
  return control;
}

static void
show_number (const AnnealControl *control, double value,
             const AnnealStep *resolved)
{
  const gboolean automatic = control->automatic && value == 0;
  if (control->automatic)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (control->automatic),
                                  automatic);
  if (automatic && resolved)
    value
        = control->parameter->measured
              ? control->parameter->measured (resolved->settings)
              : anneal_parameter_get (control->parameter, resolved->settings);
  /* Setting an equal value would wipe what is being typed, and pull a slider
     from under the pointer. */
  if ((!automatic || resolved) && value != shown_number (control))
    gtk_adjustment_set_value (GTK_ADJUSTMENT (control->adjustment), value);
}

void
anneal_control_refresh (AnnealControl *control, const AnnealStep *resolved)
{
  const AnnealParameter *parameter = control->parameter;
  gpointer settings = control->step->settings;
  if (parameter->ceiling
      && anneal_parameter_get (parameter, settings)
             > parameter->ceiling (settings))
    {
      const double scale = pow (10, count_digits (parameter)),
                   ceiling = parameter->ceiling (settings);
      const double units = floor (ceiling * scale);
      anneal_parameter_set (parameter, settings,
                            fmax ((units - (units / scale > ceiling)) / scale,
                                  parameter->range.minimum),
                            NULL);
    }

  const double value = anneal_parameter_get (parameter, settings);
  const gboolean applies = anneal_parameter_applies (parameter, settings);
  control->refreshing = TRUE;
  if (control->adjustment)
    {
      show_number (control, value, resolved);
      gimp_scale_entry_set_sensitive (control->adjustment, applies);
    }
  else
    g_object_set (control->control, "active", (int)value, NULL);
  GtkWidget *const others[]
      = { control->control, control->label, control->automatic };
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    if (others[i])
      gtk_widget_set_sensitive (others[i], applies);
  control->refreshing = FALSE;
}
