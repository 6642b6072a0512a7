#include "core/engine/strokes.h"

#include <math.h>

/* A smaller brush could fall between the middles of four pixels. */
#define LEAST_RADIUS 0.75f

/* Keeps a stroke's bounds within what an int holds. */
#define FARTHEST 1e8f

static void
clear_stroke (gpointer stroke)
{
  g_array_unref (((AnnealStroke *)stroke)->points);
}

AnnealStrokes *
anneal_strokes_new (void)
{
  AnnealStrokes *strokes = g_array_new (FALSE, FALSE, sizeof (AnnealStroke));
  g_array_set_clear_func (strokes, clear_stroke);
  return strokes;
}

AnnealStrokes *
anneal_strokes_copy (const AnnealStrokes *strokes)
{
  AnnealStrokes *copy = anneal_strokes_new ();
  for (guint i = 0; i < strokes->len; i++)
    {
      AnnealStroke stroke = g_array_index (strokes, AnnealStroke, i);
      stroke.points = g_array_copy (stroke.points);
      g_array_append_val (copy, stroke);
    }
  return copy;
}

void
anneal_strokes_begin (AnnealStrokes *strokes, AnnealStrokeKind kind,
                      float radius, AnnealStrokePoint point)
{
  const AnnealStroke stroke
      = { kind, fminf (fmaxf (radius, LEAST_RADIUS), FARTHEST),
          g_array_new (FALSE, FALSE, sizeof (AnnealStrokePoint)) };
  g_array_append_val (strokes, stroke);
  anneal_strokes_extend (strokes, point);
}

void
anneal_strokes_extend (AnnealStrokes *strokes, AnnealStrokePoint point)
{
  g_return_if_fail (strokes->len > 0);
  point.x = fminf (fmaxf (point.x, -FARTHEST), FARTHEST);
  point.y = fminf (fmaxf (point.y, -FARTHEST), FARTHEST);
  g_array_append_val (
      g_array_index (strokes, AnnealStroke, strokes->len - 1).points, point);
}

char *
anneal_strokes_digest (const AnnealStrokes *strokes)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  for (guint i = 0; i < strokes->len; i++)
    {
      const AnnealStroke *stroke = &g_array_index (strokes, AnnealStroke, i);
      const double head[]
          = { stroke->kind, stroke->radius, stroke->points->len };
      g_checksum_update (sum, (const guchar *)head, sizeof head);
      g_checksum_update (
          sum, (const guchar *)stroke->points->data,
          (gssize)(sizeof (AnnealStrokePoint) * stroke->points->len));
    }
  return g_strdup (g_checksum_get_string (sum));
}

static AnnealRect
bounds_of_segment (AnnealStrokePoint from, AnnealStrokePoint to, float radius)
{
  const int left = (int)floorf (fminf (from.x, to.x) - radius),
            top = (int)floorf (fminf (from.y, to.y) - radius);
  return (AnnealRect){ left, top,
                       (int)ceilf (fmaxf (from.x, to.x) + radius) - left,
                       (int)ceilf (fmaxf (from.y, to.y) + radius) - top };
}

AnnealRect
anneal_stroke_bounds (const AnnealStroke *stroke)
{
  AnnealRect bounds = { 0 };
  for (guint i = 0; i < stroke->points->len; i++)
    {
      const AnnealStrokePoint point
          = g_array_index (stroke->points, AnnealStrokePoint, i);
      bounds = anneal_rect_join (
          bounds, bounds_of_segment (point, point, stroke->radius));
    }
  return bounds;
}

static gboolean
is_under_segment (AnnealStrokePoint from, AnnealStrokePoint to, float radius,
                  int x, int y)
{
  const double along_x = to.x - from.x, along_y = to.y - from.y,
               dx = x + 0.5 - from.x, dy = y + 0.5 - from.y;
  const double projected = (dx * along_x + dy * along_y)
                           / (along_x * along_x + along_y * along_y + 1e-9),
               share = CLAMP (projected, 0, 1);
  const double off_x = dx - share * along_x, off_y = dy - share * along_y;
  return off_x * off_x + off_y * off_y <= radius * radius;
}

void
anneal_stroke_visit (const AnnealStroke *stroke, AnnealRect clip,
                     AnnealStrokeRowFunc visit, gpointer data)
{
  const AnnealStrokePoint *points
      = (const AnnealStrokePoint *)stroke->points->data;
  for (guint i = stroke->points->len > 1; i < stroke->points->len; i++)
    {
      const AnnealStrokePoint from = points[i ? i - 1 : 0], to = points[i];
      const AnnealRect box = anneal_rect_intersect (
          bounds_of_segment (from, to, stroke->radius), clip);
      /* The shape is convex, so each row crosses it once. */
      for (int y = box.y; y < anneal_rect_bottom (box); y++)
        {
          int left = box.x, right = anneal_rect_right (box);
          while (left < right
                 && !is_under_segment (from, to, stroke->radius, left, y))
            left++;
          while (left < right
                 && !is_under_segment (from, to, stroke->radius, right - 1, y))
            right--;
          if (left < right)
            visit (y, left, right, data);
        }
    }
}
