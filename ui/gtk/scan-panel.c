/* The panel of Restore a Scan. */
#include "ui/gtk/panel.h"

#include "core/base/i18n.h"
#include "ui/model/scan-form.h"

#include <string.h>

#define INDENT 22

typedef struct
{
  AnnealStep *step; /* It keeps its settings while it is switched off. */
  AnnealControl *controls[ANNEAL_SCAN_CONTROLS];
  GtkWidget *toggle, *finding;
  gboolean found_nothing;
} Section;

typedef struct
{
  AnnealPanel panel;
  Section sections[ANNEAL_SCAN_STEPS];
  gboolean setting;
} ScanPanel;

static void
show_availability (const Section *section)
{
  for (int i = 0; i < ANNEAL_SCAN_CONTROLS && section->controls[i]; i++)
    anneal_control_hold (
        section->controls[i],
        !anneal_is_ticked (section->toggle)
            ? _ ("To use it, tick the step above it.")
        : i == 0 && section->found_nothing
            ? _ ("This step found nothing to do. To use it all the same, open "
                 "its own dialog from the Anneal menu.")
            : NULL);
}

static void
on_changed (gpointer data)
{
  ScanPanel *self = data;
  if (self->setting)
    return;
  Section *const end = self->sections + ANNEAL_SCAN_STEPS;
  AnnealRecipe chosen = { 0 };
  for (const Section *section = self->sections; section < end; section++)
    if (anneal_is_ticked (section->toggle))
      chosen.steps[chosen.length++] = section->step;
  for (const Section *section = self->sections; section < end; section++)
    {
      const gboolean on = anneal_is_ticked (section->toggle);
      for (int i = 0; i < ANNEAL_SCAN_CONTROLS && section->controls[i]; i++)
        anneal_control_refresh (section->controls[i], NULL);
      show_availability (section);
      anneal_set_disabled (
          section->toggle,
          on && chosen.length == 1
              ? _ ("To switch this step off, tick another one first.")
              : NULL);
      if (!on)
        gtk_label_set_text (GTK_LABEL (section->finding), "");
    }
  anneal_recipe_free (self->panel.recipe);
  self->panel.recipe = anneal_recipe_copy (&chosen);
  self->panel.changed (self->panel.data);
}

static void
set_recipe (AnnealPanel *panel, const AnnealRecipe *recipe)
{
  ScanPanel *self = (ScanPanel *)panel;
  self->setting = TRUE;
  for (int i = 0, next = 0; i < ANNEAL_SCAN_STEPS; i++)
    {
      const gboolean on = next < recipe->length
                          && anneal_scan_index (recipe->steps[next]) == i;
      AnnealStep *step = self->sections[i].step;
      g_autoptr (AnnealStep) given
          = on ? anneal_step_copy (recipe->steps[next++])
               : anneal_step_new (step->filter);
      memcpy (step->settings, given->settings, step->filter->settings_size);
      gtk_toggle_button_set_active (
          GTK_TOGGLE_BUTTON (self->sections[i].toggle), on);
    }
  self->setting = FALSE;
  on_changed (self);
}

static void
show_resolved (AnnealPanel *panel, const AnnealRecipe *resolved)
{
  for (int i = 0; i < resolved->length; i++)
    {
      const AnnealStep *step = resolved->steps[i];
      Section *section
          = &((ScanPanel *)panel)->sections[anneal_scan_index (step)];
      g_autofree char *text = step->filter->describe (step->settings);
      gtk_label_set_text (GTK_LABEL (section->finding), text);
      section->found_nothing = anneal_scan_slider_is_idle (step);
      show_availability (section);
    }
}

static void
free_panel (gpointer data)
{
  ScanPanel *self = data;
  for (int i = 0; i < ANNEAL_SCAN_STEPS; i++)
    anneal_step_free (self->sections[i].step);
  anneal_recipe_free (self->panel.recipe);
  g_free (self);
}

static void
add_section (ScanPanel *self, int index, GtkSizeGroup *labels)
{
  const AnnealScanStep *described = &anneal_scan_steps[index];
  const AnnealFilter *filter = anneal_filter_find (described->filter, NULL);
  Section *section = &self->sections[index];
  GtkWidget *box
      = anneal_pack (self->panel.widget, anneal_column_new (0), FALSE);
  section->step = anneal_step_new (filter);
  section->toggle = anneal_pack (
      box, gtk_check_button_new_with_label (_ (described->label)), FALSE);
  gtk_widget_set_name (section->toggle, filter->name);
  gimp_label_set_attributes (
      GTK_LABEL (gtk_bin_get_child (GTK_BIN (section->toggle))),
      PANGO_ATTR_WEIGHT, PANGO_WEIGHT_BOLD, -1);
  gimp_help_set_help_data (section->toggle, _ (filter->help), NULL);
  g_signal_connect_swapped (section->toggle, "toggled",
                            G_CALLBACK (on_changed), self);

  GtkWidget *indented = anneal_pack (box, anneal_row_new (INDENT), FALSE);
  anneal_pack (indented, anneal_row_new (0), FALSE);
  GtkWidget *body = anneal_pack (indented, anneal_column_new (1), TRUE);
  for (int i = 0; i < ANNEAL_SCAN_CONTROLS && described->parameters[i]; i++)
    {
      const AnnealParameter *parameter = anneal_filter_find_parameter (
          filter, described->parameters[i], NULL);
      section->controls[i] = anneal_control_new (
          body, parameter, section->step,
          &(AnnealControlHost){ labels, on_changed, self });
      if (parameter->type == ANNEAL_COLOUR)
        self->panel.colour = section->controls[i];
    }
  section->finding = anneal_pack (body, anneal_paragraph_new (), FALSE);
  gimp_label_set_attributes (GTK_LABEL (section->finding), PANGO_ATTR_SCALE,
                             PANGO_SCALE_SMALL, -1);
}

AnnealPanel *
anneal_scan_panel_new (void)
{
  ScanPanel *self = g_new0 (ScanPanel, 1);
  self->panel = (AnnealPanel){ .widget = anneal_column_new (ANNEAL_SPACING),
                               .set_recipe = set_recipe,
                               .show_resolved = show_resolved };
  g_object_set_data_full (G_OBJECT (self->panel.widget), "panel", self,
                          free_panel);
  GtkSizeGroup *labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  for (int place = 0; place < ANNEAL_SCAN_STEPS; place++)
    for (int i = 0; i < ANNEAL_SCAN_STEPS; i++)
      if (anneal_scan_steps[i].place == place)
        add_section (self, i, labels);
  g_object_unref (labels);
  return &self->panel;
}
