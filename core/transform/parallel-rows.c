#include "core/transform/parallel-rows.h"

#include "core/kernels/kernels.h"

#define BAND_ROWS 32

typedef struct
{
  AnnealRect bounds;
  AnnealBandFunc func;
  gconstpointer data;
} Bands;

static void
work_on_band (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  const Bands *bands = data;
  bands->func (
      anneal_rect_intersect (
          (AnnealRect){ 0, item * BAND_ROWS, bands->bounds.width, BAND_ROWS },
          bands->bounds),
      bands->data);
}

void
anneal_in_bands (AnnealTask *task, const AnnealImage *image,
                 AnnealBandFunc func, gconstpointer data)
{
  if (task)
    anneal_parallel_for (task, anneal_divide_up (image->height, BAND_ROWS),
                         work_on_band,
                         &(Bands){ anneal_image_bounds (image), func, data });
  else
    func (anneal_image_bounds (image), data);
}

typedef struct
{
  const AnnealImage *from, *to;
  const AnnealTaps *taps;
} Blur;

static void
blur_band (AnnealRect band, gconstpointer data)
{
  const Blur *blur = data;
  anneal_kernels ()->blur (blur->from, blur->to, blur->taps, band);
}

void
anneal_blur (AnnealTask *task, const AnnealImage *from, const AnnealImage *to,
             const AnnealTaps *taps)
{
  anneal_in_bands (task, to, blur_band, &(Blur){ from, to, taps });
}

typedef struct
{
  const AnnealImage *first, *second, *to;
  float first_share, second_share;
} Mix;

static void
mix_band (AnnealRect band, gconstpointer data)
{
  const Mix *mix = data;
  anneal_kernels ()->mix (mix->first, mix->first_share, mix->second,
                          mix->second_share, mix->to, band);
}

void
anneal_mix (AnnealTask *task, const AnnealImage *first, float first_share,
            const AnnealImage *second, float second_share,
            const AnnealImage *to)
{
  anneal_in_bands (task, to, mix_band,
                   &(Mix){ first, second, to, first_share, second_share });
}
