#include "ui/gtk/number.h"

#include "core/base/i18n.h"
#include "ui/model/slider.h"

#define FIELD_CHARACTERS 6
#define STEPS_IN_A_PAGE 10

static GtkAdjustment *
field_adjustment (const AnnealNumber *self)
{
  return gtk_spin_button_get_adjustment (GTK_SPIN_BUTTON (self->field));
}

static void
show_in_field (AnnealNumber *self)
{
  const double step = anneal_slider_step (self->parameter, self->value);
  self->showing = TRUE;
  gtk_spin_button_set_increments (GTK_SPIN_BUTTON (self->field), step,
                                  STEPS_IN_A_PAGE * step);
  gtk_adjustment_set_value (field_adjustment (self), self->value);
  self->showing = FALSE;
}

static void
show_on_slider (AnnealNumber *self)
{
  self->showing = TRUE;
  gtk_range_set_value (GTK_RANGE (self->slider),
                       anneal_slider_position (self->parameter, self->value));
  self->showing = FALSE;
}

void
anneal_number_show (AnnealNumber *number, double value)
{
  /* Showing it again would wipe what is being typed, and pull the slider from
     under the pointer. */
  if (value == number->value)
    return;
  number->value = value;
  show_in_field (number);
  show_on_slider (number);
}

static void
take (AnnealNumber *self, double value)
{
  if (self->showing || value == self->value)
    return;
  anneal_number_show (self, value);
  self->changed (self->data);
}

static void
on_field (AnnealNumber *self)
{
  const double value = gtk_adjustment_get_value (field_adjustment (self));
  if (value != self->value)
    take (self, anneal_slider_tidy (self->parameter, value));
}

static int
on_input (GtkEntry *field, double *value, const AnnealNumber *self)
{
  *value = anneal_slider_read (self->parameter, gtk_entry_get_text (field),
                               self->value);
  return TRUE;
}

static gboolean
on_output (GtkEntry *field, const AnnealNumber *self)
{
  g_autofree char *text = anneal_slider_text (
      self->parameter, gtk_adjustment_get_value (field_adjustment (self)));
  if (!g_str_equal (text, gtk_entry_get_text (field)))
    gtk_entry_set_text (field, text);
  return TRUE;
}

/* The slider only ever rests on round values, and its keys are the field's
   arrows. */
static gboolean
on_slide (GtkRange *slider G_GNUC_UNUSED, GtkScrollType how, double position,
          AnnealNumber *self)
{
  const int clicks
      = (how == GTK_SCROLL_STEP_FORWARD || how == GTK_SCROLL_STEP_RIGHT
         || how == GTK_SCROLL_STEP_DOWN)
        - (how == GTK_SCROLL_STEP_BACKWARD || how == GTK_SCROLL_STEP_LEFT
           || how == GTK_SCROLL_STEP_UP);
  take (self, clicks
                  ? anneal_slider_nudge (self->parameter, self->value, clicks)
                  : anneal_slider_value (self->parameter, position));
  return TRUE;
}

static gboolean
on_wheel (GtkWidget *slider G_GNUC_UNUSED, const GdkEventScroll *event,
          AnnealNumber *self)
{
  const int notches = anneal_wheel_notches (event, &self->wheel);
  if (notches)
    take (self, anneal_slider_nudge (self->parameter, self->value, notches));
  return TRUE;
}

AnnealNumber *
anneal_number_new (const AnnealParameter *parameter,
                   void (*changed) (gpointer data), gpointer data)
{
  const AnnealRange range = parameter->range,
                    ends = anneal_parameter_slider (parameter);
  const double page = parameter->type == ANNEAL_INTEGER
                          ? MAX (0.1, 1 / (ends.maximum - ends.minimum))
                          : 0.1;
  AnnealNumber *self = g_new (AnnealNumber, 1);
  *self = (AnnealNumber){
    .slider = gtk_scale_new (
        GTK_ORIENTATION_HORIZONTAL,
        GTK_ADJUSTMENT (gtk_adjustment_new (0, 0, 1, page / 10, page, 0))),
    .field = gtk_spin_button_new (
        GTK_ADJUSTMENT (gtk_adjustment_new (range.minimum, range.minimum,
                                            range.maximum, 1, 1, 0)),
        0, 0),
    .parameter = parameter,
    .value = ends.minimum,
    .changed = changed,
    .data = data
  };
  g_object_set_data_full (G_OBJECT (self->field), "number", self, g_free);
  g_autofree char *name = g_strconcat (parameter->name, " slider", NULL),
                  *least = anneal_slider_text (parameter, ends.minimum);
  g_object_set (self->slider, "name", name, "draw-value", FALSE, NULL);
  g_object_set (self->field, "name", parameter->name, "width-chars",
                (int)MAX (FIELD_CHARACTERS, g_utf8_strlen (least, -1)), NULL);
  gimp_help_set_help_data (self->slider, _ (parameter->tooltip), NULL);
  gimp_help_set_help_data (self->field, _ (parameter->tooltip), NULL);
  g_object_connect (self->slider, "signal::change-value", on_slide, self,
                    "signal::scroll-event", on_wheel, self, NULL);
  g_object_connect (self->field, "signal::input", on_input, self,
                    "signal::output", on_output, self,
                    "swapped-signal::value-changed", on_field, self, NULL);
  show_in_field (self);
  return self;
}
