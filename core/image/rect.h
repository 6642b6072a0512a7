/* Rectangles of pixels. */
#pragma once

#include <glib.h>

typedef struct
{
  int x, y, width, height;
} AnnealRect;

typedef struct
{
  int x, y;
} AnnealPoint;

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

/* Where POSITION lies in a line of LENGTH that goes on both ways as its own
   mirror image. */
static inline int
anneal_mirror (int position, int length)
{
  position = position < 0 ? -1 - position : position;
  if (position < length)
    return position;
  position %= 2 * length;
  return MIN (position, 2 * length - 1 - position);
}

/* The squares of a grid of SIDE that RECT touches.  A side of 0 is no grid. */
static inline AnnealRect
anneal_rect_snap (AnnealRect rect, int side)
{
  if (side == 0)
    return rect;
  const int x = rect.x / side * side, y = rect.y / side * side;
  return (AnnealRect){ x, y,
                       anneal_round_up (anneal_rect_right (rect), side) - x,
                       anneal_round_up (anneal_rect_bottom (rect), side) - y };
}

/* The smallest rectangle that holds both.  An empty one adds nothing. */
static inline AnnealRect
anneal_rect_join (AnnealRect a, AnnealRect b)
{
  if (anneal_rect_is_empty (a) || anneal_rect_is_empty (b))
    return anneal_rect_is_empty (a) ? b : a;
  const int x = MIN (a.x, b.x), y = MIN (a.y, b.y);
  return (AnnealRect){ x, y,
                       MAX (anneal_rect_right (a), anneal_rect_right (b)) - x,
                       MAX (anneal_rect_bottom (a), anneal_rect_bottom (b))
                           - y };
}
