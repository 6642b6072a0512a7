/* A thumbnail that marks what the canvas shows.  A click jumps there. */
#pragma once

#include "ui/gtk/canvas.h"

GtkWidget *anneal_overview_new (AnnealCanvas *canvas);
void anneal_overview_set_thumbnail (GtkWidget *overview, GdkPixbuf *thumbnail);
