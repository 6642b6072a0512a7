/* Finds specks and scratches, and fills them and nothing else. */
#include "core/filters/repair/blemishes.h"
#include "core/filters/repair/dust-size.h"
#include "core/filters/repair/fill.h"
#include "core/recipe/common-parameters.h"

#include <math.h>
#include <string.h>

#define CELL 512
#define LARGEST_SIZE (ANNEAL_NET_SIZE << (ANNEAL_BLEMISH_SCALES - 1))
#define FILL_ITERATIONS 3

/* The certainty that a blemish needs, at a sensitivity of 0 and of 1. */
#define STRICTEST_LOGIT 4.2
#define LOOSEST_LOGIT (-2)

/* A wide, smooth patch would show in the grain of an enlarged scan. */
#define WIDE_FILL_GRAIN 0.7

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
  if (settings->size > 0)
    return TRUE;
  const int *size = anneal_dust_size (probe, error);
  if (size)
    settings->size = *size;
  return size != NULL;
}

static char *
describe (gconstpointer settings)
{
  return g_strdup_printf (_ ("Looking for specks up to %.0f pixels wide."),
                          ((const Settings *)settings)->size);
}

static int
count_scales (const Settings *settings)
{
  int scales = 1;
  while (settings->size > ANNEAL_NET_SIZE << (scales - 1))
    scales++;
  return scales;
}

typedef struct
{
  const Settings *settings;
  AnnealImage known;
} Finds;

static void
cut_out (const AnnealBlemish *blemish, gpointer data)
{
  const Finds *finds = data;
  const Settings *settings = finds->settings;
  /* The network includes a blemish's soft rim, about a pixel of its scale. */
  const int side = 1 << blemish->scale;
  if (blemish->width > settings->size + side
      || (blemish->scratch && !settings->scratches)
      || settings->polarity == (blemish->dark ? LIGHT : DARK))
    return;
  for (const AnnealPoint *pixel = blemish->pixels;
       pixel < blemish->pixels + blemish->count; pixel++)
    {
      const AnnealImage square = anneal_image_crop (
          &finds->known,
          anneal_rect_intersect (
              (AnnealRect){ pixel->x * side, pixel->y * side, side, side },
              anneal_image_bounds (&finds->known)));
      anneal_image_fill (&square, 0);
    }
}

static void
show_mask (const AnnealImage *known, const AnnealImage *image)
{
  for (int c = 0; c < image->channels; c++)
    for (int y = 0; y < image->height; y++)
      for (int x = 0; x < image->width; x++)
        anneal_image_row (image, c, y)[x]
            = 1 - anneal_image_row (known, 0, y)[x];
}

static void
run (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
     AnnealTile *tile)
{
  const Settings *settings = data;
  Finds finds = { settings, anneal_tile_take (tile, 1) };
  const AnnealBlemishSearch search
      = { count_scales (settings),
          (float)(STRICTEST_LOGIT
                  + settings->sensitivity * (LOOSEST_LOGIT - STRICTEST_LOGIT)),
          cut_out,
          &finds,
          tile->arena,
          tile->task };
  const AnnealRect kept = { tile->wanted.x + tile->place.x,
                            tile->wanted.y + tile->place.y, 1, 1 };
  const AnnealRect cell = anneal_rect_within (
      anneal_rect_intersect (anneal_rect_snap (kept, CELL), tile->place),
      tile->place);
  anneal_image_fill (&finds.known, 1);
  if (!anneal_blemishes_find (&search, &tile->image, cell, &tile->error))
    return;
  if (settings->output == SELECTION)
    show_mask (&finds.known, &tile->image);
  else
    anneal_fill (tile, &finds.known,
                 (AnnealFilling){ FILL_ITERATIONS,
                                  search.scales > 1 ? WIDE_FILL_GRAIN : 0 });
  anneal_tile_tick (tile);
}

static void
plan (gconstpointer data, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  anneal_plan_add (
      passes,
      (AnnealPass){ .run = run,
                    .margin = ANNEAL_NET_CONTEXT << (count_scales (data) - 1),
                    .iterations = 1,
                    .scratch_planes = 1,
                    .cell = CELL });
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
  .plan = plan,
};
