/* Rectangles of pixels. */
#pragma once

#include <glib.h>

typedef struct
{
  int x, y, width, height;
} AnnealRect;

static inline int
anneal_rect_right (AnnealRect rect)
{
  return rect.x + rect.width;
}

static inline int
anneal_rect_bottom (AnnealRect rect)
{
  return rect.y + rect.height;
}

static inline gboolean
anneal_rect_is_empty (AnnealRect rect)
{
  return rect.width <= 0 || rect.height <= 0;
}

static inline double
anneal_rect_area (AnnealRect rect)
{
  return (double)rect.width * rect.height;
}

static inline AnnealRect
anneal_rect_intersect (AnnealRect a, AnnealRect b)
{
  const int x = MAX (a.x, b.x), y = MAX (a.y, b.y);
  const int right = MIN (anneal_rect_right (a), anneal_rect_right (b));
  const int bottom = MIN (anneal_rect_bottom (a), anneal_rect_bottom (b));
  return (AnnealRect){ x, y, MAX (right - x, 0), MAX (bottom - y, 0) };
}

/* RECT with MARGIN added on every side, as far as BOUNDS allow. */
static inline AnnealRect
anneal_rect_grow (AnnealRect rect, int margin, AnnealRect bounds)
{
  const AnnealRect grown
      = { rect.x - margin, rect.y - margin, rect.width + 2 * margin,
          rect.height + 2 * margin };
  return anneal_rect_intersect (grown, bounds);
}

static inline gboolean
anneal_rect_contains (AnnealRect outer, AnnealRect inner)
{
  return inner.x >= outer.x && inner.y >= outer.y
         && anneal_rect_right (inner) <= anneal_rect_right (outer)
         && anneal_rect_bottom (inner) <= anneal_rect_bottom (outer);
}

/* RECT in the coordinates of FRAME. */
static inline AnnealRect
anneal_rect_within (AnnealRect rect, AnnealRect frame)
{
  return (AnnealRect){ rect.x - frame.x, rect.y - frame.y, rect.width,
                       rect.height };
}

static inline int
anneal_divide_up (int value, int divisor)
{
  return (value + divisor - 1) / divisor;
}

static inline int
anneal_round_up (int value, int multiple)
{
  return anneal_divide_up (value, multiple) * multiple;
}
