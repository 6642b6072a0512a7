#include "ui/model/scan-form.h"

#include "core/base/i18n.h"

#include <string.h>

/* What plug-in-anneal-scan does for a script; the dialog starts with `unfade'
 * too.  With no grain left, a photograph looks painted. */
#define UNATTENDED "descreen | dust | restore detail=0.35 | deblur"

/* A printer's screen hides dust, dust passes for detail, and sharpening would
   raise what the others take away.  Colour comes last, so that the others see
   grain and dust as the scanner gave them; but it is what people look for
   first. */
const AnnealScanStep anneal_scan_steps[] = {
  { "descreen", N_ ("Remove a printer's screen"), 1, { "strength" }, TRUE },
  { "dust",
    N_ ("Remove dust and scratches"),
    2,
    { "sensitivity", "polarity" },
    FALSE },
  { "restore",
    N_ ("Remove grain and noise"),
    3,
    { "strength", "detail" },
    FALSE },
  { "deblur", N_ ("Sharpen"), 4, { "amount" }, TRUE },
  { "unfade",
    N_ ("Restore faded colours"),
    0,
    { "strength", "neutral" },
    TRUE },
};

static const AnnealPreset presets[] = {
  { "print", N_ ("Old print"),
    "dust sensitivity=0.6 | restore detail=0.25 | deblur amount=0.8 | "
    "unfade" },
  { "film", N_ ("Negative or slide"),
    "dust | restore detail=0.45 | deblur | unfade" },
  { "page", N_ ("Book or magazine"), "descreen | restore" },
};

int
anneal_scan_index (const AnnealStep *step)
{
  for (int i = 0; i < ANNEAL_SCAN_STEPS; i++)
    if (strcmp (step->filter->name, anneal_scan_steps[i].filter) == 0)
      return i;
  return -1;
}

gboolean
anneal_scan_slider_is_idle (const AnnealStep *resolved)
{
  const AnnealFilter *filter = resolved->filter;
  const AnnealScanStep *step
      = &anneal_scan_steps[anneal_scan_index (resolved)];
  const AnnealParameter *slider
      = anneal_filter_find_parameter (filter, step->parameters[0], NULL);
  /* At zero the slider itself may be the cause, and must stay within reach. */
  return step->scales_finding && filter->is_idle (resolved->settings)
         && anneal_parameter_get (slider, resolved->settings) != 0;
}

static gboolean
fits (const AnnealRecipe *recipe, gconstpointer form G_GNUC_UNUSED)
{
  for (int i = 0; i < recipe->length; i++)
    if (anneal_scan_index (recipe->steps[i])
        <= (i > 0 ? anneal_scan_index (recipe->steps[i - 1]) : -1))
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
    .blurb = N_ ("Restore faded colours, remove a printer's screen, dust and "
                 "grain, and sharpen, in one step"),
    .help
    = N_ ("Each filter measures the picture, and does only as much as it "
          "needs. Called from a script, it leaves the colours as they are. "
          "For other settings there, give plug-in-anneal-apply the recipe "
          "that the dialog shows."),
    .fits = fits,
    .presets = anneal_presets_new (),
    .defaults = anneal_recipe_parse (UNATTENDED " | unfade", NULL),
    .new_layer = TRUE,
    .view = ANNEAL_VIEW_SPLIT,
    .finds_dust = TRUE,
    .unattended = anneal_recipe_parse (UNATTENDED, NULL),
  };
  for (gsize i = 0; i < G_N_ELEMENTS (presets); i++)
    {
      g_autoptr (AnnealRecipe) recipe
          = anneal_recipe_parse (presets[i].settings, NULL);
      anneal_presets_put (form->presets, _ (presets[i].label), recipe);
    }
  return form;
}
