#include "ui/model/brush.h"

#include "core/base/i18n.h"

#include <math.h>

#define FIRST_RADIUS 8
#define LEAST_RADIUS 2
#define LARGEST_RADIUS 128

/* In picture pixels: just enough to cover the one that it is on. */
#define PINPOINT 0.75f

static GPtrArray *
new_history (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);
}

AnnealBrush *
anneal_brush_new (void)
{
  AnnealBrush *brush = g_new (AnnealBrush, 1);
  *brush = (AnnealBrush){ .strokes = anneal_strokes_new (),
                          .drawing = anneal_strokes_new (),
                          .waiting = anneal_strokes_new (),
                          .undone = new_history (),
                          .earlier = new_history (),
                          .radius = FIRST_RADIUS,
                          .ranked
                          = g_array_new (FALSE, FALSE, sizeof (AnnealFind)),
                          .current = -1 };
  return brush;
}

void
anneal_brush_free (AnnealBrush *brush)
{
  g_array_unref (brush->strokes);
  g_array_unref (brush->drawing);
  g_array_unref (brush->waiting);
  g_ptr_array_unref (brush->undone);
  g_ptr_array_unref (brush->earlier);
  anneal_finds_unref (brush->finds);
  g_array_unref (brush->ranked);
  g_free (brush);
}

void
anneal_brush_forget (AnnealBrush *brush)
{
  g_array_set_size (brush->strokes, 0);
  g_array_set_size (brush->drawing, 0);
  g_array_set_size (brush->waiting, 0);
  g_ptr_array_set_size (brush->undone, 0);
  g_ptr_array_set_size (brush->earlier, 0);
  g_clear_pointer (&brush->finds, anneal_finds_unref);
  g_array_set_size (brush->ranked, 0);
  brush->current = -1;
}

void
anneal_brush_resize (AnnealBrush *brush, int step)
{
  const double radius = brush->radius * exp2 (step / 2.0);
  brush->radius = CLAMP (radius, LEAST_RADIUS, LARGEST_RADIUS);
}

static void
prepare_change (AnnealBrush *brush)
{
  g_ptr_array_add (brush->earlier, anneal_strokes_copy (brush->strokes));
  g_ptr_array_set_size (brush->undone, 0);
}

static gboolean
travel (AnnealBrush *brush, GPtrArray *from, GPtrArray *to)
{
  if (from->len == 0)
    return FALSE;
  g_ptr_array_add (to, brush->strokes);
  brush->strokes = g_ptr_array_steal_index (from, from->len - 1);
  return TRUE;
}

gboolean
anneal_brush_undo (AnnealBrush *brush)
{
  if (brush->waiting->len == 0)
    return travel (brush, brush->earlier, brush->undone);
  g_array_set_size (brush->waiting, brush->waiting->len - 1);
  return FALSE;
}

gboolean
anneal_brush_redo (AnnealBrush *brush)
{
  return travel (brush, brush->undone, brush->earlier);
}

gboolean
anneal_brush_clear (AnnealBrush *brush)
{
  g_array_set_size (brush->waiting, 0);
  if (brush->strokes->len == 0)
    return FALSE;
  prepare_change (brush);
  g_array_set_size (brush->strokes, 0);
  return TRUE;
}

static float
radius_in_picture (const AnnealBrush *brush, double scale)
{
  return fmaxf ((float)(brush->radius / scale), PINPOINT);
}

void
anneal_brush_begin (AnnealBrush *brush, AnnealStrokeKind kind,
                    AnnealStrokePoint point, double scale)
{
  g_array_set_size (brush->drawing, 0);
  anneal_strokes_begin (brush->drawing, kind, radius_in_picture (brush, scale),
                        point);
}

void
anneal_brush_extend (AnnealBrush *brush, AnnealStrokePoint point)
{
  if (brush->drawing->len > 0)
    anneal_strokes_extend (brush->drawing, point);
}

void
anneal_brush_end (AnnealBrush *brush)
{
  if (brush->drawing->len == 0)
    return;
  AnnealStroke stroke = g_array_index (brush->drawing, AnnealStroke, 0);
  g_array_ref (stroke.points);
  prepare_change (brush);
  g_array_append_val (brush->strokes, stroke);
  g_array_set_size (brush->drawing, 0);
}

static AnnealStrokePoint
middle_of (const AnnealStroke *click)
{
  return g_array_index (click->points, AnnealStrokePoint, 0);
}

static gboolean
click_covers (const AnnealStroke *click, AnnealStrokePoint point)
{
  const AnnealStrokePoint middle = middle_of (click);
  return hypotf (point.x - middle.x, point.y - middle.y) <= click->radius;
}

/* The index of the click that last ruled on FIND, or on POINT; or -1. */
static int
find_earlier_click (const AnnealBrush *brush, AnnealStrokePoint point,
                    const AnnealFind *find)
{
  for (int i = (int)brush->strokes->len - 1; i >= 0; i--)
    {
      const AnnealStroke *stroke
          = &g_array_index (brush->strokes, AnnealStroke, i);
      if (stroke->points->len == 1)
        {
          if (click_covers (stroke, point)
              || (find && click_covers (stroke, find->heart)))
            return i;
        }
      else if (find
               && !anneal_rect_is_empty (anneal_rect_intersect (
                   anneal_stroke_bounds (stroke), find->bounds)))
        break;
    }
  return -1;
}

static void
toggle (AnnealBrush *brush, const AnnealFind *find, AnnealStrokePoint point)
{
  const int earlier = find_earlier_click (brush, point, find);
  prepare_change (brush);
  if (earlier >= 0)
    g_array_remove_index (brush->strokes, (guint)earlier);
  else
    anneal_strokes_begin (brush->strokes,
                          find->repaired ? ANNEAL_STROKE_KEEP
                                         : ANNEAL_STROKE_REPAIR,
                          PINPOINT, find->heart);
}

static void
take_click (AnnealBrush *brush, AnnealStrokeKind kind, AnnealStrokePoint point,
            float radius)
{
  AnnealFind find;
  if (anneal_pipeline_find_at (brush->finds->pipeline, point, radius, &find))
    {
      toggle (brush, &find, point);
      return;
    }
  const int earlier = find_earlier_click (brush, point, NULL);
  prepare_change (brush);
  if (earlier >= 0)
    g_array_remove_index (brush->strokes, (guint)earlier);
  else
    anneal_strokes_begin (brush->strokes, kind, radius, point);
}

static void
put_off_click (AnnealStrokes *waiting, AnnealStrokeKind kind,
               AnnealStrokePoint point, float radius)
{
  for (guint i = 0; i < waiting->len; i++)
    if (click_covers (&g_array_index (waiting, AnnealStroke, i), point))
      {
        g_array_remove_index (waiting, i);
        return;
      }
  anneal_strokes_begin (waiting, kind, radius, point);
}

void
anneal_brush_click (AnnealBrush *brush, AnnealStrokeKind kind,
                    AnnealStrokePoint point, double scale)
{
  const float radius = radius_in_picture (brush, scale);
  if (brush->finds)
    take_click (brush, kind, point, radius);
  else
    put_off_click (brush->waiting, kind, point, radius);
}

AnnealStrokes *
anneal_brush_final_strokes (const AnnealBrush *brush)
{
  AnnealStrokes *strokes = anneal_strokes_copy (brush->strokes);
  for (guint i = 0; i < brush->waiting->len; i++)
    {
      const AnnealStroke *click
          = &g_array_index (brush->waiting, AnnealStroke, i);
      anneal_strokes_begin (strokes, ANNEAL_STROKE_KEEP, click->radius,
                            middle_of (click));
    }
  return strokes;
}

const AnnealFind *
anneal_brush_current (const AnnealBrush *brush)
{
  return brush->current < 0
             ? NULL
             : &g_array_index (brush->ranked, AnnealFind, brush->current);
}

gboolean
anneal_brush_toggle_current (AnnealBrush *brush)
{
  const AnnealFind *find = anneal_brush_current (brush);
  if (find)
    toggle (brush, find, find->heart);
  return find != NULL;
}

gboolean
anneal_brush_set_finds (AnnealBrush *brush, AnnealFinds *finds,
                        AnnealRect area)
{
  const AnnealFind *current = anneal_brush_current (brush);
  GArray *ranked = anneal_finds_rank (finds, area);
  brush->current = -1;
  for (guint i = 0; current && i < ranked->len; i++)
    {
      const AnnealFind *find = &g_array_index (ranked, AnnealFind, i);
      if (find->heart.x == current->heart.x
          && find->heart.y == current->heart.y
          && find->visibility == current->visibility)
        brush->current = (int)i;
    }
  g_array_unref (brush->ranked);
  brush->ranked = ranked;
  anneal_finds_ref (finds);
  anneal_finds_unref (brush->finds);
  brush->finds = finds;

  const guint count = brush->waiting->len;
  for (guint i = 0; i < count; i++)
    {
      const AnnealStroke *click
          = &g_array_index (brush->waiting, AnnealStroke, i);
      take_click (brush, click->kind, middle_of (click), click->radius);
    }
  g_array_set_size (brush->waiting, 0);
  return count > 0;
}

void
anneal_brush_step (AnnealBrush *brush, int step)
{
  const int count = (int)brush->ranked->len;
  if (count > 0)
    brush->current = brush->current < 0 && step < 0
                         ? count - 1
                         : (brush->current + step + count) % count;
}

char *
anneal_brush_count (const AnnealBrush *brush)
{
  const guint count = brush->ranked->len;
  guint spared = 0;
  for (guint i = 0; i < count; i++)
    spared += !g_array_index (brush->ranked, AnnealFind, i).repaired;
  g_autofree char *text
      = brush->current >= 0
            ? g_strdup_printf (_ ("Find %u of %u"), (guint)brush->current + 1,
                               count)
            : g_strdup_printf (
                g_dngettext (GETTEXT_PACKAGE, "%u find", "%u finds", count),
                count);
  /* Translators: as in "57 finds, 2 spared". */
  return spared == 0
             ? g_steal_pointer (&text)
             : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%s, %u spared",
                                             "%s, %u spared", spared),
                                text, spared);
}
