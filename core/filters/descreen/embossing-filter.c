/* The scan is  picture + depth (picture) × relief,  and the relief is a sum of
   waves whose amplitudes and phases drift as the paper warps.  Those are
   fitted around each pixel by weighted least squares, which is a normalised
   convolution (Knutsson and Westin, 1993):

     relief += ripples ∗ (weight × depth × rest) / window ∗ (weight × depth²)

   The weight is 0 beyond the picture, and low where it has detail of its own,
   so edges neither lose sharpness nor leave ripples around them. */
#include "core/filters/descreen/embossing-filter.h"

#include "core/kernels/kernels.h"
#include "core/transform/opponent.h"

#define SIDE ANNEAL_FOURIER_SIDE
#define COLUMNS ANNEAL_FOURIER_COLUMNS

/* The window's σ in spacings, and its limits in pixels. */
#define WINDOW_SPACINGS 1.3
#define NARROWEST_WINDOW 26
#define WIDEST_WINDOW 28

/* The σ, in spacings, of a blur that leaves nothing of the lattice. */
#define TONE_SPACINGS 0.45

/* Detail is measured over this σ in pixels; that of this many levels halves
   the weight. */
#define DETAIL_SIGMA 4.0
#define QUIET 3.0

#define ROUNDS 2

/* Where the weights add up to no more than this, the relief is hardly changed.
 */
#define DOUBT 0.02f

/* A ripple that shares its band with the picture is believed this much less.
 */
#define PURITY_POWER 2

/* Planes to work in. */
enum
{
  FINE, /* The luminance, less its tones. */
  RELIEF,
  DEPTH,
  WEIGHT,
  SUM,
  NORM,
  PLANES
};

/* Adds a Gaussian band around X, Y: the spectrum of a wave under a window of
   SIGMA pixels. */
static void
add_band (AnnealResponse *response, float x, float y, double sigma, float gain)
{
  const float narrowness = (float)(2 * pow (G_PI * sigma, 2));
  float across[COLUMNS];
  for (int i = 0; i < COLUMNS; i++)
    across[i]
        = expf (-narrowness
                * powf (remainderf (anneal_fourier_frequency (i) - x, 1), 2));
  for (int j = 0; j < SIDE; j++)
    {
      const float down
          = gain
            * expf (
                -narrowness
                * powf (remainderf (anneal_fourier_frequency (j) - y, 1), 2));
      for (int i = 0; i < COLUMNS && down > 1e-6f; i++)
        response->gains[j * COLUMNS + i] += down * across[i];
    }
}

void
anneal_embossing_design (const AnnealEmbossing *embossing, double strength,
                         AnnealEmbossingFilter *filter)
{
  const double sigma = fmax (CLAMP (WINDOW_SPACINGS * embossing->spacing,
                                    NARROWEST_WINDOW, WIDEST_WINDOW)
                                 / sqrt (fmax (strength, 1)),
                             0.6 * embossing->spacing);
  for (const AnnealRipple *ripple = embossing->ripples;
       ripple < embossing->ripples + embossing->count; ripple++)
    {
      const float gain = powf (ripple->purity, PURITY_POWER);
      add_band (&filter->ripples, ripple->x, ripple->y, sigma, gain);
      add_band (&filter->ripples, -ripple->x, -ripple->y, sigma, gain);
    }
  add_band (&filter->window, 0, 0, sigma, 1);
  add_band (&filter->tones, 0, 0, TONE_SPACINGS * embossing->spacing, 1);
  filter->slope = (float)embossing->slope;
  filter->share = (float)fmin (strength, 1);
}

static void
convolve (const AnnealFourierFrame *frame, const AnnealResponse *response,
          const AnnealImage *room, int plane)
{
  anneal_fourier_forward (room, plane, frame->spectra[0]);
  anneal_fourier_multiply (frame->spectra[0], response, FALSE,
                           frame->spectra[1]);
  anneal_fourier_backward (frame->spectra[1], room, plane);
}

static inline float
depth_at (float slope, float value)
{
  const float raised = MAX (value, 0);
  return 1 + slope * (MIN (raised, 1) - 0.5f);
}

/* Sets DEPTH from the picture as the relief so far leaves it, SUM to what that
   relief does not explain, and NORM to its square. */
static void
take_rest (const AnnealEmbossingFilter *filter,
           const AnnealFourierFrame *frame, const AnnealImage *room)
{
  const float scale = anneal_opponent_brightness (frame->square.channels);
  for (int y = 0; y < SIDE; y++)
    {
      const float *scan = anneal_image_row (&frame->square, 0, y),
                  *relief = anneal_image_row (room, RELIEF, y),
                  *fine = anneal_image_row (room, FINE, y);
      float *depth = anneal_image_row (room, DEPTH, y),
            *rest = anneal_image_row (room, SUM, y),
            *squares = anneal_image_row (room, NORM, y);
      for (int x = 0; x < SIDE; x++)
        {
          depth[x] = depth_at (filter->slope,
                               scale * (scan[x] - depth[x] * relief[x]));
          rest[x] = fine[x] - depth[x] * relief[x];
          squares[x] = scale * scale * rest[x] * rest[x];
        }
    }
}

static void
improve (const AnnealEmbossingFilter *filter, const AnnealFourierFrame *frame,
         gboolean weighs, const AnnealImage *room)
{
  const AnnealRect inside = frame->inside;
  take_rest (filter, frame, room);
  const AnnealImage squares = anneal_image_channels (room, NORM, 1),
                    details = anneal_image_channels (room, WEIGHT, 1);
  const AnnealTaps taps
      = anneal_gaussian_within (DETAIL_SIGMA, (int)(2 * DETAIL_SIGMA));
  if (weighs)
    anneal_kernels ()->blur (&squares, &details, &taps,
                             anneal_image_bounds (room));
  else
    anneal_image_fill (&details, 0);
  const float quiet = (float)pow (QUIET / ANNEAL_LEVELS, 2);
  for (int y = 0; y < SIDE; y++)
    {
      const float *depth = anneal_image_row (room, DEPTH, y),
                  *detail = anneal_image_row (room, WEIGHT, y);
      float *sum = anneal_image_row (room, SUM, y),
            *norm = anneal_image_row (room, NORM, y);
      const int right = y >= inside.y && y < anneal_rect_bottom (inside)
                            ? anneal_rect_right (inside)
                            : 0;
      for (int x = 0; x < SIDE; x++)
        {
          const float weight = (float)((x >= inside.x) & (x < right)) * quiet
                               / (quiet + detail[x]);
          sum[x] *= weight * depth[x];
          norm[x] = weight * depth[x] * depth[x];
        }
    }
  convolve (frame, &filter->ripples, room, SUM);
  convolve (frame, &filter->window, room, NORM);
  for (int y = 0; y < SIDE; y++)
    {
      const float *sum = anneal_image_row (room, SUM, y),
                  *norm = anneal_image_row (room, NORM, y);
      float *relief = anneal_image_row (room, RELIEF, y);
      for (int x = 0; x < SIDE; x++)
        relief[x] += sum[x] / (fabsf (norm[x]) + DOUBT);
    }
}

/* Glints are white, and each colour shows them by its own value. */
static void
subtract (const AnnealEmbossingFilter *filter, const AnnealFourierFrame *frame,
          const AnnealImage *room, AnnealTile *tile)
{
  const float scale = anneal_opponent_brightness (tile->image.channels);
  const AnnealImage planes = anneal_image_crop (room, frame->wanted),
                    image = anneal_image_crop (&tile->image, tile->wanted);
  for (int c = 0; c < image.channels; c++)
    for (int y = 0; y < image.height; y++)
      {
        const float *relief = anneal_image_row (&planes, RELIEF, y),
                    *depth = anneal_image_row (&planes, DEPTH, y);
        float *row = anneal_image_row (&image, c, y);
        for (int x = 0; x < image.width; x++)
          row[x] -= filter->share * scale * relief[x]
                    * depth_at (filter->slope,
                                row[x] - scale * relief[x] * depth[x]);
      }
}

void
anneal_embossing_remove (const AnnealEmbossingFilter *filter, AnnealTile *tile)
{
  AnnealFourierFrame frame;
  AnnealImage room;
  if (!anneal_fourier_frame (tile, &frame)
      || !anneal_tile_borrow (tile, &room, SIDE, SIDE, PLANES))
    return;
  const AnnealImage luminance = anneal_image_channels (&frame.square, 0, 1),
                    fine = anneal_image_channels (&room, FINE, 1),
                    unknown = anneal_image_channels (&room, RELIEF, 2);
  anneal_image_fill (&unknown, 0);
  anneal_image_copy (&luminance, &fine);
  convolve (&frame, &filter->tones, &room, FINE);
  anneal_kernels ()->mix (&luminance, 1, &fine, -1, &fine,
                          anneal_image_bounds (&room));
  for (int round = 0; round < ROUNDS; round++)
    improve (filter, &frame, round > 0, &room);
  subtract (filter, &frame, &room, tile);
}
