/* Which part of a picture a window shows, and how large. */
#pragma once

#include "core/image/rect.h"

#define ANNEAL_LEAST_ZOOM (-7)
#define ANNEAL_MOST_ZOOM 3

typedef struct
{
  AnnealRect bounds;         /* Of the picture. */
  int width, height;         /* Of the window. */
  int zoom;                  /* The scale is 2 to this power. */
  double centre_x, centre_y; /* In the picture. */
} AnnealViewport;

double anneal_viewport_scale (const AnnealViewport *viewport);

/* How many picture pixels go into one of a frame, each way. */
int anneal_viewport_factor (const AnnealViewport *viewport);

/* Where the picture's top left corner is in the window. */
void anneal_viewport_origin (const AnnealViewport *viewport, int *x, int *y);

/* What is in view, widened to multiples of the factor. */
AnnealRect anneal_viewport_visible (const AnnealViewport *viewport);

/* These keep the picture in the window. */
void anneal_viewport_centre (AnnealViewport *viewport, double x, double y);

/* The point at X, Y of the window stays where it is. */
void anneal_viewport_zoom (AnnealViewport *viewport, int zoom, double x,
                           double y);

/* The largest zoom, up to 100 %, that shows the whole picture. */
int anneal_viewport_fitting_zoom (const AnnealViewport *viewport);
