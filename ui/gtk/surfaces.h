/* Turns frames into surfaces for the monitor. */
#pragma once

#include "ui/gtk/widgets.h"
#include "ui/model/frame.h"
#include "ui/model/subject.h"

/* Converts SUBJECT's colours for WIDGET's monitor, as GIMP's image window
   does.  NULL if there is nothing to do. */
GimpColorTransform *anneal_surface_transform (GtkWidget *widget,
                                              const AnnealSubject *subject);

cairo_surface_t *anneal_surface_picture (const AnnealFrame *frame,
                                         GimpColorTransform *transform);

/* Magenta where MASK covers, and clear elsewhere. */
cairo_surface_t *anneal_surface_tint (const AnnealFrame *mask);
