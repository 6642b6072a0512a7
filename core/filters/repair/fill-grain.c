/* Each pixel borrows the fine detail of a known one nearby.  Neighbours borrow
   from neighbours, so the grain keeps its size and its colour. */
#include "core/filters/repair/fill-grain.h"

#include "core/measure/quantile.h"

#include <math.h>

#define RADIUS 3

/* Detail beyond this many times the median is an edge, not grain. */
#define STRONGEST 3

static gboolean
is_known (const AnnealImage *known, int x, int y)
{
  return anneal_rect_contains (anneal_image_bounds (known),
                               (AnnealRect){ x, y, 1, 1 })
         && anneal_image_row (known, 0, y)[x] == 1;
}

/* Finds a known pixel for HOLE to copy grain from.  The candidates lie on an
   outward spiral: each offset is the last one turned by the golden angle (TURN
   is its cosine and sine) and made longer, so all directions are soon tried.
   Every hole tries the same offsets, so neighbours get neighbouring donors. */
static gboolean
find_donor (const AnnealImage *known, AnnealPoint hole, AnnealPoint *donor)
{
  static const float turn[2] = { -0.7373689f, 0.6754903f }, growth = 1.12f;
  for (float dx = 7, dy = 4;
       fabsf (dx) + fabsf (dy) < (float)(known->width + known->height);)
    {
      *donor = (AnnealPoint){ hole.x + (int)dx, hole.y + (int)dy };
      if (is_known (known, donor->x, donor->y))
        return TRUE;
      const float next = growth * (dx * turn[0] - dy * turn[1]);
      dy = growth * (dx * turn[1] + dy * turn[0]);
      dx = next;
    }
  return FALSE;
}

static float
detail_at (const AnnealImage *image, int c, AnnealPoint point)
{
  float sum = 0;
  for (int y = point.y - RADIUS; y <= point.y + RADIUS; y++)
    for (int x = point.x - RADIUS; x <= point.x + RADIUS; x++)
      sum += anneal_image_sample (image, c, x, y);
  return anneal_image_row (image, c, point.y)[point.x]
         - sum / ((2 * RADIUS + 1) * (2 * RADIUS + 1));
}

void
anneal_fill_grain (const AnnealImage *image, const AnnealImage *known,
                   const GArray *holes, float share)
{
  const AnnealPoint *points = (const AnnealPoint *)holes->data;
  g_autofree float *details = g_new (float, holes->len),
                   *sizes = g_new (float, holes->len);
  for (int c = 0; c < image->channels; c++)
    {
      for (guint i = 0; i < holes->len; i++)
        {
          AnnealPoint donor;
          details[i] = find_donor (known, points[i], &donor)
                           ? detail_at (image, c, donor)
                           : 0;
          sizes[i] = fabsf (details[i]);
        }
      const float limit = STRONGEST * anneal_quantile (sizes, holes->len, 0.5);
      for (guint i = 0; i < holes->len; i++)
        anneal_image_row (image, c, points[i].y)[points[i].x]
            += share * CLAMP (details[i], -limit, limit);
    }
}
