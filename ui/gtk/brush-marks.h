/* Draws the dust brush over the canvas. */
#pragma once

#include "ui/gtk/canvas.h"
#include "ui/model/brush.h"

/* The stroke under way and the current find; in the Found view, also the
   earlier strokes and what they spare. */
void anneal_draw_brush_marks (cairo_t *cr, const AnnealCanvas *canvas,
                              const AnnealBrush *brush);

/* A circle in the window.  KIND is a stroke's, or -1 for neither. */
void anneal_draw_brush_cursor (cairo_t *cr, AnnealPosition at, double radius,
                               int kind);
