#include "ui/row.h"

#include "core/base/i18n.h"
#include "ui/widgets.h"

#include <math.h>

#define COLUMNS 4
#define SLIDER_WIDTH 110
#define FIELD_CHARACTERS 6

struct AnnealRow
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
shown_number (const AnnealRow *row)
{
  const double scale = pow (10, count_digits (row->parameter));
  const double value
      = round (gtk_adjustment_get_value (GTK_ADJUSTMENT (row->adjustment))
               * scale)
        / scale;
  return CLAMP (value, row->parameter->range.minimum,
                row->parameter->range.maximum);
}

static void
set_value (const AnnealRow *row, double value)
{
  if (row->refreshing
      || value == anneal_parameter_get (row->parameter, row->step->settings))
    return;
  anneal_parameter_set (row->parameter, row->step->settings, value, NULL);
  row->changed (row->data);
}

static void
on_number (AnnealRow *row)
{
  set_value (row, shown_number (row));
}

static void
on_automatic (AnnealRow *row)
{
  set_value (row,
             gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (row->automatic))
                 ? 0
                 : shown_number (row));
}

static void
on_control (AnnealRow *row)
{
  set_value (row, GTK_IS_COMBO_BOX (row->control)
                      ? gtk_combo_box_get_active (GTK_COMBO_BOX (row->control))
                      : gtk_toggle_button_get_active (
                          GTK_TOGGLE_BUTTON (row->control)));
}

static void
attach (GtkTable *table, GtkWidget *widget, int left, int right, int top)
{
  gtk_table_attach (table, widget, left, right, top, top + 1, GTK_FILL,
                    GTK_FILL, 0, 0);
}

static void
add_number (AnnealRow *row, GtkTable *table, int top, const char *caption)
{
  const AnnealParameter *parameter = row->parameter;
  const AnnealRange range = parameter->range, slider = slider_of (parameter);
  const int digits = count_digits (parameter);
  const double nudge
      = fmax (pow (10, floor (log10 ((slider.maximum - slider.minimum) / 50))),
              pow (10, -digits));
  row->adjustment = gimp_scale_entry_new (
      table, 0, top, caption, SLIDER_WIDTH, MAX (FIELD_CHARACTERS, digits + 2),
      slider.minimum, slider.minimum, slider.maximum, nudge, 10 * nudge,
      digits, FALSE, range.minimum, range.maximum, _ (parameter->tooltip),
      NULL);
  if (parameter->flags & ANNEAL_LOGARITHMIC)
    gimp_scale_entry_set_logarithmic (row->adjustment, TRUE);
  row->label = GIMP_SCALE_ENTRY_LABEL (row->adjustment);
  gtk_widget_set_name (GIMP_SCALE_ENTRY_SPINBUTTON (row->adjustment),
                       parameter->name);
  g_signal_connect_swapped (row->adjustment, "value-changed",
                            G_CALLBACK (on_number), row);
  if (parameter->flags & ANNEAL_AUTO)
    {
      row->automatic = gtk_check_button_new_with_label (_ ("Auto"));
      gimp_help_set_help_data (row->automatic,
                               _ ("Choose the value from the whole picture. "
                                  "Moving the slider turns this off."),
                               NULL);
      attach (table, row->automatic, 3, COLUMNS, top);
      g_signal_connect_swapped (row->automatic, "toggled",
                                G_CALLBACK (on_automatic), row);
    }
}

static void
add_choice (AnnealRow *row, GtkTable *table, int top, const char *caption)
{
  row->control = gtk_combo_box_text_new ();
  for (const AnnealChoice *choice = row->parameter->choices; choice->name;
       choice++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (row->control),
                                    _ (choice->label));
  row->label = g_object_new (GTK_TYPE_LABEL, "label", caption, "xalign", 0.0,
                             "mnemonic-widget", row->control, NULL);
  attach (table, row->label, 0, 1, top);
  attach (table, row->control, 1, 3, top);
  g_signal_connect_swapped (row->control, "changed", G_CALLBACK (on_control),
                            row);
}

GtkWidget *
anneal_row_table_new (void)
{
  return g_object_new (GTK_TYPE_TABLE, "n-columns", COLUMNS, "row-spacing",
                       ANNEAL_SPACING, "column-spacing", ANNEAL_SPACING, NULL);
}

AnnealRow *
anneal_row_new (GtkTable *table, const AnnealParameter *parameter,
                AnnealStep *step, GtkSizeGroup *labels,
                void (*changed) (gpointer data), gpointer data)
{
  AnnealRow *row = g_new (AnnealRow, 1);
  *row = (AnnealRow){
    .parameter = parameter, .step = step, .changed = changed, .data = data
  };
  g_object_set_data_full (G_OBJECT (table), parameter->name, row, g_free);
  const int top
      = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (table), "rows used"));
  g_object_set_data (G_OBJECT (table), "rows used", GINT_TO_POINTER (top + 1));

  g_autofree char *caption = anneal_parameter_caption (parameter);
  if (parameter->type == ANNEAL_CHOICE)
    add_choice (row, table, top, caption);
  else if (parameter->type == ANNEAL_BOOLEAN)
    {
      row->control = gtk_check_button_new_with_label (caption);
      attach (table, row->control, 0, COLUMNS, top);
      g_signal_connect_swapped (row->control, "toggled",
                                G_CALLBACK (on_control), row);
    }
  else
    add_number (row, table, top, caption);
  if (row->control)
    {
      gtk_widget_set_name (row->control, parameter->name);
      gimp_help_set_help_data (row->control, _ (parameter->tooltip), NULL);
    }
  if (row->label)
    gtk_size_group_add_widget (labels, row->label);
  return row;
}

static void
show_number (const AnnealRow *row, double value, const AnnealStep *resolved)
{
  const gboolean automatic = row->automatic && value == 0;
  if (row->automatic)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (row->automatic),
                                  automatic);
  if (automatic && resolved)
    value = row->parameter->measured
                ? row->parameter->measured (resolved->settings)
                : anneal_parameter_get (row->parameter, resolved->settings);
  /* Setting an equal value would wipe what is being typed, and pull a slider
     from under the pointer. */
  if ((!automatic || resolved) && value != shown_number (row))
    gtk_adjustment_set_value (GTK_ADJUSTMENT (row->adjustment), value);
}

void
anneal_row_refresh (AnnealRow *row, const AnnealStep *resolved)
{
  const AnnealParameter *parameter = row->parameter;
  gpointer settings = row->step->settings;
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
  row->refreshing = TRUE;
  if (row->adjustment)
    {
      show_number (row, value, resolved);
      gimp_scale_entry_set_sensitive (row->adjustment, applies);
    }
  else
    g_object_set (row->control, "active", (int)value, NULL);
  GtkWidget *const others[] = { row->control, row->label, row->automatic };
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    if (others[i])
      gtk_widget_set_sensitive (others[i], applies);
  row->refreshing = FALSE;
}
