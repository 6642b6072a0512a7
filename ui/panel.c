/* The panel that is built from a filter's descriptor. */
#include "ui/panel.h"

#include "core/base/i18n.h"
#include "ui/control.h"
#include "ui/widgets.h"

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
new_table (FilterPanel *self, gboolean advanced, GtkSizeGroup *labels)
{
  AnnealStep *step = self->panel.recipe->steps[0];
  GtkWidget *table = NULL;
  for (const AnnealParameter *parameter = step->filter->parameters;
       parameter->name; parameter++)
    if (!(parameter->flags & ANNEAL_ADVANCED) == !advanced)
      {
        if (!table)
          table = anneal_control_table_new ();
        g_ptr_array_add (self->controls,
                         anneal_control_new (GTK_TABLE (table), parameter,
                                             step, labels, on_changed, self));
      }
  return table;
}

static AnnealPanel *
new_panel (const AnnealFilter *filter)
{
  g_autoptr (AnnealStep) step = anneal_step_new (filter);
  FilterPanel *self = g_new0 (FilterPanel, 1);
  GtkWidget *box = gtk_vbox_new (FALSE, 2 * ANNEAL_SPACING);
  self->panel = (AnnealPanel){ .widget = box,
                               .recipe = anneal_recipe_new (step),
                               .set_recipe = set_recipe,
                               .show_resolved = show_resolved };
  self->controls = g_ptr_array_new ();
  g_object_set_data_full (G_OBJECT (box), "panel", self, free_panel);

  GtkSizeGroup *labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  GtkWidget *basic = anneal_pack (box, new_table (self, FALSE, labels), FALSE);
  if (filter->describe)
    {
      self->finding = anneal_pack (box, anneal_paragraph_new (), FALSE);
      gtk_widget_set_name (self->finding, "finding");
    }
  GtkWidget *advanced = new_table (self, TRUE, labels);
  if (advanced)
    {
      GtkWidget *expander = anneal_pack (
          box, gtk_expander_new_with_mnemonic (_ ("_Advanced")), FALSE);
      gtk_expander_set_spacing (GTK_EXPANDER (expander), ANNEAL_SPACING);
      gtk_container_add (GTK_CONTAINER (expander), advanced);
      /* The panel is wide enough from the start, so the preview does not jump.
       */
      GtkSizeGroup *tables = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
      gtk_size_group_add_widget (tables, basic);
      gtk_size_group_add_widget (tables, advanced);
      g_object_unref (tables);
    }
  g_object_unref (labels);
  return &self->panel;
}

static gboolean
fits (const AnnealRecipe *recipe, gconstpointer form)
{
  return recipe->length == 1
         && recipe->steps[0]->filter == ((const AnnealForm *)form)->filter;
}

AnnealForm *
anneal_filter_form_new (const AnnealFilter *filter, const AnnealFilter *names)
{
  g_autoptr (AnnealStep) defaults = anneal_step_new (filter);
  AnnealForm *form = g_new (AnnealForm, 1);
  *form = (AnnealForm){ names->name,
                        names->title,
                        names->blurb,
                        names->help,
                        filter,
                        fits,
                        anneal_recipe_new (defaults),
                        anneal_presets_new (),
                        new_panel };
  for (const AnnealPreset *preset = filter->presets; preset->name; preset++)
    {
      g_autoptr (AnnealStep) step
          = anneal_step_new_from_preset (filter, preset);
      g_autoptr (AnnealRecipe) recipe = anneal_recipe_new (step);
      anneal_presets_put (form->presets, _ (preset->label), recipe);
    }
  return form;
}

void
anneal_form_free (AnnealForm *form)
{
  anneal_recipe_free (form->defaults);
  g_ptr_array_unref (form->presets);
  g_free (form);
}

AnnealPresetStore *
anneal_form_open_presets (const AnnealForm *form)
{
  g_autofree char *name = g_strconcat (form->name, ".ini", NULL);
  g_autofree char *path
      = g_build_filename (gimp_directory (), "anneal", name, NULL);
  return anneal_preset_store_open (path, form->fits, form);
}
