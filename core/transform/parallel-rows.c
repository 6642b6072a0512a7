#include "core/transform/parallel-rows.h"

#include "core/kernels/kernels.h"

#define ROWS_AT_ONCE 32

typedef struct
{
  AnnealRect bounds;
  AnnealRowsFunc func;
  gconstpointer data;
} RowGroups;

static void
work_on_rows (int item, int worker G_GNUC_UNUSED, gpointer data)
{
  const RowGroups *groups = data;
  groups->func (anneal_rect_intersect ((AnnealRect){ 0, item * ROWS_AT_ONCE,
                                                     groups->bounds.width,
                                                     ROWS_AT_ONCE },
                                       groups->bounds),
                groups->data);
}

void
anneal_parallel_rows (AnnealTask *task, const AnnealImage *image,
                      AnnealRowsFunc func, gconstpointer data)
{
  if (task)
    anneal_parallel_for (
        task, anneal_divide_up (image->height, ROWS_AT_ONCE), work_on_rows,
        &(RowGroups){ anneal_image_bounds (image), func, data });
  else
    func (anneal_image_bounds (image), data);
}

typedef struct
{
  const AnnealImage *from, *to;
  const AnnealTaps *taps;
} Blur;

static void
blur_rows (AnnealRect part, gconstpointer data)
{
  const Blur *blur = data;
  anneal_kernels ()->blur (blur->from, blur->to, blur->taps, part);
}

void
anneal_blur (AnnealTask *task, const AnnealImage *from, const AnnealImage *to,
             const AnnealTaps *taps)
{
  anneal_parallel_rows (task, to, blur_rows, &(Blur){ from, to, taps });
}

typedef struct
{
  const AnnealImage *first, *second, *to;
  float first_share, second_share;
} Mix;

static void
mix_rows (AnnealRect part, gconstpointer data)
{
  const Mix *mix = data;
  anneal_kernels ()->mix (mix->first, mix->first_share, mix->second,
                          mix->second_share, mix->to, part);
}

void
anneal_mix (AnnealTask *task, const AnnealImage *first, float first_share,
            const AnnealImage *second, float second_share,
            const AnnealImage *to)
{
  anneal_parallel_rows (
      task, to, mix_rows,
      &(Mix){ first, second, to, first_share, second_share });
}
