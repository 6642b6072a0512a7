/* The row under the preview: the views, the progress and the zoom. */
#pragma once

#include "ui/gtk/canvas.h"

/* Lives as long as its widget. */
typedef struct
{
  GtkWidget *widget, *progress, *zoom;
  GtkWidget *views[ANNEAL_VIEWS]; /* Found is NULL unless it is offered. */
  AnnealCanvas *canvas;
  void (*view_changed) (gpointer data);
  gpointer data;
} AnnealToolbar;

AnnealToolbar *anneal_toolbar_new (AnnealCanvas *canvas, gboolean offers_found,
                                   void (*view_changed) (gpointer data),
                                   gpointer data);

/* As if the user had pressed its button. */
void anneal_toolbar_choose_view (const AnnealToolbar *toolbar,
                                 AnnealView view);

void anneal_toolbar_show_status (const AnnealToolbar *toolbar,
                                 const char *text, double fraction);
void anneal_toolbar_show_zoom (const AnnealToolbar *toolbar);
