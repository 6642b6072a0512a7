/* The panel that is built from a filter's descriptor. */
#include "ui/gtk/panel.h"

#include "core/base/i18n.h"

#include <string.h>

typedef struct
{
  AnnealPanel panel;
  GPtrArray *controls;
  GtkWidget *finding;
} FilterPanel;

static void
refresh (const FilterPanel *self, const AnnealStep *resolved)
{
  for (guint i = 0; i < self->controls->len; i++)
    anneal_control_refresh (self->controls->pdata[i], resolved);
}

static void
on_changed (gpointer data)
{
  FilterPanel *self = data;
  refresh (self, NULL);
  self->panel.changed (self->panel.data);
}

static void
set_recipe (AnnealPanel *panel, const AnnealRecipe *recipe)
{
  const AnnealStep *step = recipe->steps[0];
  memcpy (panel->recipe->steps[0]->settings, step->settings,
          step->filter->settings_size);
  on_changed (panel);
}

static void
show_resolved (AnnealPanel *panel, const AnnealRecipe *resolved)
{
  const FilterPanel *self = (FilterPanel *)panel;
  const AnnealStep *step = resolved->steps[0];
  refresh (self, step);
  if (self->finding)
    {
      g_autofree char *text = step->filter->describe (step->settings);
      gtk_label_set_text (GTK_LABEL (self->finding), text);
    }
}

static void
free_panel (gpointer data)
{
  FilterPanel *self = data;
  anneal_recipe_free (self->panel.recipe);
  g_ptr_array_unref (self->controls);
  g_free (self);
}

/* NULL if there are no such parameters. */
static GtkWidget *
new_group (FilterPanel *self, gboolean advanced)
{
  AnnealStep *step = self->panel.recipe->steps[0];
  GtkWidget *box = NULL;
  for (const AnnealParameter *parameter = step->filter->parameters;
       parameter->name; parameter++)
    if (!(parameter->flags & ANNEAL_ADVANCED) == !advanced)
      {
        if (!box)
          box = anneal_column_new (ANNEAL_SPACING);
        AnnealControl *control = anneal_control_new (
            box, parameter, step,
            &(AnnealControlHost){ NULL, on_changed, self });
        g_ptr_array_add (self->controls, control);
        if (parameter->type == ANNEAL_COLOUR)
          self->panel.colour = control;
      }
  return box;
}

/* GTK 3 only clips what is folded away, and its mnemonics would still work. */
static void
follow_expander (GtkWidget *expander)
{
  gtk_widget_set_child_visible (
      gtk_bin_get_child (GTK_BIN (expander)),
      gtk_expander_get_expanded (GTK_EXPANDER (expander)));
}

AnnealPanel *
anneal_filter_panel_new (const AnnealFilter *filter)
{
  g_autoptr (AnnealStep) step = anneal_step_new (filter);
  FilterPanel *self = g_new0 (FilterPanel, 1);
  GtkWidget *box = anneal_column_new (2 * ANNEAL_SPACING);
  self->panel = (AnnealPanel){ .widget = box,
                               .recipe = anneal_recipe_new (step),
                               .set_recipe = set_recipe,
                               .show_resolved = show_resolved };
  self->controls = g_ptr_array_new ();
  g_object_set_data_full (G_OBJECT (box), "panel", self, free_panel);

  GtkWidget *basic = anneal_pack (box, new_group (self, FALSE), FALSE);
  if (filter->describe)
    {
      self->finding = anneal_pack (box, anneal_paragraph_new (), FALSE);
      gtk_widget_set_name (self->finding, "finding");
    }
  GtkWidget *advanced = new_group (self, TRUE);
  if (advanced)
    {
      GtkWidget *expander = anneal_pack (
          box, gtk_expander_new_with_mnemonic (_ ("_Advanced")), FALSE);
      gtk_container_add (GTK_CONTAINER (expander), advanced);
      g_signal_connect (expander, "notify::expanded",
                        G_CALLBACK (follow_expander), NULL);
      follow_expander (expander);
      /* Were the panel to widen on expanding, the preview would jump. */
      GtkSizeGroup *widths = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
      gtk_size_group_add_widget (widths, basic);
      gtk_size_group_add_widget (widths, advanced);
      g_object_unref (widths);
    }
  return &self->panel;
}
