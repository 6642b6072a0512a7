#include "ui/viewport.h"

#include <math.h>

double
anneal_viewport_scale (const AnnealViewport *viewport)
{
  return ldexp (1, viewport->zoom);
}

int
anneal_viewport_factor (const AnnealViewport *viewport)
{
  return 1 << MAX (-viewport->zoom, 0);
}

void
anneal_viewport_origin (const AnnealViewport *viewport, int *x, int *y)
{
  const double scale = anneal_viewport_scale (viewport);
  *x = (int)floor (viewport->width / 2.0 - viewport->centre_x * scale);
  *y = (int)floor (viewport->height / 2.0 - viewport->centre_y * scale);
}

AnnealRect
anneal_viewport_visible (const AnnealViewport *viewport)
{
  const double scale = anneal_viewport_scale (viewport);
  int x, y;
  anneal_viewport_origin (viewport, &x, &y);
  const int left = (int)floor (-x / scale), top = (int)floor (-y / scale);
  const int right = (int)ceil ((viewport->width - x) / scale),
            bottom = (int)ceil ((viewport->height - y) / scale);
  return anneal_rect_intersect (
      (AnnealRect){ left, top, right - left, bottom - top }, viewport->bounds);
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
  const double scale = anneal_viewport_scale (viewport);
  viewport->centre_x
      = keep_in_view (x, viewport->width / scale / 2, viewport->bounds.width);
  viewport->centre_y = keep_in_view (y, viewport->height / scale / 2,
                                     viewport->bounds.height);
}

void
anneal_viewport_zoom (AnnealViewport *viewport, int zoom, double x, double y)
{
  const double before = anneal_viewport_scale (viewport);
  const int least = anneal_viewport_fitting_zoom (viewport);
  viewport->zoom = CLAMP (zoom, least, ANNEAL_MOST_ZOOM);
  const double shift = 1 / before - 1 / anneal_viewport_scale (viewport);
  anneal_viewport_centre (
      viewport, viewport->centre_x + (x - viewport->width / 2.0) * shift,
      viewport->centre_y + (y - viewport->height / 2.0) * shift);
}

int
anneal_viewport_fitting_zoom (const AnnealViewport *viewport)
{
  int zoom = 0;
  while (zoom > ANNEAL_LEAST_ZOOM
         && (ldexp (viewport->bounds.width, zoom) > viewport->width
             || ldexp (viewport->bounds.height, zoom) > viewport->height))
    zoom--;
  return zoom;
}
