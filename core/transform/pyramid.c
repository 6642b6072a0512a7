#include "core/transform/pyramid.h"

#include "core/kernels/kernels.h"
#include "core/transform/parallel-rows.h"

static const AnnealTaps binomial5 = { 2, { 6 / 16.0f, 4 / 16.0f, 1 / 16.0f } };
static const AnnealTaps binomial3 = { 1, { 2 / 4.0f, 1 / 4.0f } };
static const AnnealTaps window = { 1, { 1, 1 } };

typedef struct
{
  const AnnealImage *fine, *coarse;
} Levels;

static void
decimate_rows (AnnealRect part, gconstpointer data)
{
  const Levels *levels = data;
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      const float *from = anneal_image_row (levels->fine, 0, 2 * y);
      float *to = anneal_image_row (levels->coarse, 0, y);
      for (int x = 0; x < part.width; x++)
        to[x] = from[2 * x];
    }
}

static void
interpolate_rows (AnnealRect part, gconstpointer data)
{
  const Levels *levels = data;
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      const float *upper = anneal_image_row (levels->coarse, 0, y / 2),
                  *lower
                  = anneal_image_nearest_row (levels->coarse, 0, (y + 1) / 2);
      float *to = anneal_image_row (levels->fine, 0, y);
      for (int x = 0; 2 * x < part.width; x++)
        {
          to[2 * x] = (upper[x] + lower[x]) / 2;
          to[2 * x + 1]
              = (upper[x] + lower[x + 1] + (upper[x + 1] + lower[x])) / 4;
        }
    }
}

typedef struct
{
  AnnealTask *task;
  float gamma;
  AnnealArena *arena;
  gpointer spare; /* Room for three planes of any level. */
} Pyramid;

static AnnealImage
spare_planes (const Pyramid *pyramid, const AnnealImage *like, int first,
              int count)
{
  const AnnealImage planes
      = anneal_image_place (pyramid->spare, like->width, like->height, 3);
  return anneal_image_channels (&planes, first, count);
}

static void
reduce (const Pyramid *pyramid, const AnnealImage *fine,
        const AnnealImage *coarse)
{
  const AnnealImage smooth = spare_planes (pyramid, fine, 0, 1);
  for (int c = 0; c < fine->channels; c++)
    {
      const AnnealImage from = anneal_image_channels (fine, c, 1),
                        to = anneal_image_channels (coarse, c, 1);
      anneal_blur (pyramid->task, &from, &smooth, &binomial5);
      anneal_parallel_rows (pyramid->task, &to, decimate_rows,
                            &(Levels){ &smooth, &to });
    }
}

/* Adds SIGN × 4 w * (COARSE ↑ 2).  Interpolating is the same as one [1 2 1] of
   w's two, and keeps a flat border flat. */
static void
add_expanded (const Pyramid *pyramid, const AnnealImage *coarse, float sign,
              const AnnealImage *fine)
{
  const AnnealImage rough = spare_planes (pyramid, fine, 0, 1),
                    smooth = spare_planes (pyramid, fine, 1, 1);
  anneal_image_pad (coarse, 1);
  for (int c = 0; c < fine->channels; c++)
    {
      const AnnealImage from = anneal_image_channels (coarse, c, 1),
                        to = anneal_image_channels (fine, c, 1);
      anneal_parallel_rows (pyramid->task, &rough, interpolate_rows,
                            &(Levels){ &rough, &from });
      anneal_blur (pyramid->task, &rough, &smooth, &binomial3);
      anneal_mix (pyramid->task, &to, 1, &smooth, sign, &to);
    }
}

typedef struct
{
  const AnnealImage *first, *second, *plane;
  gboolean residue;
  float gamma;
} Choice;

static void
measure_rows (AnnealRect part, gconstpointer data)
{
  const Choice *choice = data;
  anneal_kernels ()->salience (choice->first, choice->plane, choice->residue,
                               part);
}

static void
fuse_rows (AnnealRect part, gconstpointer data)
{
  const Choice *choice = data;
  anneal_kernels ()->fuse (choice->first, choice->second, choice->plane,
                           choice->gamma, part);
}

static void
combine (const Pyramid *pyramid, const AnnealImage *pair, gboolean residue)
{
  const AnnealImage salience = spare_planes (pyramid, pair, 0, 2),
                    pointwise = spare_planes (pyramid, pair, 2, 1);
  for (int i = 0; i < 2; i++)
    {
      const AnnealImage summed = anneal_image_channels (&salience, i, 1);
      anneal_image_pad (&pair[i], 1);
      anneal_parallel_rows (pyramid->task, pair, measure_rows,
                            &(Choice){ .first = &pair[i],
                                       .plane = &pointwise,
                                       .residue = residue });
      anneal_blur (pyramid->task, &pointwise, &summed, &window);
    }
  anneal_parallel_rows (
      pyramid->task, pair, fuse_rows,
      &(Choice){ &pair[0], &pair[1], &salience, residue, pyramid->gamma });
}

static gboolean
fuse_levels (const Pyramid *pyramid, const AnnealImage *pair, int levels,
             GError **error)
{
  if (levels == 0)
    {
      combine (pyramid, pair, TRUE);
      return TRUE;
    }
  AnnealImage both, coarse[2];
  if (!anneal_arena_take_image (pyramid->arena, &both, (pair->width + 1) / 2,
                                (pair->height + 1) / 2, 2 * pair->channels,
                                error))
    return FALSE;
  for (int i = 0; i < 2; i++)
    {
      coarse[i]
          = anneal_image_channels (&both, i * pair->channels, pair->channels);
      reduce (pyramid, &pair[i], &coarse[i]);
      add_expanded (pyramid, &coarse[i], -1, &pair[i]);
    }
  combine (pyramid, pair, FALSE);
  const gboolean done = fuse_levels (pyramid, coarse, levels - 1, error);
  add_expanded (pyramid, &coarse[0], 1, &pair[0]);
  return done;
}

gboolean
anneal_pyramid_fuse (AnnealTask *task, const AnnealImage *first,
                     const AnnealImage *second, int levels, double gamma,
                     AnnealArena *arena, GError **error)
{
  const int used = arena->used;
  gpointer spare = anneal_arena_take (
      arena, anneal_image_bytes (first->width, first->height, 3), error);
  const gboolean done
      = spare
        && fuse_levels (&(Pyramid){ task, (float)gamma, arena, spare },
                        (AnnealImage[]){ *first, *second }, levels, error);
  arena->used = used;
  return done;
}
