/* Undoes the fading of a slide's or a print's dyes, and the stain of its base.
 */
#include "core/filters/unfade/deband.h"
#include "core/filters/unfade/fading.h"
#include "core/filters/unfade/grading.h"
#include "core/recipe/common-parameters.h"

#include <string.h>

/* Less than this loss of a dye, or this density of stain, is not reported. */
#define NOTABLE_LOSS 0.07
#define NOTABLE_STAIN 0.1

enum
{
  KIND_AUTO,
  KIND_COLOUR,
  KIND_MONOCHROME
};

typedef struct
{
  AnnealTaste taste;
  int kind;
  double kept[3], base[3];
  const AnnealGrading *grading;
} Settings;

static const AnnealChoice kinds[] = {
  { "auto", N_ ("Automatic") },
  { "colour", N_ ("Faded colour") },
  { "monochrome", N_ ("Black and white, or sepia") },
  { NULL },
};

#define TASTE(field) \
  .name = #field, .offset = G_STRUCT_OFFSET (Settings, taste.field)

#define DYE(word, channel)                                                   \
  .name = (word), .offset = G_STRUCT_OFFSET (Settings, kept[channel]),       \
  .tooltip = N_ ("The share of this dye that is left. Raising it puts less " \
                 "of the dye back."),                                        \
  .flags = ANNEAL_AUTO | ANNEAL_ADVANCED,                                    \
  .range = { ANNEAL_LEAST_KEPT, ANNEAL_MOST_KEPT }

#define BASE(word, channel)                                               \
  .name = (word), .offset = G_STRUCT_OFFSET (Settings, base[channel]),    \
  .tooltip = N_ ("The level that white now has in this channel. Raising " \
                 "it darkens the channel."),                              \
  .flags = ANNEAL_AUTO | ANNEAL_ADVANCED, .range = { 10, 255 }

static const AnnealParameter parameters[] = {
  { TASTE (strength), .label = N_ ("Strength"),
    .tooltip = N_ ("1 undoes the fading. Lowering it keeps some of the aged "
                   "look."),
    .initial = 1, .range = { 0, 1.5 } },
  { TASTE (contrast), .label = N_ ("Contrast"),
    .tooltip = N_ ("Raising it deepens the shadows and brightens the lights. "
                   "Black and white stay as they are."),
    .range = { -1, 1 } },
  { TASTE (saturation), .label = N_ ("Saturation"),
    .tooltip = N_ ("Raising it makes the colours more vivid. 0 gives grey."),
    .initial = 1, .range = { 0, 2 } },
  { TASTE (warmth), .label = N_ ("Warmth"),
    .tooltip = N_ ("Raising it turns the colours from blue towards amber."),
    .range = { -1, 1 } },
  { TASTE (tint), .label = N_ ("Tint"),
    .tooltip = N_ ("Raising it turns the colours from green towards magenta."),
    .range = { -1, 1 } },
  { TASTE (neutral), .label = N_ ("Should be grey"),
    .tooltip = N_ ("A colour of the faded picture that was once grey or "
                   "white, such as that of a road or a shirt."),
    .type = ANNEAL_COLOUR, .flags = ANNEAL_AUTO },
  { ANNEAL_FIELD (kind), .label = N_ ("Kind of picture"),
    .tooltip = N_ ("Choose one to correct a picture that is not found to have "
                   "faded, or that is taken for the other kind."),
    .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED, .choices = kinds },
  { DYE ("cyan", 0), .label = N_ ("Cyan dye left") },
  { DYE ("magenta", 1), .label = N_ ("Magenta dye left") },
  { DYE ("yellow", 2), .label = N_ ("Yellow dye left") },
  { BASE ("red", 0), .label = N_ ("Red of the base") },
  { BASE ("green", 1), .label = N_ ("Green of the base") },
  { BASE ("blue", 2), .label = N_ ("Blue of the base") },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "gentle", N_ ("Gentle"), "strength=0.7" },
  { "vivid", N_ ("Vivid slide"), "kind=colour contrast=0.2 saturation=1.25" },
  { "sepia", N_ ("Sepia print"), "kind=monochrome" },
  { NULL },
};

static AnnealFading
fading_of (const Settings *settings)
{
  AnnealFading fading;
  for (int c = 0; c < 3; c++)
    {
      fading.kept[c] = settings->kept[c];
      fading.stain[c] = anneal_density (settings->base[c] / ANNEAL_LEVELS);
    }
  return fading;
}

static gboolean
has_faded (const Settings *settings)
{
  for (int c = 0; c < 3; c++)
    if (settings->kept[c] != 1 || settings->base[c] != ANNEAL_LEVELS)
      return TRUE;
  return FALSE;
}

static gboolean
is_idle (gconstpointer data)
{
  const AnnealTaste *taste = &((const Settings *)data)->taste;
  return !has_faded (data) && taste->contrast == 0 && taste->saturation == 1
         && taste->warmth == 0 && taste->tint == 0 && taste->neutral == 0;
}

static gboolean
needs_measuring (const Settings *settings)
{
  for (int c = 0; c < 3; c++)
    if (settings->kept[c] == 0 || settings->base[c] == 0)
      return TRUE;
  return settings->kind == KIND_AUTO;
}

static gboolean
measure (Settings *settings, AnnealProbe *probe, GError **error)
{
  /* No other filter changes the colours, so none has to run for this. */
  AnnealProbe source = anneal_probe_of_source (probe);
  const AnnealPalette *palette = anneal_palette_measure (
      strstr (probe->history, "unfade ") ? probe : &source, error);
  if (!palette)
    return FALSE;
  const gboolean monochrome
      = probe->format.colours == 1
        || (settings->kind == KIND_AUTO ? anneal_fading_is_monochrome (palette)
                                        : settings->kind == KIND_MONOCHROME);
  const double share = settings->kind == KIND_AUTO
                           ? anneal_fading_certainty (palette, monochrome)
                           : 1;
  const AnnealFading fading = anneal_fading_estimate (palette, monochrome);
  settings->kind = monochrome ? KIND_MONOCHROME : KIND_COLOUR;
  for (int c = 0; c < 3; c++)
    {
      const double gain = 1 + share * (1 / fading.kept[c] - 1),
                   base = ANNEAL_LEVELS
                          * anneal_density_value (share * fading.stain[c]
                                                  / (fading.kept[c] * gain));
      if (settings->kept[c] == 0)
        settings->kept[c] = round (1000 / gain) / 1000;
      if (settings->base[c] == 0)
        settings->base[c] = round (10 * CLAMP (base, 10, 255)) / 10;
    }
  return TRUE;
}

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  if (needs_measuring (settings) && !measure (settings, probe, error))
    return FALSE;
  const AnnealFading fading = fading_of (settings);
  AnnealGrading *grading = anneal_probe_allocate (probe, sizeof *grading);
  anneal_grading_design (
      &fading, settings->kind == KIND_MONOCHROME || probe->format.colours == 1,
      &settings->taste, grading);
  settings->grading = grading;
  return TRUE;
}

static const char *
loss_in_words (double loss)
{
  static const struct
  {
    double below;
    const char *words;
  } shares[] = {
    /* Translators: these end "The cyan dye has lost about ...". */
    { 0.17, N_ ("a tenth") },    { 0.29, N_ ("a quarter") },
    { 0.42, N_ ("a third") },    { 0.58, N_ ("half") },
    { 0.71, N_ ("two thirds") }, { INFINITY, N_ ("three quarters") },
  };
  int i = 0;
  while (loss >= shares[i].below)
    i++;
  return _ (shares[i].words);
}

static char *
describe_dyes (const AnnealFading *fading)
{
  int worst = 0;
  for (int c = 1; c < 3; c++)
    worst = fading->kept[c] < fading->kept[worst] ? c : worst;
  if (1 - fading->kept[worst] < NOTABLE_LOSS)
    return g_strdup (_ ("The dyes have hardly faded."));
  const char *loss = loss_in_words (1 - fading->kept[worst]);
  if (worst == 0)
    return g_strdup_printf (_ ("The cyan dye has lost about %s."), loss);
  if (worst == 1)
    return g_strdup_printf (_ ("The magenta dye has lost about %s."), loss);
  return g_strdup_printf (_ ("The yellow dye has lost about %s."), loss);
}

static char *
describe (gconstpointer data)
{
  const Settings *settings = data;
  if (is_idle (settings))
    return g_strdup (_ ("Found no fading, so the colours are left alone."));
  if (!has_faded (settings))
    return g_strdup (_ ("Found no fading, so only your own settings apply."));
  if (settings->kind == KIND_MONOCHROME)
    return g_strdup (_ ("Found a black-and-white or toned picture. It gets "
                        "its range back, and keeps its tone."));
  const AnnealFading fading = fading_of (settings);
  g_autofree char *dyes = describe_dyes (&fading);
  const double stain
      = fmax (fading.stain[0], fmax (fading.stain[1], fading.stain[2]));
  return g_strjoin (
      " ", dyes,
      stain > NOTABLE_STAIN ? _ ("The base is stained or dark.") : NULL, NULL);
}

static void
run (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
     AnnealTile *tile)
{
  if (tile->format.type == ANNEAL_U8)
    anneal_deband (tile);
  anneal_grading_apply (((const Settings *)data)->grading, &tile->image,
                        tile->wanted);
  anneal_tile_tick (tile);
}

static void
plan (gconstpointer data, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  if (is_idle (data) || ((const Settings *)data)->taste.strength == 0)
    anneal_plan_add_idle (passes);
  else
    anneal_plan_add (passes, (AnnealPass){ .run = run,
                                           .margin = ANNEAL_DEBAND_MARGIN,
                                           .iterations = 1,
                                           .scratch_planes = 1 });
}

const AnnealFilter anneal_filter_unfade = {
  .name = "unfade",
  .title = N_ ("Restore Faded Colours..."),
  .blurb = N_ ("Bring back the colours of a faded slide or print"),
  .help = N_ ("For slides and prints that have turned red, blue or green. It "
              "measures what each dye has lost, and puts that back. A sepia "
              "print keeps its tone, and a picture that has not faded is not "
              "changed."),
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .describe = describe,
  .is_idle = is_idle,
  .plan = plan,
};
