/* The dust brush on the canvas: its buttons, its keys, and its gestures. */
#pragma once

#include "ui/gtk/canvas.h"
#include "ui/model/brush.h"

typedef struct AnnealBrushBar AnnealBrushBar;

/* It is packed into BOX, and lives as long.  CHANGED hears of new strokes. */
AnnealBrushBar *anneal_brush_bar_new (GtkWidget *box, AnnealCanvas *canvas,
                                      void (*changed) (gpointer data),
                                      gpointer data);

/* Call anneal_brush_bar_refresh after changing it. */
AnnealBrush *anneal_brush_bar_brush (const AnnealBrushBar *bar);
void anneal_brush_bar_refresh (const AnnealBrushBar *bar);

/* The strokes stay while it is hidden. */
void anneal_brush_bar_show (const AnnealBrushBar *bar, gboolean shown);

/* What it does on the canvas; NULL while it is hidden. */
const AnnealCanvasTool *anneal_brush_bar_tool (const AnnealBrushBar *bar);

/* Whether the key was one of the brush's. */
gboolean anneal_brush_bar_take_key (AnnealBrushBar *bar,
                                    const GdkEventKey *event);
