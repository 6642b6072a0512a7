#include "ui/gtk/control.h"

#include "core/base/i18n.h"
#include "ui/gtk/number.h"
#include "ui/model/conditions.h"
#include "ui/model/slider.h"

#define SHORT_SLIDER_WIDTH 140
#define SWATCH_WIDTH 36

struct AnnealControl
{
  const AnnealParameter *parameter;
  AnnealStep *step;
  AnnealControlHost host;

  /* Each has those that its type needs.  FIELD is the list of a choice, the
     tick of a boolean, or the Pick button of a colour. */
  AnnealNumber *number;
  GtkWidget *label, *field, *automatic, *swatch, *condition;

  const char *held;
  gboolean refreshing;
};

static double
value_of (const AnnealControl *control)
{
  return anneal_parameter_get (control->parameter, control->step->settings);
}

static void
set_value (const AnnealControl *control, double value)
{
  if (control->refreshing || value == value_of (control))
    return;
  anneal_parameter_set (control->parameter, control->step->settings, value,
                        NULL);
  control->host.changed (control->host.data);
}

static void
on_number (gpointer data)
{
  const AnnealControl *control = data;
  set_value (control, control->number->value);
}

static void
on_automatic (AnnealControl *control)
{
  const gboolean automatic = anneal_is_ticked (control->automatic);
  if (control->refreshing)
    return;
  if (!control->number)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (control->field),
                                  !automatic);
  if (automatic || control->number)
    set_value (control, automatic ? 0 : control->number->value);
}

static void
on_field (AnnealControl *control)
{
  set_value (control,
             GTK_IS_COMBO_BOX (control->field)
                 ? gtk_combo_box_get_active (GTK_COMBO_BOX (control->field))
                 : anneal_is_ticked (control->field));
}

static void
on_pick (AnnealControl *control)
{
  anneal_control_refresh (control, NULL);
}

static void
add_automatic (AnnealControl *control, GtkWidget *line)
{
  if (!(control->parameter->flags & ANNEAL_AUTO))
    return;
  control->automatic = anneal_pack (
      line, gtk_check_button_new_with_label (_ ("Auto")), FALSE);
  gimp_help_set_help_data (
      control->automatic,
      control->number ? _ ("Choose the value from the whole picture. "
                           "Moving the slider turns this off.")
                      : _ ("Choose the value from the whole picture."),
      NULL);
  g_signal_connect_swapped (control->automatic, "toggled",
                            G_CALLBACK (on_automatic), control);
}

static void
add_number (AnnealControl *control, GtkWidget *box, GtkWidget *line)
{
  control->number = anneal_number_new (control->parameter, on_number, control);
  GtkWidget *slider = control->number->slider;
  gtk_widget_set_size_request (slider, SHORT_SLIDER_WIDTH, -1);
  if (control->host.labels)
    anneal_pack (line, slider, TRUE);
  else
    anneal_pack (box, slider, FALSE);
  add_automatic (control, line);
  anneal_pack (line, control->number->field, FALSE);
}

static void
add_choice (AnnealControl *control, GtkWidget *line)
{
  control->field = anneal_pack (line, gtk_combo_box_text_new (),
                                control->host.labels != NULL);
  for (const AnnealChoice *choice = control->parameter->choices; choice->name;
       choice++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (control->field),
                                    _ (choice->label));
  g_signal_connect_swapped (control->field, "changed", G_CALLBACK (on_field),
                            control);
}

static void
draw_swatch (GtkWidget *widget G_GNUC_UNUSED, cairo_t *cr, gpointer control)
{
  const int colour = (int)value_of (control);
  cairo_set_source_rgba (cr, (colour >> 16) / ANNEAL_LEVELS,
                         (colour >> 8 & 0xff) / ANNEAL_LEVELS,
                         (colour & 0xff) / ANNEAL_LEVELS, colour ? 1 : 0.1);
  cairo_paint (cr);
}

static void
add_colour (AnnealControl *control, GtkWidget *line)
{
  control->swatch
      = anneal_pack (line, anneal_drawing_new ("swatch", draw_swatch, control),
                     control->host.labels != NULL);
  gtk_widget_set_size_request (control->swatch, SWATCH_WIDTH, -1);
  add_automatic (control, line);
  control->field = anneal_pack (
      line, gtk_toggle_button_new_with_label (_ ("Pick in the preview")),
      FALSE);
  g_signal_connect_swapped (control->field, "toggled", G_CALLBACK (on_pick),
                            control);
}

static void
add_widgets (AnnealControl *control, GtkWidget *box)
{
  const AnnealParameter *parameter = control->parameter;
  GtkWidget *line = anneal_pack (box, anneal_row_new (ANNEAL_SPACING), FALSE);
  g_autofree char *caption = anneal_parameter_caption (parameter);
  if (parameter->type == ANNEAL_BOOLEAN)
    {
      control->field = anneal_pack (
          line, gtk_check_button_new_with_label (caption), TRUE);
      g_signal_connect_swapped (control->field, "toggled",
                                G_CALLBACK (on_field), control);
      return;
    }
  control->label = anneal_pack (
      line,
      g_object_new (GTK_TYPE_LABEL, "label", caption, "xalign", 0.0, NULL),
      !control->host.labels);
  if (control->host.labels)
    gtk_size_group_add_widget (control->host.labels, control->label);
  if (parameter->type == ANNEAL_CHOICE)
    add_choice (control, line);
  else if (parameter->type == ANNEAL_COLOUR)
    add_colour (control, line);
  else
    add_number (control, box, line);
  gtk_label_set_mnemonic_widget (GTK_LABEL (control->label),
                                 control->number ? control->number->field
                                                 : control->field);
}

AnnealControl *
anneal_control_new (GtkWidget *box, const AnnealParameter *parameter,
                    AnnealStep *step, const AnnealControlHost *host)
{
  AnnealControl *control = g_new (AnnealControl, 1);
  *control
      = (AnnealControl){ .parameter = parameter, .step = step, .host = *host };
  GtkWidget *own = anneal_pack (box, anneal_column_new (0), FALSE);
  g_object_set_data_full (G_OBJECT (own), "control", control, g_free);
  add_widgets (control, own);
  if (control->field)
    {
      gtk_widget_set_name (control->field, parameter->name);
      gimp_help_set_help_data (control->field, _ (parameter->tooltip), NULL);
    }
  g_autofree char *name = g_strconcat (parameter->name, " condition", NULL);
  control->condition = anneal_pack (own, anneal_paragraph_new (), FALSE);
  gtk_widget_set_name (control->condition, name);
  gimp_label_set_attributes (GTK_LABEL (control->condition), PANGO_ATTR_STYLE,
                             PANGO_STYLE_ITALIC, PANGO_ATTR_SCALE,
                             PANGO_SCALE_SMALL, -1);
  return control;
}

static void
show_value (const AnnealControl *control, const AnnealStep *resolved)
{
  const AnnealParameter *parameter = control->parameter;
  double value = value_of (control);
  const gboolean automatic = control->automatic && value == 0;
  if (control->automatic)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (control->automatic),
                                  automatic
                                      && !anneal_control_is_picking (control));
  if (automatic && resolved)
    value = parameter->measured
                ? parameter->measured (resolved->settings)
                : anneal_parameter_get (parameter, resolved->settings);
  if (control->swatch)
    gtk_widget_queue_draw (control->swatch);
  else if (!control->number)
    g_object_set (control->field, "active", (int)value, NULL);
  else if (!automatic || resolved)
    anneal_number_show (control->number,
                        anneal_slider_tidy (parameter, value));
}

/* The condition takes the place of a slider that has a line of its own. */
static void
show_availability (const AnnealControl *control)
{
  g_autofree char *condition
      = anneal_explain_condition (control->step, control->parameter);
  const AnnealNumber *number = control->number;
  GtkWidget *const widgets[]
      = { control->label, control->field, control->automatic,
          number ? number->field : NULL, number ? number->slider : NULL };
  for (gsize i = 0; i < G_N_ELEMENTS (widgets); i++)
    if (widgets[i])
      anneal_set_disabled (widgets[i],
                           control->held ? control->held : condition);
  if (condition)
    gtk_label_set_text (GTK_LABEL (control->condition), condition);
  anneal_set_shown (control->condition, condition != NULL);
  if (number && !control->host.labels)
    anneal_set_shown (number->slider, !condition);
}

void
anneal_control_refresh (AnnealControl *control, const AnnealStep *resolved)
{
  const AnnealParameter *parameter = control->parameter;
  gpointer settings = control->step->settings;
  if (parameter->ceiling && value_of (control) > parameter->ceiling (settings))
    anneal_parameter_set (
        parameter, settings,
        anneal_slider_below (parameter, parameter->ceiling (settings)), NULL);
  control->refreshing = TRUE;
  show_value (control, resolved);
  show_availability (control);
  control->refreshing = FALSE;
}

void
anneal_control_hold (AnnealControl *control, const char *remedy)
{
  control->held = remedy;
  show_availability (control);
}

gboolean
anneal_control_is_picking (const AnnealControl *control)
{
  return control->swatch && anneal_is_ticked (control->field)
         && gtk_widget_is_sensitive (control->field);
}

void
anneal_control_take_colour (AnnealControl *control, int colour)
{
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (control->field), FALSE);
  set_value (control, colour);
}
