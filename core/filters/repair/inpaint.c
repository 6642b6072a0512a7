/* Fills the selection from its surroundings. */
#include "core/engine/missing-pixels.h"
#include "core/filters/repair/fill.h"
#include "core/measure/selection.h"
#include "core/recipe/common-parameters.h"

/* Beyond this, a margin in proportion costs more than it can show. */
#define WIDEST_MARGIN 4096

typedef struct
{
  int iterations;
  double grain;
  const AnnealSelection *selection;
  int thickness;
} Settings;

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (iterations), .label = N_ ("Iterations"),
    .tooltip = N_ ("How slowly the fill settles. Raising it joins edges more "
                   "crisply, and takes longer."),
    .type = ANNEAL_INTEGER, .initial = 24,
    .range = { 1, ANNEAL_MAX_ITERATIONS }, .slider = { 1, 100 } },
  { ANNEAL_FIELD (grain), .label = N_ ("Grain"),
    .tooltip = N_ ("How much of the surrounding grain the fill gets. Raising "
                   "it hides a wide repair in a grainy picture."),
    .range = { 0, 2 }, .slider = { 0, 1.5 } },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "crease", N_ ("Crease or wire"), "iterations=16" },
  { "torn-print", N_ ("Torn print"), "iterations=48 grain=0.6" },
  { "grainy-film", N_ ("Grainy film"), "grain=1" },
  { NULL },
};

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  settings->selection = anneal_selection_measure (probe, error);
  if (settings->selection)
    settings->thickness = settings->selection->thickness;
  return settings->selection != NULL;
}

static void
run (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
     AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealImage known = anneal_tile_take (tile, 1);
  anneal_image_fill (&known, 1);
  if (anneal_selection_cut_out (settings->selection, &known, tile->place,
                                tile->wanted))
    {
      /* Covering missing pixels would copy selected ones, so they are holes
       * too. */
      if (anneal_missing_any (&tile->image, tile->format))
        for (int y = 0; y < known.height; y++)
          for (int x = 0; x < known.width; x++)
            if (anneal_pixel_is_missing (&tile->image, tile->format, x, y))
              anneal_image_row (&known, 0, y)[x] = 0;
      anneal_fill (
          tile, &known,
          (AnnealFilling){ settings->iterations, settings->grain, 0 });
    }
  anneal_tile_tick (tile);
}

/* Along a tear, a pixel's influence fades within twice the tear's width. */
static void
plan (gconstpointer data, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  const int thickness = ((const Settings *)data)->thickness;
  const int unit = 1 << g_bit_storage (MAX (thickness / 2, 8));
  const int margin = anneal_round_up (
      MAX (MIN (2 * thickness + 16, WIDEST_MARGIN), thickness + 16), unit);
  anneal_plan_add (
      passes, (AnnealPass){ .run = run,
                            .margin = margin,
                            .iterations = 1,
                            .scratch_planes = 1,
                            .cell = 1 << g_bit_storage (MAX (2 * margin, 128)),
                            .sees_missing = TRUE });
}

const AnnealFilter anneal_filter_inpaint = {
  .name = "inpaint",
  .title = N_ ("Mend a Tear (Inpaint)..."),
  .blurb = N_ ("Fill the selection from its surroundings"),
  .help = N_ ("Select a tear, crease or wire, with a little to spare. Edges "
              "and texture are continued across it, and what is selected is "
              "never looked at."),
  .needs_selection = TRUE,
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .plan = plan,
};
