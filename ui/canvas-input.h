/* What the mouse and the keys do on the canvas. */
#pragma once

#include "ui/canvas.h"

void anneal_canvas_listen (AnnealCanvas *canvas);
