/* What is narrower than a square, and lighter than its ground, is what an
   opening with that square removes: the top-hat of mathematical morphology.
   An edge under the stroke is no part of it.  Dark damage is the same in the
   negative. */
#include "core/filters/repair/dust-snap.h"

#include "core/measure/quantile.h"

#include <math.h>

/* Damage stands out by this many deviations of the top-hat around it, and by
   this much at least. */
#define LEAST_DEVIATIONS 3.5f
#define LEAST_CONTRAST (3 / ANNEAL_LEVELS)

/* And by this share of the most that anything near it under the stroke does.
 */
#define SHARE_OF_PEAK 0.3f

#define HALO 2

typedef struct
{
  AnnealImage hat;
  float least, peak;
} Side;

/* Replaces each of COUNT values, STEP apart, by the largest within RADIUS of
   it if SIGN is 1, or by the smallest if it is -1.  Each pass doubles the span
   that a value of LINE stands for. */
static void
spread_line (float *values, gssize step, int count, int radius, float sign,
             float *line)
{
  const int length = count + 2 * radius;
  for (int i = 0; i < length; i++)
    line[i] = sign * values[CLAMP (i - radius, 0, count - 1) * step];
  for (int span = 1, shift; span < 2 * radius + 1; span += shift)
    {
      shift = MIN (span, 2 * radius + 1 - span);
      for (int i = 0; i + shift < length; i++)
        line[i] = MAX (line[i], line[i + shift]);
    }
  for (int i = 0; i < count; i++)
    values[i * step] = sign * line[i];
}

static void
spread (const AnnealImage *image, int radius, float sign)
{
  g_autofree float *line
      = g_new0 (float, MAX (image->width, image->height) + 2 * radius);
  for (int y = 0; y < image->height; y++)
    spread_line (anneal_image_row (image, 0, y), 1, image->width, radius, sign,
                 line);
  for (int x = 0; x < image->width; x++)
    spread_line (image->data + x, image->stride, image->height, radius, sign,
                 line);
}

static float
grey_at (const AnnealImage *image, int x, int y)
{
  float sum = 0;
  for (int c = 0; c < image->channels; c++)
    sum += anneal_image_row (image, c, y)[x];
  return sum / (float)image->channels;
}

#define EACH_PIXEL(image, x, y)              \
  for (int y = 0; y < (image).height; (y)++) \
    for (int x = 0; x < (image).width; (x)++)

#define AT(image, x, y) anneal_image_row (&(image), 0, y)[x]

/* Fills SIDE's top-hat, less its median: grain alone has one too. */
static void
find_top_hat (const AnnealImage *image, const AnnealImage *brush,
              const AnnealSnap *snap, float sign, Side *side)
{
  EACH_PIXEL (*image, x, y)
    {
      AT (side->hat, x, y) = grey_at (image, x, y);
    }
  spread (&side->hat, snap->widest / 2, -sign);
  spread (&side->hat, snap->widest / 2, sign);

  g_autofree float *values
      = g_new (float, (gsize)image->width * image->height);
  gsize count = 0;
  EACH_PIXEL (*image, x, y)
    {
      AT (side->hat, x, y) = values[count++]
          = sign * (grey_at (image, x, y) - AT (side->hat, x, y));
    }
  const float median = anneal_quantile (values, count, 0.5);
  /* For a normal distribution, the upper quartile is 0.67 deviations up. */
  const float deviation
      = (anneal_quantile (values, count, 0.75) - median) / 0.6745f;
  side->least = fmaxf (LEAST_DEVIATIONS * deviation, (float)LEAST_CONTRAST);
  EACH_PIXEL (*image, x, y)
    {
      AT (side->hat, x, y) -= median;
      if (AT (*brush, x, y) == snap->number)
        side->peak = fmaxf (side->peak, AT (side->hat, x, y));
    }
}

/* Sets DAMAGE to 1 under the stroke where the top-hat is high enough, and lets
   that grow a little way out from under it. */
static void
find_damage (const Side *side, const AnnealImage *brush,
             const AnnealSnap *snap, const AnnealImage *peaks,
             const AnnealImage *damage)
{
  EACH_PIXEL (*brush, x, y)
    {
      AT (*peaks, x, y)
          = AT (*brush, x, y) == snap->number ? AT (side->hat, x, y) : 0;
      AT (*damage, x, y) = AT (*brush, x, y) == snap->number;
    }
  spread (peaks, snap->widest, 1);
  for (int step = 0; step <= snap->widest / 2; step++)
    {
      if (step > 0)
        spread (damage, 1, 1);
      EACH_PIXEL (*brush, x, y)
        {
          if (AT (side->hat, x, y)
              < fmaxf (side->least, SHARE_OF_PEAK * AT (*peaks, x, y)))
            AT (*damage, x, y) = 0;
        }
    }
  spread (damage, HALO, 1);
}

void
anneal_dust_snap (AnnealTile *tile, const AnnealSnap *snap,
                  const AnnealImage *known)
{
  const int used = tile->arena->used;
  const AnnealRect area = anneal_rect_grow (
      snap->area, snap->widest, anneal_image_bounds (&tile->image));
  const AnnealImage image = anneal_image_crop (&tile->image, area),
                    brush = anneal_image_crop (snap->brush, area),
                    holes = anneal_image_crop (known, area);
  AnnealImage planes;
  if (!anneal_tile_borrow (tile, &planes, area.width, area.height, 3))
    return;
  Side light = { .hat = anneal_image_channels (&planes, 0, 1) },
       dark = { .hat = anneal_image_channels (&planes, 1, 1) };
  if (snap->light)
    find_top_hat (&image, &brush, snap, 1, &light);
  if (snap->dark)
    find_top_hat (&image, &brush, snap, -1, &dark);

  const Side *chosen = light.peak > dark.peak ? &light : &dark,
             *other = chosen == &light ? &dark : &light;
  const AnnealImage damage = anneal_image_channels (&planes, 2, 1);
  if (chosen->peak > chosen->least)
    {
      find_damage (chosen, &brush, snap, &other->hat, &damage);
      EACH_PIXEL (image, x, y)
        {
          AT (holes, x, y) *= 1 - AT (damage, x, y);
        }
    }
  tile->arena->used = used;
}
