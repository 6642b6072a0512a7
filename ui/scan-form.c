#include "ui/scan-form.h"

#include "core/base/i18n.h"
#include "ui/control.h"
#include "ui/widgets.h"

#include <string.h>

#define INDENT 22

/* A screen hides dust, dust passes for detail, and sharpening would raise what
   the others take away. */
static const struct
{
  const char *filter, *parameter, *label;
} links[] = {
  { "descreen", "strength", N_ ("Remove a printer's screen") },
  { "dust", "sensitivity", N_ ("Remove dust and scratches") },
  { "restore", "strength", N_ ("Remove grain and noise") },
  { "deblur", "amount", N_ ("Sharpen") },
};

#define LINKS ((int)G_N_ELEMENTS (links))

static const AnnealPreset presets[] = {
  { "print", N_ ("Old print"),
    "dust sensitivity=0.6 | restore strength=1.1 | deblur amount=0.8" },
  { "film", N_ ("Negative or slide"), "dust | restore strength=0.7 | deblur" },
  { "page", N_ ("Book or magazine"), "descreen | restore" },
};

typedef struct
{
  AnnealStep *step; /* It keeps its settings while it is switched off. */
  AnnealControl *control;
  GtkWidget *toggle, *body, *finding;
} Link;

typedef struct
{
  AnnealPanel panel;
  Link links[LINKS];
  gboolean setting;
} ScanPanel;

static int
index_of (const AnnealStep *step)
{
  for (int i = 0; i < LINKS; i++)
    if (strcmp (step->filter->name, links[i].filter) == 0)
      return i;
  return -1;
}

static gboolean
is_on (const Link *link)
{
  return gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (link->toggle));
}

static void
on_changed (gpointer data)
{
  ScanPanel *self = data;
  if (self->setting)
    return;
  AnnealRecipe chosen = { 0 };
  for (const Link *link = self->links; link < self->links + LINKS; link++)
    if (is_on (link))
      chosen.steps[chosen.length++] = link->step;
  for (const Link *link = self->links; link < self->links + LINKS; link++)
    {
      anneal_control_refresh (link->control, NULL);
      gtk_widget_set_sensitive (link->body, is_on (link));
      /* A recipe is never empty. */
      gtk_widget_set_sensitive (link->toggle,
                                chosen.length > 1 || !is_on (link));
      if (!is_on (link))
        gtk_label_set_text (GTK_LABEL (link->finding), "");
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
  for (int i = 0, next = 0; i < LINKS; i++)
    {
      const gboolean on
          = next < recipe->length && index_of (recipe->steps[next]) == i;
      AnnealStep *step = self->links[i].step;
      g_autoptr (AnnealStep) given
          = on ? anneal_step_copy (recipe->steps[next++])
               : anneal_step_new (step->filter);
      memcpy (step->settings, given->settings, step->filter->settings_size);
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->links[i].toggle),
                                    on);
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
      g_autofree char *text = step->filter->describe (step->settings);
      gtk_label_set_text (
          GTK_LABEL (((ScanPanel *)panel)->links[index_of (step)].finding),
          text);
    }
}

static void
free_panel (gpointer data)
{
  ScanPanel *self = data;
  for (int i = 0; i < LINKS; i++)
    anneal_step_free (self->links[i].step);
  anneal_recipe_free (self->panel.recipe);
  g_free (self);
}

static void
add_link (ScanPanel *self, int index, GtkSizeGroup *labels)
{
  Link *link = &self->links[index];
  const AnnealFilter *filter = anneal_filter_find (links[index].filter, NULL);
  GtkWidget *box
      = anneal_pack (self->panel.widget, gtk_vbox_new (FALSE, 2), FALSE);
  link->step = anneal_step_new (filter);
  link->toggle = anneal_pack (
      box, gtk_check_button_new_with_label (_ (links[index].label)), FALSE);
  gtk_widget_set_name (link->toggle, filter->name);
  gimp_label_set_attributes (
      GTK_LABEL (gtk_bin_get_child (GTK_BIN (link->toggle))),
      PANGO_ATTR_WEIGHT, PANGO_WEIGHT_BOLD, -1);
  gimp_help_set_help_data (link->toggle, _ (filter->help), NULL);
  g_signal_connect_swapped (link->toggle, "toggled", G_CALLBACK (on_changed),
                            self);

  link->body = gtk_vbox_new (FALSE, 2);
  anneal_pack (box,
               g_object_new (GTK_TYPE_ALIGNMENT, "left-padding", INDENT,
                             "child", link->body, NULL),
               FALSE);
  GtkWidget *table
      = anneal_pack (link->body, anneal_control_table_new (), FALSE);
  link->control = anneal_control_new (
      GTK_TABLE (table),
      anneal_filter_find_parameter (filter, links[index].parameter, NULL),
      link->step, labels, on_changed, self);
  link->finding = anneal_pack (link->body, anneal_paragraph_new (), FALSE);
}

static AnnealPanel *
new_panel (const AnnealFilter *filter G_GNUC_UNUSED)
{
  ScanPanel *self = g_new0 (ScanPanel, 1);
  self->panel
      = (AnnealPanel){ .widget = gtk_vbox_new (FALSE, 2 * ANNEAL_SPACING),
                       .set_recipe = set_recipe,
                       .show_resolved = show_resolved };
  g_object_set_data_full (G_OBJECT (self->panel.widget), "panel", self,
                          free_panel);
  GtkSizeGroup *labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  for (int i = 0; i < LINKS; i++)
    add_link (self, i, labels);
  g_object_unref (labels);
  return &self->panel;
}

static gboolean
fits (const AnnealRecipe *recipe, gconstpointer form G_GNUC_UNUSED)
{
  for (int i = 0; i < recipe->length; i++)
    if (index_of (recipe->steps[i])
        <= (i > 0 ? index_of (recipe->steps[i - 1]) : -1))
      return FALSE;
  return !anneal_recipe_selects (recipe);
}

AnnealForm *
anneal_scan_form_new (void)
{
  AnnealForm *form = g_new (AnnealForm, 1);
  *form = (AnnealForm){
    .name = "scan",
    .title = N_ ("Restore a Scan..."),
    .blurb = N_ (
        "Remove a printer's screen, dust and grain, and sharpen, in one step"),
    .help = N_ ("Each of the four filters measures the picture, and does only "
                "as much as it needs. For other settings in a script, give "
                "plug-in-anneal-apply the recipe that the dialog shows."),
    .fits = fits,
    .defaults = g_new0 (AnnealRecipe, 1),
    .presets = anneal_presets_new (),
    .new_panel = new_panel,
  };
  for (int i = 0; i < LINKS; i++)
    form->defaults->steps[form->defaults->length++]
        = anneal_step_new (anneal_filter_find (links[i].filter, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (presets); i++)
    {
      g_autoptr (AnnealRecipe) recipe
          = anneal_recipe_parse (presets[i].settings, NULL);
      anneal_presets_put (form->presets, _ (presets[i].label), recipe);
    }
  return form;
}
