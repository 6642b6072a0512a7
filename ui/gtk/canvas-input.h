/* What the mouse and the keys do on the canvas. */
#pragma once

#include "ui/gtk/canvas.h"

/* What the left button does besides panning.  Positions are in the picture. */
typedef struct
{
  gboolean (*wants_clicks) (gpointer data);
  void (*click) (AnnealPosition at, gpointer data);
  gpointer data;
} AnnealCanvasTool;

void anneal_canvas_listen (AnnealCanvas *canvas, const AnnealCanvasTool *tool);
