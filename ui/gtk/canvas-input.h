/* What the mouse and the keys do on the canvas. */
#pragma once

#include "ui/gtk/canvas.h"

void anneal_canvas_listen (AnnealCanvas *canvas);
