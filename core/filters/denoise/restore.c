/* The one-click denoiser: it measures the noise, and removes just that. */
#include "core/filters/denoise/restore.h"

#include "core/recipe/common-parameters.h"

typedef AnnealRestoreSettings Settings;

static const AnnealChoice speck_choices[] = {
  [ANNEAL_SPECKS_AUTO] = { "auto", N_ ("Remove if found") },
  [ANNEAL_SPECKS_OFF] = { "off", N_ ("Leave") },
  [ANNEAL_SPECKS_ON] = { "on", N_ ("Always remove") },
  { NULL },
};

static const AnnealChoice qualities[]
    = { [ANNEAL_FAST] = { "fast", N_ ("Fast") },
        [ANNEAL_BEST] = { "best", N_ ("Best") },
        { NULL } };

static double
measured_noise (gconstpointer settings)
{
  return anneal_findings_deviation (&((const Settings *)settings)->found);
}

#define MULTIPLE .initial = 1, .range = { 0, 10 }, .slider = { 0, 3 }

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (strength), .label = N_ ("Strength"),
    .tooltip = N_ ("As a multiple of the measured noise. Raising it gives a "
                   "smoother picture with less fine detail."),
    MULTIPLE },
  { ANNEAL_FIELD (luma), .label = N_ ("Luminance"),
    .tooltip
    = N_ ("Raising it removes more light and dark grain; 0 leaves it all."),
    MULTIPLE },
  { ANNEAL_FIELD (chroma), .label = N_ ("Colour"),
    .tooltip = N_ ("Raising it removes more coloured speckle and blotches; "
                   "too much drains small colourful things."),
    MULTIPLE },
  { ANNEAL_FIELD (detail), .label = N_ ("Keep grain"),
    .tooltip = N_ ("The share of the removed light and dark grain that is put "
                   "back. Raising it looks more natural, and less clean."),
    .range = { 0, 1 } },
  { ANNEAL_FIELD (specks), .label = N_ ("Specks"),
    .tooltip
    = N_ ("Single wrong pixels. Unless told always to remove them, it spares "
          "a picture whose only specks could be stars or catchlights."),
    .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED,
    .choices = speck_choices },
  { ANNEAL_FIELD (noise), .label = N_ ("Noise level"),
    .tooltip = N_ ("A number here says how many levels of noise to remove, in "
                   "place of what was measured. Raising it smooths more."),
    .flags = ANNEAL_AUTO | ANNEAL_ADVANCED | ANNEAL_LOGARITHMIC,
    .range = { 0.01, 255 }, .slider = { 0.5, 100 },
    .measured = measured_noise },
  { ANNEAL_FIELD (quality), .label = N_ ("Quality"),
    .tooltip = N_ ("Best uses a trained network. Fast takes a quarter of the "
                   "time, and keeps less detail."),
    .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED, .initial = ANNEAL_BEST,
    .choices = qualities },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "high-iso", N_ ("High ISO"), "luma=1.1 chroma=1.5 detail=0.1" },
  { "film-grain", N_ ("Film grain"), "chroma=1.3 detail=0.3 specks=off" },
  { "old-print", N_ ("Old print"),
    "strength=1.2 chroma=1.6 detail=0.15 specks=on" },
  { "colour-noise", N_ ("Colour noise only"), "luma=0 chroma=1.4 specks=off" },
  { NULL },
};

/* All that the network's result depends on: no slider is in it. */
static const char *
name_result (const Settings *settings, const AnnealProbe *probe)
{
  char *name = g_strdup_printf ("%srestore %d %d", probe->history,
                                settings->specks, probe->inexact);
  g_ptr_array_add (probe->kept, name);
  return name;
}

/* `noise' stays auto: no one number stands for the measured spectrum. */
static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  if (!anneal_findings_measure (probe, settings->specks, &settings->found,
                                error))
    return FALSE;
  settings->kept_as = probe->memo ? name_result (settings, probe) : NULL;
  settings->stands_in = probe->approximate;
  settings->drafts_only
      = probe->approximate
        && !(probe->memo
             && anneal_memo_knows (probe->memo, settings->kept_as));
  probe->inexact
      |= settings->drafts_only
         || (probe->approximate
             && anneal_restore_goes_further (settings, probe->format.colours));
  return TRUE;
}

static char *
describe (gconstpointer settings)
{
  return anneal_findings_describe (&((const Settings *)settings)->found);
}

const AnnealFilter anneal_filter_restore = {
  .name = "restore",
  .title = N_ ("Automatic Noise Removal (Restore)..."),
  .blurb = N_ ("Measure the noise and remove it, with nothing to set"),
  .help = N_ ("Start here. It measures the noise by colour, size and "
              "brightness, and removes camera noise, colour blotches, film "
              "grain, JPEG blocks and specks. A clean picture is left almost "
              "as it is."),
  .has_stand_in = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .describe = describe,
  .plan = anneal_restore_plan,
};
