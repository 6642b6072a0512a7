#include "core/filters/descreen/unscreened.h"

#include "core/kernels/kernels.h"

#define SIDE ANNEAL_FOURIER_SIDE

/* Of the variance around a place, the share that is the screen's own
   waves: below the first there is only text or line art, and from the second
   on there is a screen. */
#define UNSCREENED 0.1f
#define SCREENED 0.25f

/* The same, as shares of what the filter takes away: an edge adds less to
 * that. */
#define FEW_WAVES 0.2f
#define MOSTLY_WAVES 0.35f

/* In a scan without greys, sparse dots make no waves.  They are told from
   strokes by their corners: the square of the mixed derivative, over the
   variance.  The paper beside a stroke sees only its corners, and has less
   variance than one dot makes. */
#define STROKES 1.5f
#define DOTS 2.2f
#define ONE_DOT 0.012f

#define MOMENTS (ANNEAL_UNSCREENED_PLANES / 2)

/* An edge in a picture outweighs the screen beside it.  So a place counts as
   screened if, over this σ in pixels, these shares of the places are. */
#define NEIGHBOURHOOD 12
#define FEW_SCREENED 0.15f
#define MANY_SCREENED 0.35f

static void
take_moments (const float *restrict luminance, const float *restrict filtered,
              float *restrict waves, float *restrict first,
              float *restrict second, float *restrict removed)
{
  for (int x = 0; x < SIDE; x++)
    {
      waves[x] *= waves[x];
      first[x] = luminance[x];
      second[x] = luminance[x] * luminance[x];
      removed[x] = (luminance[x] - filtered[x]) * (luminance[x] - filtered[x]);
    }
}

static void
take_corners (const float *restrict row, const float *restrict below,
              float *restrict corners)
{
  for (int x = 0; x < SIDE; x++)
    {
      const float corner = row[x] - row[x + 1] - below[x] + below[x + 1];
      corners[x] = corner * corner;
    }
}

static inline float
ramp (float value, float from, float to)
{
  const float share = (value - from) / (to - from), raised = MAX (share, 0);
  return MIN (raised, 1);
}

void
anneal_spare_unscreened (const AnnealFourierFrame *frame,
                         const AnnealHalftone *halftone,
                         const AnnealImage *result, const AnnealImage *room)
{
  const double sigma
      = CLAMP (halftone->period, 3, ANNEAL_FOURIER_MARGIN / 4.0);
  const AnnealTaps taps = anneal_gaussian_within (sigma, (int)(2.5 * sigma)),
                   wide_taps
                   = anneal_gaussian_within (NEIGHBOURHOOD, 2 * NEIGHBOURHOOD);
  const AnnealRect bounds
      = anneal_image_bounds (result),
      judged = anneal_rect_grow (frame->wanted, wide_taps.radius, bounds),
      around = anneal_rect_grow (judged, taps.radius, bounds);
  const AnnealImage moments = anneal_image_channels (room, 0, MOMENTS),
                    means = anneal_image_channels (room, MOMENTS, MOMENTS),
                    screened = anneal_image_channels (room, 0, 1),
                    nearby = anneal_image_channels (room, 1, 1);
  const float least = halftone->bilevel ? ONE_DOT : 0;
  anneal_image_pad (&frame->square, 1);
  for (int y = around.y; y < anneal_rect_bottom (around); y++)
    {
      take_moments (
          anneal_image_row (&frame->square, 0, y),
          anneal_image_row (result, 0, y), anneal_image_row (room, 0, y),
          anneal_image_row (room, 1, y), anneal_image_row (room, 2, y),
          anneal_image_row (room, 3, y));
      take_corners (anneal_image_row (&frame->square, 0, y),
                    anneal_image_nearest_row (&frame->square, 0, y + 1),
                    anneal_image_row (room, 4, y));
    }
  anneal_kernels ()->blur (&moments, &means, &taps, judged);
  for (int y = judged.y; y < anneal_rect_bottom (judged); y++)
    for (int x = judged.x; x < anneal_rect_right (judged); x++)
      {
        const float mean
            = anneal_image_row (&means, 1, y)[x],
            variance = anneal_image_row (&means, 2, y)[x] - mean * mean,
            scale = 1 / MAX (variance, least + 1e-6f),
            waves = ramp (anneal_image_row (&means, 0, y)[x] * scale,
                          UNSCREENED, SCREENED),
            beside = ramp (
                anneal_image_row (&means, 0, y)[x]
                    / MAX (anneal_image_row (&means, 3, y)[x], least + 1e-5f),
                FEW_WAVES, MOSTLY_WAVES),
            dots
            = ramp (anneal_image_row (&means, 4, y)[x] * scale, STROKES, DOTS)
              * (float)halftone->bilevel;
        anneal_image_row (&screened, 0, y)[x]
            = MAX (MAX (waves, beside), dots);
      }
  anneal_kernels ()->blur (&screened, &nearby, &wide_taps, frame->wanted);
  for (int y = frame->wanted.y; y < anneal_rect_bottom (frame->wanted); y++)
    for (int x = frame->wanted.x; x < anneal_rect_right (frame->wanted); x++)
      {
        float *share = anneal_image_row (&screened, 0, y) + x;
        const float around_it = ramp (anneal_image_row (&nearby, 0, y)[x],
                                      FEW_SCREENED, MANY_SCREENED);
        *share = MAX (*share, around_it);
      }
  anneal_kernels ()->mend (result, &frame->square, &screened, result,
                           frame->wanted);
}
