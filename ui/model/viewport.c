#include "ui/model/viewport.h"

#include <math.h>

int
anneal_viewport_density (const AnnealViewport *viewport)
{
  return MAX (viewport->density, 1);
}

int
anneal_viewport_factor (const AnnealViewport *viewport)
{
  int factor = 1;
  while (2 * factor * viewport->scale * anneal_viewport_density (viewport)
         <= 1)
    factor *= 2;
  return factor;
}

/* The picture starts on a whole pixel of the window, so that at 100 % nothing
   is interpolated. */
AnnealPosition
anneal_viewport_to_window (const AnnealViewport *viewport, double x, double y)
{
  const double scale = viewport->scale, slack = 1e-6;
  return (AnnealPosition){
    floor (viewport->width / 2.0 - viewport->centre.x * scale + slack)
        + x * scale,
    floor (viewport->height / 2.0 - viewport->centre.y * scale + slack)
        + y * scale
  };
}

AnnealPosition
anneal_viewport_to_picture (const AnnealViewport *viewport, double x, double y)
{
  const AnnealPosition origin = anneal_viewport_to_window (viewport, 0, 0);
  return (AnnealPosition){ (x - origin.x) / viewport->scale,
                           (y - origin.y) / viewport->scale };
}

AnnealRect
anneal_viewport_visible (const AnnealViewport *viewport)
{
  const AnnealPosition first = anneal_viewport_to_picture (viewport, 0, 0),
                       last = anneal_viewport_to_picture (
                           viewport, viewport->width, viewport->height);
  const int left = (int)floor (first.x), top = (int)floor (first.y);
  const AnnealRect seen = anneal_rect_intersect (
      (AnnealRect){ left, top, (int)ceil (last.x) - left,
                    (int)ceil (last.y) - top },
      viewport->bounds);
  return anneal_rect_intersect (
      anneal_rect_snap (seen, anneal_viewport_factor (viewport)),
      viewport->bounds);
}

double
anneal_viewport_next_scale (const AnnealViewport *viewport, int step)
{
  const double power = log2 (viewport->scale);
  return exp2 ((step > 0 ? floor (power) : ceil (power)) + step);
}

/* The largest scale, up to 100 %, at which RECT fits in the window. */
static double
fitting_scale (const AnnealViewport *viewport, AnnealRect rect)
{
  if (anneal_rect_is_empty (rect) || viewport->width < 2)
    return 1;
  const double scale = fmin ((double)viewport->width / rect.width,
                             (double)viewport->height / rect.height);
  return CLAMP (scale, 1.0 / ANNEAL_LARGEST_FACTOR, 1);
}

static double
keep_in_view (double centre, double half_window, int length)
{
  return 2 * half_window >= length
             ? length / 2.0
             : CLAMP (centre, half_window, length - half_window);
}

void
anneal_viewport_centre (AnnealViewport *viewport, double x, double y)
{
  const double scale = viewport->scale;
  viewport->centre = (AnnealPosition){
    keep_in_view (x, viewport->width / scale / 2, viewport->bounds.width),
    keep_in_view (y, viewport->height / scale / 2, viewport->bounds.height)
  };
}

void
anneal_viewport_zoom (AnnealViewport *viewport, double scale, double x,
                      double y)
{
  const double before = viewport->scale,
               least = fitting_scale (viewport, viewport->bounds);
  viewport->fitted = scale < least;
  viewport->scale = CLAMP (scale, least, ANNEAL_LARGEST_SCALE);
  const double shift = 1 / before - 1 / viewport->scale;
  anneal_viewport_centre (
      viewport, viewport->centre.x + (x - viewport->width / 2.0) * shift,
      viewport->centre.y + (y - viewport->height / 2.0) * shift);
}

void
anneal_viewport_resize (AnnealViewport *viewport, AnnealRect bounds, int width,
                        int height)
{
  viewport->bounds = bounds;
  viewport->width = width;
  viewport->height = height;
  anneal_viewport_zoom (viewport,
                        viewport->fitted ? ANNEAL_FIT : viewport->scale,
                        width / 2.0, height / 2.0);
}

void
anneal_viewport_reveal (AnnealViewport *viewport, AnnealRect rect)
{
  if (rect.width * viewport->scale > viewport->width
      || rect.height * viewport->scale > viewport->height)
    anneal_viewport_zoom (viewport, fitting_scale (viewport, rect), 0, 0);
  anneal_viewport_centre (viewport, rect.x + rect.width / 2.0,
                          rect.y + rect.height / 2.0);
}
