/* The one-click denoiser: it measures the noise, and removes just that. */
#include "core/filters/denoise/clipping.h"
#include "core/filters/denoise/denoise.h"
#include "core/filters/denoise/impulses.h"
#include "core/kernels/kernels.h"
#include "core/measure/block-spectra.h"
#include "core/recipe/common-parameters.h"
#include "core/transform/opponent.h"

#include <math.h>

#define PATCHES 32

/* What `specks=on' expects where none were counted. */
#define FEW_IMPULSES 0.003

enum
{
  SPECKS_AUTO,
  SPECKS_OFF,
  SPECKS_ON
};
enum
{
  FAST,
  BEST
};

typedef struct
{
  AnnealNoise noise;
  AnnealClipping clipping;
  AnnealImpulses impulses;
  int colours;
} Findings;

typedef struct
{
  double strength, luma, chroma, detail, noise;
  int specks, quality;
  Findings found;
} Settings;

static const AnnealChoice speck_choices[] = {
  [SPECKS_AUTO] = { "auto", N_ ("Remove if found") },
  [SPECKS_OFF] = { "off", N_ ("Leave") },
  [SPECKS_ON] = { "on", N_ ("Always remove") },
  { NULL },
};

static const AnnealChoice qualities[] = {
  [FAST] = { "fast", N_ ("Fast") }, [BEST] = { "best", N_ ("Best") }, { NULL }
};

/* The deviation of a colour, or of grey, in levels. */
static double
overall_deviation (const Findings *found)
{
  return sqrt (anneal_noise_total_variance (&found->noise, found->colours)
               / found->colours);
}

static double
measured_noise (gconstpointer settings)
{
  return overall_deviation (&((const Settings *)settings)->found);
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
    .tooltip = N_ ("A number here replaces the whole measurement by even, "
                   "fine noise of that many levels. Raising it smooths more."),
    .flags = ANNEAL_AUTO | ANNEAL_ADVANCED | ANNEAL_LOGARITHMIC,
    .range = { 0.01, 255 }, .slider = { 0.5, 100 },
    .measured = measured_noise },
  { ANNEAL_FIELD (quality), .label = N_ ("Quality"),
    .tooltip = N_ ("Fast takes less than half the time, and leaves edges a "
                   "little less clean."),
    .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED, .initial = BEST,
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

static gpointer
measure (AnnealProbe *probe, int specks, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, ANNEAL_NOISE_PATCH, PATCHES, error))
    return NULL;
  Findings *found = g_new0 (Findings, 1);
  found->colours = probe->format.colours;
  if (specks == SPECKS_ON
      || (specks == SPECKS_AUTO
          && !anneal_blocks_are_drawn (probe->task, &sample)))
    found->impulses = anneal_impulses_count (&sample);
  if (specks == SPECKS_ON)
    found->impulses.share = fmax (found->impulses.share, FEW_IMPULSES);
  found->clipping = anneal_clipping_measure (&sample);
  if (found->impulses.share > 0)
    anneal_impulses_mend_sample (&sample, found->impulses);
  anneal_noise_estimate (probe->task, &sample, ANNEAL_NOISE_SCALES,
                         &found->noise);
  return found;
}

static gpointer
measure_auto (AnnealProbe *probe, GError **error)
{
  return measure (probe, SPECKS_AUTO, error);
}

static gpointer
measure_off (AnnealProbe *probe, GError **error)
{
  return measure (probe, SPECKS_OFF, error);
}

static gpointer
measure_on (AnnealProbe *probe, GError **error)
{
  return measure (probe, SPECKS_ON, error);
}

/* `noise' stays auto: no one number stands for the measured spectrum. */
static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  static const AnnealMeasureFunc measures[] = { [SPECKS_AUTO] = measure_auto,
                                                [SPECKS_OFF] = measure_off,
                                                [SPECKS_ON] = measure_on };
  Settings *settings = data;
  g_autofree char *name = g_strconcat (
      "restore specks=", speck_choices[settings->specks].name, NULL);
  const Findings *found
      = anneal_probe_measure (probe, name, measures[settings->specks], error);
  if (!found)
    return FALSE;
  settings->found = *found;
  /* Texture can pass for clipped noise, but not for more than there is. */
  const float most = (float)(1.6 * overall_deviation (found) / ANNEAL_LEVELS);
  /* Only noise that was added to the finished picture is known to have been
     cut off there.  A sensor's has been mixed and bent since, and its mean is
     the best guess. */
  const double coarseness
      = anneal_noise_coarseness (&found->noise, found->colours);
  const float white = (float)CLAMP (3 - coarseness, 0, 1);
  settings->found.clipping
      = (AnnealClipping){ white * MIN (found->clipping.black, most),
                          white * MIN (found->clipping.white, most) };
  return TRUE;
}

static char *
describe (gconstpointer data)
{
  const Findings *found = &((const Settings *)data)->found;
  const double brightness = anneal_opponent_brightness (found->colours),
               level = overall_deviation (found);
  const double luma = anneal_noise_deviation (&found->noise, 0) * brightness;
  const double chroma = hypot (anneal_noise_deviation (&found->noise, 1),
                               anneal_noise_deviation (&found->noise, 2))
                        * brightness;
  const char *verdict = level < 0.05 ? _ ("Found no noise")
                        : level < 2  ? _ ("Found very little noise")
                        : level < 6  ? _ ("Found light noise")
                        : level < 15 ? _ ("Found moderate noise")
                                     : _ ("Found heavy noise");
  GString *text = g_string_new (verdict);
  if (level >= 0.05 && found->colours == 1)
    g_string_append_printf (text, _ (": grain of %.1f levels"), luma);
  else if (level >= 0.05)
    g_string_append_printf (
        text, _ (": grain of %.1f levels, and colour noise of %.1f"), luma,
        chroma);
  g_string_append (text, ".");
  if (found->impulses.share > FEW_IMPULSES)
    g_string_append_printf (text,
                            _ (" About %.1f %% of the pixels are specks."),
                            100 * found->impulses.share);
  return g_string_free (text, FALSE);
}

static void
run_impulses (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
              AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealImage scratch
      = anneal_tile_take (tile, ANNEAL_IMPULSE_PLANES (tile->image.channels));
  anneal_to_opponent (&tile->image);
  anneal_impulses_mend (&tile->image, settings->found.impulses, &tile->state,
                        &scratch);
  anneal_from_opponent (&tile->image, tile->wanted);
}

static void
choose_noise (const Settings *settings, AnnealNoise *noise)
{
  *noise = settings->found.noise;
  if (settings->noise > 0)
    anneal_noise_white (settings->noise, noise);
  for (int c = 0; c < ANNEAL_MAX_COLOURS; c++)
    anneal_noise_multiply (noise, c,
                           settings->strength
                               * (c ? settings->chroma : settings->luma));
}

static void
run (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  AnnealDenoiser denoiser
      = { .fast = settings->quality == FAST,
          .trust = pass->state_planes ? &tile->state : NULL };
  choose_noise (settings, &denoiser.noise);
  anneal_to_opponent (&tile->image);
  const AnnealImage result = anneal_denoise (&denoiser, tile),
                    luminance = anneal_image_channels (&result, 0, 1);
  if (settings->detail > 0)
    anneal_kernels ()->mix (&luminance, (float)(1 - settings->detail),
                            &tile->image, (float)settings->detail, &luminance,
                            tile->wanted);
  anneal_from_opponent (&result, tile->wanted);

  /* Noise that stays in the picture would be stretched, not unclipped. */
  const float removed = (float)(fmin (settings->strength * settings->luma, 1)
                                * (1 - settings->detail));
  anneal_clipping_undo (
      (AnnealClipping){ settings->found.clipping.black * removed,
                        settings->found.clipping.white * removed },
      &result, tile->wanted);
  tile->image = result;
  anneal_tile_tick (tile);
}

static void
plan (gconstpointer data, int colours, AnnealPlan *passes)
{
  const Settings *settings = data;
  const gboolean impulses
      = settings->found.impulses.share > 0 && settings->strength > 0;
  if (impulses)
    anneal_plan_add (passes, (AnnealPass){ .run = run_impulses,
                                           .margin = ANNEAL_IMPULSE_REACH,
                                           .scratch_planes
                                           = ANNEAL_IMPULSE_PLANES (colours),
                                           .state_planes = 1 });
  AnnealPass pass = anneal_denoise_pass (run, colours);
  pass.margin += impulses ? ANNEAL_BLOCK : 0;
  pass.state_planes = impulses;
  anneal_plan_add (passes, pass);
}

const AnnealFilter anneal_filter_restore = {
  .name = "restore",
  .title = N_ ("Automatic Noise Removal (Restore)..."),
  .blurb = N_ ("Measure the noise and remove it, with nothing to set"),
  .help = N_ ("Start here. It measures the noise by colour, size and "
              "brightness, and removes camera noise, colour blotches, film "
              "grain and specks. A clean picture is left almost as it is."),
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .describe = describe,
  .plan = plan,
};
