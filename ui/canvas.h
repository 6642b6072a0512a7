/* The preview's picture area: it draws frames, and is panned and zoomed. */
#pragma once

#include "ui/renderer.h"
#include "ui/viewport.h"

typedef enum
{
  ANNEAL_VIEW_RESULT,
  ANNEAL_VIEW_SPLIT,
  ANNEAL_VIEW_REMOVED,
  ANNEAL_VIEW_FOUND
} AnnealView;

typedef struct
{
  AnnealFrame *frame;
  cairo_surface_t *surface;
} AnnealLayer;

/* Lives as long as its widget. */
typedef struct
{
  GtkWidget *widget;
  AnnealViewport viewport;
  AnnealView view;
  gboolean comparing; /* The original is shown while a button is held. */
  double split;       /* As a share of the width. */

  GimpColorTransform *transform;
  AnnealLayer before, after;
  AnnealLayer removed; /* Or found, as the view says. */
  gboolean approximate;

  void (*moved) (gpointer data); /* The viewport has changed. */
  gpointer data;

  gboolean dragging_split;
  double pointer_x, pointer_y;
} AnnealCanvas;

AnnealCanvas *anneal_canvas_new (void (*moved) (gpointer data), gpointer data);

/* Keeps the view and the old frames if SUBJECT is of the same size. */
void anneal_canvas_set_subject (AnnealCanvas *canvas,
                                const AnnealSubject *subject);

/* Takes an update that has a frame. */
void anneal_canvas_show (AnnealCanvas *canvas, const AnnealUpdate *update);

void anneal_canvas_set_view (AnnealCanvas *canvas, AnnealView view);
void anneal_canvas_compare (AnnealCanvas *canvas, gboolean comparing);
void anneal_canvas_centre (AnnealCanvas *canvas, double x, double y);
void anneal_canvas_zoom (AnnealCanvas *canvas, int zoom);
