/* The preview's picture area: it draws frames, and is panned and zoomed. */
#pragma once

#include "ui/gtk/widgets.h"
#include "ui/model/renderer.h"
#include "ui/model/viewport.h"
#include "ui/model/views.h"

typedef struct
{
  AnnealFrame *frame;
  cairo_surface_t *surface;
} AnnealLayer;

/* What the left button does in place of panning.  Positions are in the
   picture. All functions but the first are optional. */
typedef struct
{
  void (*click) (AnnealPosition at, gpointer data);

  /* It returns FALSE to let the drag pan. */
  gboolean (*begin) (AnnealPosition at, gpointer data);
  void (*drag) (AnnealPosition at, gpointer data);
  void (*end) (gpointer data);

  /* POINTER is in the window, and NULL when it is elsewhere. */
  void (*draw) (cairo_t *cr, const AnnealPosition *pointer, gpointer data);
  gpointer data;
} AnnealCanvasTool;

/* Lives as long as its widget. */
typedef struct
{
  GtkWidget *widget;
  AnnealViewport viewport;
  AnnealView view;
  gboolean comparing; /* The original is shown while a button is held. */
  double split;       /* As a share of the width. */
  gboolean shows_outline;

  GimpColorTransform *transform;
  AnnealLayer before, after, removed, found;
  gboolean approximate; /* AFTER is only a draft. */
  AnnealRect selected;
  GArray *outline; /* Of the selection; or NULL. */
  char *notice;    /* Shown in place of a result; or NULL. */

  gboolean has_pointer;
  AnnealPosition pointer;

  void (*moved) (gpointer data); /* The viewport has changed. */
  const AnnealCanvasTool *(*tool) (gpointer data); /* It may return NULL. */
  gpointer data;
} AnnealCanvas;

AnnealCanvas *
anneal_canvas_new (void (*moved) (gpointer data),
                   const AnnealCanvasTool *(*tool) (gpointer data),
                   gpointer data);

/* Keeps the view and the old frames if SUBJECT is of the same size, but goes
   to a selection that is new. */
void anneal_canvas_set_subject (AnnealCanvas *canvas,
                                const AnnealSubject *subject);

/* Forgets the frames and the notice. */
void anneal_canvas_clear (AnnealCanvas *canvas);
void anneal_canvas_set_notice (AnnealCanvas *canvas, const char *notice);

/* Takes an update that has a frame. */
void anneal_canvas_show (AnnealCanvas *canvas, const AnnealUpdate *update);

void anneal_canvas_set_view (AnnealCanvas *canvas, AnnealView view);
void anneal_canvas_compare (AnnealCanvas *canvas, gboolean comparing);

/* These do what the viewport's functions do, and announce it. */
void anneal_canvas_centre (AnnealCanvas *canvas, double x, double y);
void anneal_canvas_zoom (AnnealCanvas *canvas, double scale);
void anneal_canvas_zoom_at (AnnealCanvas *canvas, double scale, double x,
                            double y);
void anneal_canvas_step_zoom (AnnealCanvas *canvas, int step);
