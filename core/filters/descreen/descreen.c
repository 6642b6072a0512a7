/* Removes the halftone screen, or the paper's embossing, from a scanned print.
 */
#include "core/filters/denoise/denoise.h"
#include "core/filters/descreen/embossing-filter.h"
#include "core/filters/descreen/halftone-border.h"
#include "core/filters/descreen/halftone-response.h"
#include "core/filters/descreen/unscreened.h"
#include "core/kernels/kernels.h"
#include "core/measure/noise-response.h"
#include "core/recipe/common-parameters.h"
#include "core/transform/opponent.h"

#include <math.h>

#define SIDE ANNEAL_FOURIER_SIDE

/* The noise that chance leaves in the tones of a scan without greys, in
 * levels. */
#define BILEVEL_NOISE 70

/* The notches leave a little of the screen, which is then denoised.  It is
   modelled as white noise of this share of the screen's deviation, put through
   the same notches. */
#define LEFT_OVER 0.27

/* For periods above this many pixels, that noise grows with the root of the
   period. */
#define FINE_PERIOD 4

typedef struct
{
  double period, strength;
  double resolution;
  AnnealHalftone halftone;
  AnnealNoise left;
  const AnnealHalftoneResponse *response;
  AnnealEmbossing embossing;
  const AnnealEmbossingFilter *embossing_filter;
} Settings;

static double
measured_period (gconstpointer data)
{
  const Settings *settings = data;
  return settings->embossing.count > 0 ? settings->embossing.spacing
                                       : settings->halftone.period;
}

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (period), .label = N_ ("Dot spacing"),
    .tooltip = N_ ("In pixels: the scan's resolution over the screen's lines "
                   "an inch. Give it if no screen is found."),
    .flags = ANNEAL_AUTO | ANNEAL_LOGARITHMIC,
    .range = { 1.4, ANNEAL_LONGEST_PERIOD }, .measured = measured_period },
  { ANNEAL_FIELD (strength), .label = N_ ("Strength"),
    .tooltip = N_ ("Raising it removes more of what is left of the screen, "
                   "and more fine detail. Below 1, some of the screen stays."),
    .initial = 1, .range = { 0, 10 }, .slider = { 0, 4 } },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "magazine", N_ ("Magazine"), "strength=1.3" },
  { "newspaper", N_ ("Newspaper"), "strength=2.5" },
  { NULL },
};

static gboolean
is_idle (gconstpointer settings)
{
  return measured_period (settings) == 0;
}

static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  settings->resolution = probe->picture->resolution;
  if (!anneal_halftone_find (probe, settings->period, &settings->halftone,
                             &settings->embossing, error))
    return FALSE;
  if (is_idle (settings))
    return TRUE;
  if (settings->embossing.count > 0)
    {
      AnnealEmbossingFilter *filter
          = anneal_probe_allocate (probe, sizeof *filter);
      anneal_embossing_design (&settings->embossing, settings->strength,
                               filter);
      settings->embossing_filter = filter;
      return TRUE;
    }
  AnnealHalftoneResponse *response
      = anneal_probe_allocate (probe, sizeof *response);
  anneal_halftone_design (&settings->halftone, probe->format.colours,
                          settings->strength, response);
  settings->response = response;
  anneal_noise_white (
      (settings->halftone.bilevel
           ? BILEVEL_NOISE
           : LEFT_OVER * settings->halftone.deviation
                 * sqrt (anneal_halftone_roughness (&settings->halftone,
                                                    probe->format.colours)))
          * settings->strength
          * sqrt (fmax (settings->halftone.period / FINE_PERIOD, 1)),
      &settings->left);
  for (int c = 0; c < probe->format.colours; c++)
    anneal_noise_filter (&settings->left, c, &response->picture[0][0]);
  return TRUE;
}

static char *
describe (gconstpointer data)
{
  const Settings *settings = data;
  const AnnealHalftone *halftone = &settings->halftone;
  /* GIMP supposes 72 pixels an inch for a file that does not say. */
  const gboolean is_scan = settings->resolution >= 150;
  if (is_idle (settings))
    return g_strdup (_ ("Found no halftone screen, so none is removed."));
  if (settings->embossing.count > 0)
    return g_strdup_printf (
        _ ("Found embossed paper, with a texture of bumps %.1f pixels apart."),
        settings->embossing.spacing);
  if (halftone->supposed)
    return g_strdup (_ ("Found no dots of that spacing, so everything that "
                        "fine is smoothed away."));
  return is_scan ? g_strdup_printf (_ ("Found a screen of %.0f lines an inch "
                                       "(dots %.1f pixels apart), at %.0f°."),
                                    settings->resolution / halftone->period,
                                    halftone->period, halftone->angle)
                 : g_strdup_printf (
                     _ ("Found a screen of dots %.1f pixels apart, at %.0f°."),
                     halftone->period, halftone->angle);
}

/* Sums the frame's channels, each through its own response. */
static void
combine (const AnnealFourierFrame *frame, const AnnealResponse *responses,
         const AnnealImage *result, int channel)
{
  AnnealComplex *sum = frame->spectra[ANNEAL_MAX_COLOURS];
  for (int c = 0; c < frame->square.channels; c++)
    anneal_fourier_multiply (frame->spectra[c], &responses[c], c > 0, sum);
  anneal_fourier_backward (sum, result, channel);
}

static gboolean
is_page_without_greys (const AnnealHalftone *halftone)
{
  return halftone->bilevel && !halftone->covers_all;
}

static void
run_filter (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
            AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealHalftone *halftone = &settings->halftone;
  AnnealFourierFrame frame;
  AnnealImage result, room;
  if (!anneal_fourier_frame (tile, &frame)
      || !anneal_tile_borrow (tile, &result, SIDE, SIDE, tile->image.channels)
      || !anneal_tile_borrow (tile, &room, SIDE, SIDE,
                              ANNEAL_UNSCREENED_PLANES))
    return;
  if (!is_page_without_greys (halftone))
    anneal_halftone_continue (halftone, &frame);
  for (int c = 0; c < result.channels; c++)
    anneal_fourier_forward (&frame.square, c, frame.spectra[c]);
  for (int c = 0; c < result.channels; c++)
    combine (&frame, settings->response->picture[c], &result, c);
  if (!halftone->covers_all)
    {
      combine (&frame, settings->response->halftone, &room, 0);
      anneal_spare_unscreened (&frame, halftone, &result, &room);
      const AnnealImage screened
          = anneal_image_channels (&room, 0, tile->state.channels);
      const AnnealImage from = anneal_image_crop (&screened, frame.wanted),
                        to = anneal_image_crop (&tile->state, tile->wanted);
      anneal_image_copy (&from, &to);
    }

  /* Dots span every tone, so this holds back only ripples on bare paper and
   * solid ink. */
  anneal_kernels ()->confine (&frame.square, &frame.square,
                              (int)ceil (halftone->period * 0.75), &result,
                              frame.wanted);
  anneal_fourier_unframe (&frame, &result, tile);
}

static void
run_denoise (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
             AnnealTile *tile)
{
  anneal_to_opponent (&tile->image);
  const AnnealImage filtered = tile->image;
  tile->image = anneal_denoise (
      &(AnnealDenoiser){ .noise = ((const Settings *)data)->left }, tile);
  if (tile->state.channels)
    anneal_kernels ()->mend (&tile->image, &filtered, &tile->state,
                             &tile->image, tile->wanted);
  anneal_from_opponent (&tile->image, tile->wanted);
  anneal_tile_tick (tile);
}

static void
run_embossing (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
               AnnealTile *tile)
{
  anneal_embossing_remove (((const Settings *)data)->embossing_filter, tile);
  anneal_tile_tick (tile);
}

static void
plan (gconstpointer data, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  if (is_idle (data) || ((const Settings *)data)->strength == 0)
    {
      anneal_plan_add_idle (passes);
      return;
    }
  if (((const Settings *)data)->embossing.count > 0)
    {
      anneal_plan_add (passes, (AnnealPass){ .run = run_embossing,
                                             .iterations = 1,
                                             .margin = ANNEAL_FOURIER_MARGIN,
                                             .cell = ANNEAL_FOURIER_CELL });
      return;
    }
  /* The noise of a scan without greys would smudge its text.  So the share of
   * screen at each pixel goes on to the denoising. */
  AnnealPass second = anneal_denoise_pass (run_denoise);
  second.state_planes
      = is_page_without_greys (&((const Settings *)data)->halftone);
  anneal_plan_add (passes,
                   (AnnealPass){ .run = run_filter,
                                 .margin = ANNEAL_FOURIER_MARGIN,
                                 .cell = ANNEAL_FOURIER_CELL,
                                 .state_planes = second.state_planes });
  anneal_plan_add (passes, second);
}

const AnnealFilter anneal_filter_descreen = {
  .name = "descreen",
  .title = N_ ("Remove a Printer's Screen (Descreen)..."),
  .blurb
  = N_ ("Find the dots of a scanned print, and make smooth tones of them"),
  .help = N_ ("For pictures scanned from books, magazines and newspapers, and "
              "for photographs on honeycomb or silk paper. Use "
              "it first, before resizing. Text stays crisp, and a picture "
              "without such a pattern is not changed."),
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .describe = describe,
  .is_idle = is_idle,
  .plan = plan,
};
