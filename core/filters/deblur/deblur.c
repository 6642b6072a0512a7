/* Undoes a Gaussian blur: an inverse filter that stops where the picture's own
   detail does; the classical denoiser, told what the inverse made of the
   noise; and bounds on what that takes away, and on overshoot. */
#include "core/engine/fourier-frame.h"
#include "core/filters/deblur/softness.h"
#include "core/filters/denoise/denoise.h"
#include "core/kernels/kernels.h"
#include "core/measure/noise-response.h"
#include "core/recipe/common-parameters.h"
#include "core/transform/opponent.h"

#include <math.h>

#define LARGEST_RADIUS 8

/* The σ of edges in a crisp photograph, and the least blur worth undoing. */
#define CRISP 0.68
#define LEAST_RADIUS 0.4

/* Steps that leave edges less than this share of their width have sharpened.
 */
#define SHARPENED 0.92

/* In levels.  No blur is exactly Gaussian, so even a picture without noise is
   inverted only as far as one with this much. */
#define LEAST_NOISE 1.0

/* The picture's power where f σ is 1, in levels squared: of luminance, and of
 * colour. */
#define POWER 650
#define COLOUR_POWER 33

/* Beside artefacts, the inverse ends at this share of the knee's frequency,
   this abruptly, and adds at most this many times what was there. */
#define CUTOFF 0.87
#define CUTOFF_ORDER 20
#define MOST_BOOST 3.0

/* The denoiser may take this many deviations of white noise from the picture
   itself, besides what the inverse added. */
#define REMOVABLE_NOISE 2.5

/* With less than this share of its noise, a picture has been denoised. */
#define DENOISED 0.7

/* For the bound on overshoot, in units of σ: the blur that quietens the noise,
   and how far a pixel looks.  Then how much a ridge's curvature counts, how
   much slope cancels it, and how many deviations of noise it must exceed. */
#define QUIETENING 0.7
#define BOUND_RADIUS 2.5
#define RIDGE_CURVE 5
#define RIDGE_SLOPE 2
#define RIDGE_NOISE 3

typedef struct
{
  double radius, amount, noise;
  double found_noise, deviation; /* In levels: as measured, and as used. */
  double removable; /* What the denoiser may take from the input, in levels. */
  AnnealRolloff rolloff;
  AnnealNoise left;                /* After the inverse. */
  const AnnealResponse *responses; /* For luminance, and for colour. */
} Settings;

static double
measured_noise (gconstpointer settings)
{
  return ((const Settings *)settings)->found_noise;
}

static const AnnealParameter parameters[] = {
  { ANNEAL_FIELD (radius), .symbol = "σ", .label = N_ ("Blur radius"),
    .tooltip = N_ ("The size of the blur to undo, in pixels. Raising it past "
                   "the true size makes outlines heavy."),
    .flags = ANNEAL_AUTO, .range = { 0.1, LARGEST_RADIUS },
    .slider = { 0.1, 4 } },
  { ANNEAL_FIELD (amount), .label = N_ ("Amount"),
    .tooltip = N_ ("1 undoes the blur. Raising it gives fine detail more "
                   "contrast than it had."),
    .initial = 1, .range = { 0, 3 }, .slider = { 0, 2 } },
  { ANNEAL_FIELD (noise), .label = N_ ("Noise level"),
    .tooltip
    = N_ ("Detail fainter than noise of this many levels is not brought back. "
          "Raising it gives a smoother, softer result."),
    .flags = ANNEAL_AUTO | ANNEAL_ADVANCED | ANNEAL_LOGARITHMIC,
    .range = { 0.01, 255 }, .slider = { 0.5, 30 },
    .measured = measured_noise },
  { NULL },
};

static const AnnealPreset presets[] = {
  { "gentle", N_ ("Gentle"), "amount=0.6" },
  { "flatbed", N_ ("Flatbed scanner"), "radius=1.2" },
  { "misfocus", N_ ("Slightly out of focus"), "radius=2 amount=1.1" },
  { NULL },
};

/* What is left of the inverse's BOOST at a frequency, given as its SQUARE,
   when the noise is not white.  Artefacts are neither raised nor smoothed. */
static double
distrust (const AnnealRolloff *rolloff, double boost, double square)
{
  const double artefacts = rolloff->artefacts;
  if (boost < 0)
    return boost * (1 - artefacts);
  boost /= 1
           + artefacts
                 * pow (square / pow (CUTOFF * rolloff->knee, 2),
                        CUTOFF_ORDER / 2.0);
  return boost / hypot (1, artefacts * boost / MOST_BOOST);
}

/* Wiener's filter H / (H² + N / S), for a picture whose power S falls as 1 /
   f². RESTRAINT is N / S where f σ is 1. */
static void
design (const Settings *settings, double restraint, AnnealResponse *response)
{
  double blurs[ANNEAL_FOURIER_SIDE], squares[ANNEAL_FOURIER_SIDE];
  for (int i = 0; i < ANNEAL_FOURIER_SIDE; i++)
    {
      squares[i] = pow (anneal_fourier_frequency (i) * settings->radius, 2);
      blurs[i] = exp (-2 * G_PI * G_PI * squares[i]);
    }
  for (int y = 0; y < ANNEAL_FOURIER_SIDE; y++)
    for (int x = 0; x < ANNEAL_FOURIER_COLUMNS; x++)
      {
        const double blur
            = blurs[x] * blurs[y],
            inverse
            = blur / (blur * blur + restraint * (squares[x] + squares[y]));
        const double boost
            = distrust (&settings->rolloff, inverse - 1,
                        (squares[x] + squares[y]) / pow (settings->radius, 2));
        response->gains[y * ANNEAL_FOURIER_COLUMNS + x]
            = (float)(1
                      + boost
                            * (boost > 0 ? settings->amount
                                         : fmin (settings->amount, 1)));
      }
}

static gboolean
is_idle (gconstpointer settings)
{
  return ((const Settings *)settings)->radius == 0;
}

static double
choose_radius (double sigma)
{
  /* Edges as sharp as CRISP need no deblurring.  For softer ones, the radius
     quickly approaches their whole measured blur. */
  const double radius = sigma * (1 - pow (CRISP / fmax (sigma, CRISP), 6));
  return radius < LEAST_RADIUS
             ? 0
             : round (100 * fmin (radius, LARGEST_RADIUS)) / 100;
}

static void
design_responses (Settings *settings, double deviation, AnnealProbe *probe)
{
  const double variance = pow (deviation, 2) + pow (LEAST_NOISE, 2);
  AnnealResponse *responses
      = anneal_probe_allocate (probe, 2 * sizeof *responses);
  design (settings, variance / POWER, &responses[0]);
  design (settings, variance / COLOUR_POWER, &responses[1]);
  for (int c = 0; c < probe->format.colours; c++)
    {
      anneal_noise_filter (&settings->left, c, &responses[c > 0]);
      anneal_noise_multiply (&settings->left, c, fmin (settings->amount, 1));
    }
  settings->responses = responses;
}

/* A denoiser's smoothing looks like blur, and hides how little detail stood
   above the noise.  So both are measured on the picture as it was before any
   step.  The steps can only lower the blur, by having sharpened it. */
static gboolean
resolve (gpointer data, AnnealProbe *probe, GError **error)
{
  Settings *settings = data;
  const int colours = probe->format.colours;
  AnnealProbe source = anneal_probe_of_source (probe);
  const AnnealSoftness *before = anneal_softness_measure (&source, error);
  if (!before)
    return FALSE;
  settings->found_noise
      = anneal_noise_mean_deviation (&before->noise, colours);
  if (is_idle (settings) && choose_radius (before->sigma) == 0)
    return TRUE;
  const AnnealSoftness *now = anneal_softness_measure (probe, error);
  if (!now)
    return FALSE;
  if (settings->radius == 0)
    settings->radius = choose_radius (now->edges < SHARPENED * before->edges
                                          ? fmin (before->sigma, now->sigma)
                                          : before->sigma);
  if (is_idle (settings))
    return TRUE;

  const gboolean is_given = settings->noise > 0;
  settings->rolloff = before->rolloff;
  settings->removable = REMOVABLE_NOISE
                        * (is_given ? settings->noise
                                    : fmin (before->rolloff.white_noise,
                                            now->rolloff.white_noise));
  /* What a denoiser has left is grain that was meant to stay. */
  if (!is_given
      && anneal_noise_mean_deviation (&now->noise, colours)
             < DENOISED * settings->found_noise)
    settings->removable = 0;
  settings->left = now->noise;
  if (is_given)
    anneal_noise_white (settings->noise, &settings->left);
  settings->deviation = anneal_noise_mean_deviation (&settings->left, colours);
  design_responses (
      settings,
      fmax (settings->deviation, is_given ? 0 : settings->found_noise), probe);
  return TRUE;
}

static char *
describe (gconstpointer data)
{
  const Settings *settings = data;
  return is_idle (settings)
             ? g_strdup (_ ("Found no blur to undo, so nothing is sharpened."))
             : g_strdup_printf (_ ("Undoing a blur of %.1f pixels."),
                                settings->radius);
}

/* A halo is a value beyond all those around it in the BLURRED channel.  Only a
   thin line or a dot, which the blur has dimmed, may go further, and only in
   luminance, whose WHITE is then not 0. */
static void
prevent_halos (const Settings *settings, const AnnealImage *blurred,
               float white, const AnnealImage *sharp, AnnealRect part,
               const AnnealImage *room)
{
  const double sigma = fmax (QUIETENING * settings->radius, 0.5);
  const AnnealTaps taps = anneal_gaussian (sigma);
  const double curve
      = white > 0 ? RIDGE_CURVE * settings->radius * settings->radius : 0;
  /* The Laplacian of a Gaussian passes 1 / (2π σ⁶) of white noise's variance.
   */
  const double noise = curve * settings->deviation / ANNEAL_LEVELS
                       / sqrt (2 * G_PI * pow (sigma, 6));
  const AnnealRidges ridges
      = { (float)curve, (float)(RIDGE_SLOPE * curve / settings->radius),
          (float)(RIDGE_NOISE * noise), white };
  const int radius = (int)ceil (BOUND_RADIUS * settings->radius);
  const AnnealRect bounds = anneal_image_bounds (sharp);
  const AnnealImage smooth = anneal_image_channels (room, 0, 1),
                    low = anneal_image_channels (room, 1, 1),
                    high = anneal_image_channels (room, 2, 1);
  anneal_kernels ()->blur (blurred, &smooth, &taps,
                           anneal_rect_grow (part, radius + 1, bounds));
  anneal_image_pad (&smooth, 1);
  if (white > 0)
    anneal_kernels ()->peaks (&smooth, ridges, &low, &high,
                              anneal_rect_grow (part, radius, bounds));
  anneal_kernels ()->confine (white > 0 ? &low : &smooth,
                              white > 0 ? &high : &smooth, radius, sharp,
                              part);
}

/* Halos are prevented here for colour.  For luminance that waits until after
   the denoiser, which rings a little too; so the blurred luminance is handed
   to the next pass in the tile's state. */
static void
run_inverse (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
             AnnealTile *tile)
{
  const Settings *settings = data;
  const int colours = tile->image.channels;
  AnnealFourierFrame frame;
  AnnealImage planes;
  if (!anneal_fourier_frame (tile, &frame)
      || !anneal_tile_borrow (tile, &planes, ANNEAL_FOURIER_SIDE,
                              ANNEAL_FOURIER_SIDE, colours + 3))
    return;
  const AnnealImage result = anneal_image_channels (&planes, 0, colours),
                    room = anneal_image_channels (&planes, colours, 3);
  for (int c = 0; c < colours; c++)
    {
      const AnnealImage blurred = anneal_image_channels (&frame.square, c, 1),
                        sharp = anneal_image_channels (&result, c, 1);
      const AnnealImage wanted = anneal_image_crop (&blurred, frame.wanted),
                        kept = anneal_image_crop (&tile->state, tile->wanted);
      anneal_fourier_forward (&blurred, 0, frame.spectra[0]);
      anneal_fourier_multiply (frame.spectra[0], &settings->responses[c > 0],
                               FALSE, frame.spectra[1]);
      anneal_fourier_backward (frame.spectra[1], &sharp, 0);
      if (c == 0)
        anneal_image_copy (&wanted, &kept);
      else
        prevent_halos (settings, &blurred, 0, &sharp, frame.wanted, &room);
    }
  anneal_fourier_unframe (&frame, &result, tile);
}

/* Faint texture passes for noise, so the denoiser may only take back what the
   inverse added: the luminance of RESULT stays between BLURRED and SHARP, give
   or take SLACK.
 */
static void
keep_texture (const AnnealImage *blurred, const AnnealImage *sharp,
              float slack, const AnnealImage *result, AnnealRect part)
{
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      const float *first = anneal_image_row (blurred, 0, y),
                  *second = anneal_image_row (sharp, 0, y);
      float *row = anneal_image_row (result, 0, y);
      for (int x = part.x; x < anneal_rect_right (part); x++)
        {
          const float low = MIN (first[x], second[x]) - slack,
                      high = MAX (first[x], second[x]) + slack,
                      raised = MAX (row[x], low);
          row[x] = MIN (raised, high);
        }
    }
}

static void
run_denoise (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
             AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealImage room = anneal_tile_take (tile, 3);
  anneal_to_opponent (&tile->image);
  const AnnealImage sharp = tile->image;
  tile->image
      = anneal_denoise (&(AnnealDenoiser){ .noise = settings->left }, tile);
  keep_texture (&tile->state, &sharp,
                (float)(settings->removable / ANNEAL_LEVELS), &tile->image,
                tile->wanted);
  const AnnealImage luminance = anneal_image_channels (&tile->image, 0, 1);
  prevent_halos (settings, &tile->state,
                 1 / anneal_opponent_brightness (tile->image.channels),
                 &luminance, tile->wanted, &room);
  anneal_from_opponent (&tile->image, tile->wanted);
  anneal_tile_tick (tile);
}

static void
plan (gconstpointer data, int colours G_GNUC_UNUSED, AnnealPlan *passes)
{
  if (is_idle (data) || ((const Settings *)data)->amount == 0)
    {
      anneal_plan_add_idle (passes);
      return;
    }
  anneal_plan_add (passes, (AnnealPass){ .run = run_inverse,
                                         .margin = ANNEAL_FOURIER_MARGIN,
                                         .cell = ANNEAL_FOURIER_CELL,
                                         .state_planes = 1 });
  AnnealPass second = anneal_denoise_pass (run_denoise);
  second.state_planes = 1;
  second.scratch_planes = 3;
  anneal_plan_add (passes, second);
}

const AnnealFilter anneal_filter_deblur = {
  .name = "deblur",
  .title = N_ ("Sharpen a Soft Picture (Deblur)..."),
  .blurb = N_ ("Measure the blur and undo it, without halos or more grain"),
  .help = N_ ("For soft scans and slight misfocus; not for a shaken camera. "
              "It measures the blur at the sharpest edges, and leaves a sharp "
              "picture as it is."),
  .settings_size = sizeof (Settings),
  .parameters = parameters,
  .presets = presets,
  .resolve = resolve,
  .describe = describe,
  .is_idle = is_idle,
  .plan = plan,
};
