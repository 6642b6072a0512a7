/* Each scale is denoised on its own: a threshold in a sliding DCT gives a
   guide, and the guide steers a Wiener filter.  A block cannot tell wide noise
   from its mean, so each scale then takes its lowest frequencies from the
   next. */
#include "core/filters/denoise/denoise.h"

#include "core/kernels/kernels.h"
#include "core/transform/octave.h"
#include "core/transform/opponent.h"

#include <math.h>

#define PLANES(colours) (5 * (colours) + 2)
#define TILE_SIZE 512

/* How far a pixel's result looks: two DCT blocks at the coarsest scale, plus
   the blurs that join the scales and the search for similar patches. */
#define REACH 92
#define BLOCK_REACH (ANNEAL_BLOCK - 1)
#define SIMILAR_REACH (ANNEAL_SEARCH_RADIUS + ANNEAL_PATCH_RADIUS)

/* Only what passes this blur is taken from a coarser scale: the rest of it
   rings. */
#define JOIN_SIGMA 0.7
#define JOIN_RADIUS 2

typedef struct
{
  const AnnealDenoiser *denoiser;
  AnnealTask *task;
  int scale;
  AnnealRect place;
  AnnealImage noisy, tone, guide, result;
  guint8 *spare; /* Where the next scale's planes go. */
} Scale;

static AnnealImage
take_planes (guint8 **spare, AnnealRect place, int count)
{
  const AnnealImage planes
      = anneal_image_place (*spare, place.width, place.height, count);
  *spare += anneal_image_bytes (place.width, place.height, count);
  return planes;
}

static AnnealRect
grow (const Scale *scale, AnnealRect part, int margin)
{
  return anneal_rect_grow (part, margin, anneal_image_bounds (&scale->noisy));
}

static void
shrink_channels (const Scale *scale, const AnnealImage *guide,
                 const AnnealImage *to, AnnealRect part)
{
  anneal_image_pad (guide ? guide : &scale->noisy, 1);
  for (int c = 0; c < to->channels && !anneal_task_is_cancelled (scale->task);
       c++)
    {
      const AnnealImage from = anneal_image_channels (&scale->noisy, c, 1),
                        result = anneal_image_channels (to, c, 1);
      const AnnealImage own_guide
          = anneal_image_channels (guide ? guide : to, c, 1);
      /* The colour channels skip the Wiener step at full size: the
         thresholded estimate is their result. */
      if (guide && c > 0 && scale->scale == 0)
        {
          const AnnealImage rows = anneal_image_crop (&own_guide, part),
                            place = anneal_image_crop (&result, part);
          anneal_image_copy (&rows, &place);
          continue;
        }
      const float threshold = c ? 2.9f : scale->scale ? 2.7f : 2.4f;
      const AnnealShrink shrink
          = { .noise = scale->denoiser->noise.spectra[scale->scale][c],
              .tone = &scale->tone,
              .guide = guide ? &own_guide : NULL,
              .threshold = threshold * threshold,
              .row_step = guide && c == 0 ? 2 : 3,
              .row_phase = scale->place.y,
              .column_step = 2,
              .column_phase = scale->place.x };
      anneal_kernels ()->shrink (&shrink, &from, &result, part);
    }
}

/* Evens out the ripples that shrinking leaves in plain areas and along edges.
   A camera's processed noise leaves more of them. */
static void
average_similar (Scale *scale, AnnealRect part)
{
  const AnnealNoise *noise = &scale->denoiser->noise;
  const double patch = pow (2 * ANNEAL_PATCH_RADIUS + 1, 2);
  float scales[ANNEAL_MAX_COLOURS];
  for (int c = 0; c < scale->result.channels; c++)
    scales[c]
        = (float)(pow (anneal_noise_deviation (noise, c) / ANNEAL_LEVELS, -2)
                  / (c ? 8 : patch * (0.45 + 2 * noise->processed)));
  anneal_image_pad (&scale->result, SIMILAR_REACH);
  anneal_kernels ()->similar (&scale->result, scales, &scale->guide, part);
  anneal_image_swap (&scale->result, &scale->guide);
}

static void
find_tone (const Scale *scale, AnnealRect part)
{
  const AnnealImage luminance = anneal_image_channels (&scale->noisy, 0, 1);
  const float tap
      = sqrtf (anneal_opponent_brightness (scale->noisy.channels)) / 7;
  anneal_kernels ()->blur (&luminance, &scale->tone,
                           &(AnnealTaps){ 3, { tap, tap, tap, tap } }, part);
}

/* The DCT continues texture through an impulse better than its neighbours'
 * mean.
 */
static void
fill_impulses_again (const Scale *scale)
{
  const AnnealRect all = anneal_image_bounds (&scale->noisy);
  find_tone (scale, all);
  shrink_channels (scale, NULL, &scale->guide, all);
  anneal_kernels ()->mend (&scale->noisy, &scale->guide,
                           scale->denoiser->trust, &scale->noisy, all);
}

static void denoise_scale (Scale *scale, AnnealRect part);

/* Gives PART of the result the low frequencies of the coarser scale's. */
static void
join_coarser (const Scale *scale, AnnealRect part)
{
  const int colours = scale->noisy.channels;
  Scale coarse = { scale->denoiser, scale->task, scale->scale + 1,
                   anneal_octave_place (scale->place), .spare = scale->spare };
  if (MIN (coarse.place.width, coarse.place.height) < ANNEAL_BLOCK)
    return;
  coarse.noisy = take_planes (&coarse.spare, coarse.place, colours);
  anneal_octave_halve (&scale->noisy, scale->place, &coarse.noisy,
                       anneal_image_bounds (&coarse.noisy));
  const AnnealRect placed = { part.x + scale->place.x, part.y + scale->place.y,
                              part.width, part.height };
  const AnnealRect used = grow (
      &coarse, anneal_rect_within (anneal_octave_place (placed), coarse.place),
      1);
  const AnnealRect needed = grow (&coarse, used, JOIN_RADIUS);
  denoise_scale (&coarse, needed);

  const AnnealTaps taps = anneal_gaussian_within (JOIN_SIGMA, JOIN_RADIUS);
  anneal_octave_halve (&scale->result, scale->place, &coarse.noisy, needed);
  anneal_kernels ()->mix (&coarse.result, 1, &coarse.noisy, -1, &coarse.result,
                          needed);
  anneal_kernels ()->blur (&coarse.result, &coarse.noisy, &taps, used);
  anneal_octave_add_doubled (&coarse.noisy, &scale->result, scale->place,
                             part);
}

static void
denoise_scale (Scale *scale, AnnealRect part)
{
  const AnnealDenoiser *denoiser = scale->denoiser;
  const int colours = scale->noisy.channels;
  const gboolean joins = scale->scale + 1 < ANNEAL_NOISE_SCALES,
                 searches = scale->scale == 0;
  scale->result = take_planes (&scale->spare, scale->place, colours);
  scale->guide = take_planes (&scale->spare, scale->place, colours);
  scale->tone = take_planes (&scale->spare, scale->place, 1);

  const AnnealRect joined = grow (scale, part, searches ? SIMILAR_REACH : 0);
  const AnnealRect filtered
      = grow (scale, joined, joins ? 2 * (JOIN_RADIUS + 1) + 1 : 0);
  const AnnealRect guided = grow (scale, filtered, BLOCK_REACH);

  if (scale->scale == 0 && denoiser->trust)
    fill_impulses_again (scale);
  find_tone (scale, grow (scale, guided, BLOCK_REACH));
  shrink_channels (scale, NULL, &scale->guide, guided);
  shrink_channels (scale, &scale->guide, &scale->result, filtered);
  if (joins)
    join_coarser (scale, joined);
  if (searches && !anneal_task_is_cancelled (scale->task))
    average_similar (scale, part);
}

AnnealImage
anneal_denoise (const AnnealDenoiser *denoiser, AnnealTile *tile)
{
  const AnnealImage *image = &tile->image;
  guint8 *room = MIN (image->width, image->height) < ANNEAL_BLOCK
                     ? NULL
                     : anneal_arena_take_bulk (
                         tile->arena,
                         anneal_image_bytes (image->width, image->height,
                                             PLANES (image->channels)),
                         &tile->error);
  if (!room)
    return *image;
  Scale finest
      = { denoiser, tile->task, 0, tile->place, tile->image, .spare = room };
  denoise_scale (&finest, tile->wanted);
  return finest.result;
}

AnnealPass
anneal_denoise_pass (AnnealPassFunc run)
{
  return (AnnealPass){
    .run = run, .margin = REACH, .iterations = 1, .tile_size = TILE_SIZE
  };
}
