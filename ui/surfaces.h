/* Turns frames into surfaces for the screen. */
#pragma once

#include "ui/frame.h"
#include "ui/subject.h"

/* How much the view of what was removed is amplified. */
#define ANNEAL_REMOVED_GAIN 4

/* The way from SUBJECT's values to WIDGET's monitor, as the canvas takes it.
   NULL if there is nothing to do. */
GimpColorTransform *anneal_surface_transform (GtkWidget *widget,
                                              const AnnealSubject *subject);

cairo_surface_t *anneal_surface_picture (const AnnealFrame *frame,
                                         GimpColorTransform *transform);

/* BEFORE minus AFTER, around middle grey. */
cairo_surface_t *anneal_surface_difference (const AnnealFrame *before,
                                            const AnnealFrame *after);

/* BEFORE, in magenta wherever AFTER differs. */
cairo_surface_t *anneal_surface_tinted (const AnnealFrame *before,
                                        const AnnealFrame *after,
                                        GimpColorTransform *transform);
