/* Finds specks and scratches, and repairs them and nothing else. */
#include "core/filters/repair/dust-doubt.h"
#include "core/filters/repair/dust-repair.h"
#include "core/recipe/common-parameters.h"

#define LARGEST_SIZE (ANNEAL_DUST_SIZE << (ANNEAL_DUST_SCALES - 1))

/* The score that a mark needs, at a sensitivity of 0 and of 1. */
#define STRICTEST_SCORE 5.0
#define LOOSEST_SCORE (-3.0)

enum
{
  BOTH,
  LIGHT,
  DARK
};
enum
{
  REPAIR,
  SELECTION
};

typedef struct
{
  double size, sensitivity;
  int polarity, scratches, output;
  const AnnealVerdicts *verdicts;
  guint repaired;
} Settings;

static const AnnealChoice polarities[] = {
  [BOTH] = { "both", N_ ("Light and dark") },
  [LIGHT] = { "light", N_ ("Light, as from a negative") },
  [DARK] = { "dark", N_ ("Dark, as from a slide") },
  { NULL },
};

static const AnnealChoice outputs[] = {
  [REPAIR] = { "repair", N_ ("Repair it") },
  [SELECTION] = { "selection", N_ ("Only select it") },
  { NULL },
};

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (size), .label = N_ ("Largest speck"),
    .tooltip = N_ ("Anything wider than this many pixels is spared. Raising "
                   "it finds larger dirt, and risks larger mistakes."),
    .flags = ANNEAL_AUTO | ANNEAL_LOGARITHMIC, .range = { 1, LARGEST_SIZE } },
  { ANNEAL_FIELD (sensitivity), .label = N_ ("Sensitivity"),
    .tooltip = N_ ("Raising it finds fainter dust, and takes more highlights "
                   "and fine lines for dust."),
    .initial = 0.5, .range = { 0, 1 } },
  { ANNEAL_FIELD (polarity), .label = N_ ("Dust is"),
    .tooltip = N_ ("Naming the one kind that the picture has spares "
                   "everything that looks like the other."),
    .type = ANNEAL_CHOICE, .choices = polarities },
  { ANNEAL_FIELD (scratches), .label = N_ ("Scratches and hairs too"),
    .tooltip
    = N_ ("Turn it off for a picture with wires, rigging or whiskers."),
    .type = ANNEAL_BOOLEAN, .initial = TRUE },
  { ANNEAL_FIELD (output), .label = N_ ("What is found"),
    .tooltip = N_ ("A selection can be corrected by hand, and then filled "
                   "with Mend a Tear."),
    .type = ANNEAL_CHOICE, .flags = ANNEAL_SELECTS, .choices = outputs },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "negative", N_ ("Negative"), "polarity=light sensitivity=0.6" },
  { "slide", N_ ("Slide"), "polarity=dark sensitivity=0.6" },
  { "dirty-print", N_ ("Dirty print"), "sensitivity=0.75" },
  { "cautious", N_ ("Only the obvious"), "sensitivity=0.25 scratches=false" },
  { NULL },
};

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  const AnnealMarks *marks = anneal_dust_survey (probe, error);
  if (!marks)
    return FALSE;
  if (settings->size == 0)
    settings->size = anneal_dust_size (marks, probe->picture->resolution);
  const AnnealDustWanted wanted
      = { .least_score = (float)(STRICTEST_SCORE
                                 + settings->sensitivity
                                       * (LOOSEST_SCORE - STRICTEST_SCORE)),
          .widest = (float)settings->size,
          .light = settings->polarity != DARK,
          .dark = settings->polarity != LIGHT,
          .lines = settings->scratches };
  settings->verdicts = anneal_verdicts_reach (probe, marks, wanted);
  settings->repaired = anneal_verdicts_count_repaired (settings->verdicts);
  return TRUE;
}

static char *
describe (gconstpointer data)
{
  const Settings *settings = data;
  if (settings->repaired == 0)
    return g_strdup_printf (_ ("Found no marks up to %.0f pixels wide."),
                            settings->size);
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "Found %u mark up to %.0f pixels wide.",
                   "Found %u marks up to %.0f pixels wide.",
                   settings->repaired),
      settings->repaired, settings->size);
}

static void
list_finds (gconstpointer settings, const AnnealStroke *under, GArray *finds)
{
  anneal_verdicts_list (((const Settings *)settings)->verdicts, under, finds);
}

static void
run (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
     AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealImage touched = anneal_dust_repair (settings->verdicts, tile,
                                                  settings->output == REPAIR);
  for (int c = 0; settings->output == SELECTION && c < tile->image.channels;
       c++)
    {
      const AnnealImage plane = anneal_image_channels (&tile->image, c, 1);
      anneal_image_copy (&touched, &plane);
    }
  anneal_task_advance (tile->task, (1 - ANNEAL_SWEEP_SHARE) * tile->share);
}

static void
plan (gconstpointer data, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  const Settings *settings = data;
  anneal_plan_add (
      passes,
      (AnnealPass){ .run = run,
                    .margin = settings->size > 2 * ANNEAL_DUST_SIZE ? 96 : 48,
                    .iterations = 1,
                    .scratch_planes = ANNEAL_DUST_PLANES,
                    .cell = ANNEAL_DUST_CELL });
}

const AnnealFilter anneal_filter_dust = {
  .name = "dust",
  .title = N_ ("Remove Dust and Scratches (Dust)..."),
  .blurb = N_ ("Find specks and thin scratches, and fill only them"),
  .help = N_ (
      "For scans of prints, negatives and slides, in colour or black and "
      "white. Every pixel that is not found damaged stays exactly as it was."),
  .retouches = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .describe = describe,
  .list_finds = list_finds,
  .plan = plan,
};
