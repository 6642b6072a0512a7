/* Which part of a picture a window shows, and how large. */
#pragma once

#include "core/image/rect.h"

#define ANNEAL_LARGEST_FACTOR 128
#define ANNEAL_LARGEST_SCALE 8

/* As a scale: the whole picture, at whatever size the window allows. */
#define ANNEAL_FIT 0

typedef struct
{
  double x, y;
} AnnealPosition;

/* Start it zeroed, but for a SCALE of 1.  The functions that change it keep
   the picture in the window. */
typedef struct
{
  AnnealRect bounds;     /* Of the picture. */
  int width, height;     /* Of the window. */
  double scale;          /* Window pixels to one of the picture. */
  int density;           /* Monitor pixels to one of the window; 0 is 1. */
  gboolean fitted;       /* The scale follows the two sizes. */
  AnnealPosition centre; /* In the picture. */
} AnnealViewport;

int anneal_viewport_density (const AnnealViewport *viewport);

/* How many picture pixels go into one of a frame, each way: a power of two
   that leaves the frame no coarser than the monitor. */
int anneal_viewport_factor (const AnnealViewport *viewport);

AnnealPosition anneal_viewport_to_window (const AnnealViewport *viewport,
                                          double x, double y);
AnnealPosition anneal_viewport_to_picture (const AnnealViewport *viewport,
                                           double x, double y);

/* What is in view, widened to multiples of the factor. */
AnnealRect anneal_viewport_visible (const AnnealViewport *viewport);

/* The next power of two above the scale, or below it if STEP is -1. */
double anneal_viewport_next_scale (const AnnealViewport *viewport, int step);

void anneal_viewport_resize (AnnealViewport *viewport, AnnealRect bounds,
                             int width, int height);
void anneal_viewport_centre (AnnealViewport *viewport, double x, double y);

/* The point at X, Y of the window stays where it is. */
void anneal_viewport_zoom (AnnealViewport *viewport, double scale, double x,
                           double y);

/* Centres on RECT, and zooms out if that is what it takes to show it all. */
void anneal_viewport_reveal (AnnealViewport *viewport, AnnealRect rect);
