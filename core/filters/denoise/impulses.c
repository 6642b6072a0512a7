#include "core/filters/denoise/impulses.h"

#include "core/kernels/kernels.h"
#include "core/transform/opponent.h"

#include <math.h>

/* What is assumed while counting, and the least that is believed. */
#define FIRST_GUESS 0.05
#define LEAST_SHARE 0.002
#define COUNTED_PATCHES 16

/* Texture is grey too, so a grey impulse needs more evidence. */
#define GREY_WEIGHT 0.25

/* Each pixel is judged against its trusted neighbours alone: against what
   they predict, and against how well they are predicted themselves.  Texture
   is hard to predict, and so is spared. */
static void
judge (const AnnealImage *image, AnnealImpulses impulses,
       const AnnealImage *trust, const AnnealImage *scratch)
{
  static const float near[] = { 1, 0.35f, 0.015f }, wide[] = { 1, 0.9f, 0.7f };
  const AnnealKernels *kernels = anneal_kernels ();
  const AnnealRect all = anneal_image_bounds (image);
  const AnnealImage residual
      = anneal_image_channels (scratch, 0, image->channels);
  const AnnealImage variance
      = anneal_image_channels (scratch, image->channels, image->channels);
  anneal_image_fill (trust, 1);
  for (int round = 0; round < ANNEAL_IMPULSE_ROUNDS; round++)
    {
      /* At first the impulses inflate the variance, so suspicion starts high.
       */
      const double odds = impulses.share / (1 - impulses.share)
                          * pow (2.5, ANNEAL_IMPULSE_ROUNDS - 1 - round);
      kernels->neighbours (image, trust, near, FALSE, &residual, all);
      kernels->mix (image, 1, &residual, -1, &residual, all);
      kernels->neighbours (&residual, trust, wide, TRUE, &variance, all);
      kernels->trust (&residual, &variance, (float)odds,
                      (float)(GREY_WEIGHT * impulses.grey), trust, all);
    }
  kernels->neighbours (image, trust, near, FALSE, &residual, all);
}

void
anneal_impulses_mend (const AnnealImage *image, AnnealImpulses impulses,
                      const AnnealImage *trust, const AnnealImage *scratch)
{
  if (image->width * image->height == 1)
    {
      anneal_image_fill (trust, 1);
      return;
    }
  judge (image, impulses, trust, scratch);
  anneal_kernels ()->mend (image, scratch, trust, image,
                           anneal_image_bounds (image));
}

typedef struct
{
  AnnealImage copy, trust, scratch;
} Planes;

static Planes
copy_patch (const AnnealImage *patch, AnnealBuffer *memory)
{
  const int colours = patch->channels;
  AnnealImage all;
  /* A few small planes: as with GLib's own allocations, failing is fatal. */
  if (!anneal_image_reserve (&all, memory, patch->width, patch->height,
                             colours + 1 + ANNEAL_IMPULSE_PLANES (colours),
                             NULL))
    g_error ("out of memory for a patch of the sample");
  const Planes planes
      = { anneal_image_channels (&all, 0, colours),
          anneal_image_channels (&all, colours, 1),
          anneal_image_channels (&all, colours + 1,
                                 ANNEAL_IMPULSE_PLANES (colours)) };
  anneal_image_copy (patch, &planes.copy);
  anneal_to_opponent (&planes.copy);
  return planes;
}

typedef struct
{
  double pixels, impulses, telling, grey;
} Count;

static void
count_pixel (const Planes *planes, int x, int y, Count *count)
{
  const int colours = planes->copy.channels;
  double offsets[ANNEAL_MAX_COLOURS] = { 0 };
  for (int c = 0; c < colours; c++)
    offsets[c] = (anneal_image_row (&planes->copy, c, y)[x]
                  - anneal_image_row (&planes->scratch, c, y)[x])
                 * anneal_opponent_brightness (colours);
  if (isnan (offsets[0]))
    return;
  const double trust = anneal_image_row (&planes->trust, 0, y)[x],
               far = 40 / ANNEAL_LEVELS;
  count->pixels++;
  count->impulses += 1 - trust;
  if (trust < 0.01
      && (offsets[0] < -far
          || offsets[1] * offsets[1] + offsets[2] * offsets[2] > far * far))
    {
      count->telling++;
      count->grey += colours == 1
                     || hypotf (anneal_image_row (&planes->copy, 1, y)[x],
                                anneal_image_row (&planes->copy, 2, y)[x])
                            < far / 2;
    }
}

static Count
count_with (const AnnealSample *sample, AnnealImpulses impulses)
{
  AnnealBuffer memory = { 0 };
  Count count = { .pixels = 1e-9 };
  for (int i = 0; i < MIN (sample->count, COUNTED_PATCHES); i++)
    {
      const Planes planes = copy_patch (&sample->patches[i], &memory);
      judge (&planes.copy, impulses, &planes.trust, &planes.scratch);
      for (int y = 0; y < planes.copy.height; y++)
        for (int x = 0; x < planes.copy.width; x++)
          count_pixel (&planes, x, y, &count);
    }
  anneal_buffer_clear (&memory);
  return count;
}

AnnealImpulses
anneal_impulses_count (const AnnealSample *sample)
{
  AnnealImpulses impulses = { FIRST_GUESS, 1 };
  for (int round = 0; round < 2; round++)
    {
      const Count count = count_with (sample, impulses);
      if (round == 0 && count.telling < LEAST_SHARE * count.pixels)
        return (AnnealImpulses){ 0, 1 };
      impulses
          = (AnnealImpulses){ fmin (count.impulses / count.pixels, 0.5),
                              pow (count.grey / fmax (count.telling, 1), 2) };
    }
  return impulses;
}

void
anneal_impulses_mend_sample (const AnnealSample *sample,
                             AnnealImpulses impulses)
{
  AnnealBuffer memory = { 0 };
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    {
      const Planes planes = copy_patch (patch, &memory);
      anneal_impulses_mend (&planes.copy, impulses, &planes.trust,
                            &planes.scratch);
      anneal_from_opponent (&planes.copy, anneal_image_bounds (patch));
      /* Blank areas must stay exactly blank, to be known as such. */
      for (int c = 0; c < patch->channels; c++)
        for (int y = 0; y < patch->height; y++)
          for (int x = 0; x < patch->width; x++)
            {
              const float mended = anneal_image_row (&planes.copy, c, y)[x];
              float *sample_at = anneal_image_row (patch, c, y) + x;
              *sample_at
                  = fabsf (mended - *sample_at) < 1e-5f ? *sample_at : mended;
            }
    }
  anneal_buffer_clear (&memory);
}
