#include "ui/gtk/brush-marks.h"

#include <math.h>

#define RING_GAP 4
#define LARGEST_RINGED 48

static void
set_colour (cairo_t *cr, int kind, double opacity)
{
  if (kind == ANNEAL_STROKE_KEEP)
    cairo_set_source_rgba (cr, 0.1, 1, 0.3, opacity);
  else
    cairo_set_source_rgba (cr, 1, kind == ANNEAL_STROKE_REPAIR ? 0.3 : 1, 1,
                           opacity);
}

/* Strokes the path in the source's colour, with a dark edge. */
static void
stroke_on_any_ground (cairo_t *cr)
{
  cairo_save (cr);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.6);
  cairo_set_line_width (cr, 3.5);
  cairo_stroke_preserve (cr);
  cairo_restore (cr);
  cairo_set_line_width (cr, 1.5);
  cairo_stroke (cr);
}

static void
draw_strokes (cairo_t *cr, const AnnealViewport *viewport,
              const AnnealStrokes *strokes, double opacity)
{
  for (guint i = 0; i < strokes->len; i++)
    {
      const AnnealStroke *stroke = &g_array_index (strokes, AnnealStroke, i);
      for (guint n = 0; n < stroke->points->len; n++)
        {
          const AnnealStrokePoint point
              = g_array_index (stroke->points, AnnealStrokePoint, n);
          const AnnealPosition at
              = anneal_viewport_to_window (viewport, point.x, point.y);
          if (n == 0)
            cairo_move_to (cr, at.x, at.y);
          cairo_line_to (cr, at.x, at.y);
        }
      set_colour (cr, (int)stroke->kind, opacity);
      cairo_set_line_width (cr, 2 * stroke->radius * viewport->scale);
      cairo_stroke (cr);
    }
}

/* A ring round all of a long crack would point at nothing, so it goes round a
   piece of it. */
static void
draw_ring (cairo_t *cr, const AnnealViewport *viewport, const AnnealFind *find,
           double gap)
{
  const AnnealRect bounds
      = MAX (find->bounds.width, find->bounds.height) <= LARGEST_RINGED
            ? find->bounds
            : anneal_rect_grow (
                (AnnealRect){ (int)find->heart.x, (int)find->heart.y, 1, 1 },
                LARGEST_RINGED / 4, find->bounds);
  const AnnealPosition middle = anneal_viewport_to_window (
      viewport, bounds.x + bounds.width / 2.0, bounds.y + bounds.height / 2.0);
  cairo_save (cr);
  cairo_translate (cr, middle.x, middle.y);
  cairo_scale (cr, bounds.width * viewport->scale / G_SQRT2 + gap,
               bounds.height * viewport->scale / G_SQRT2 + gap);
  cairo_arc (cr, 0, 0, 1, 0, 2 * G_PI);
  cairo_restore (cr);
  stroke_on_any_ground (cr);
}

void
anneal_draw_brush_marks (cairo_t *cr, const AnnealCanvas *canvas,
                         const AnnealBrush *brush)
{
  const AnnealViewport *viewport = &canvas->viewport;
  cairo_save (cr);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  if (canvas->view == ANNEAL_VIEW_FOUND)
    {
      draw_strokes (cr, viewport, brush->strokes, 0.18);
      set_colour (cr, ANNEAL_STROKE_KEEP, 1);
      for (guint i = 0; i < brush->ranked->len; i++)
        {
          const AnnealFind *find
              = &g_array_index (brush->ranked, AnnealFind, i);
          if (!find->repaired)
            draw_ring (cr, viewport, find, RING_GAP);
        }
    }
  draw_strokes (cr, viewport, brush->drawing, 0.4);
  const AnnealFind *current = anneal_brush_current (brush);
  cairo_set_source_rgb (cr, 1, 0.85, 0);
  if (current)
    draw_ring (cr, viewport, current, 4 * RING_GAP);
  cairo_restore (cr);
}

void
anneal_draw_brush_cursor (cairo_t *cr, AnnealPosition at, double radius,
                          int kind)
{
  cairo_arc (cr, at.x, at.y, radius, 0, 2 * G_PI);
  set_colour (cr, kind, 1);
  stroke_on_any_ground (cr);
}
