/* What must change about a page for the output's format to hold it. */
#pragma once

#include "plug-ins/files/document.h"

/* Gives up the pages that TARGET's format has no place for; or fails, if
 * pictures would be lost with them. */
gboolean anneal_fit_document (const AnnealTarget *target, GError **error);

/* A sink for the upright pixels of PAGE that gives WRITER the nearest ones
 * that it can hold.  PAGE gets the profile that goes with those. */
AnnealRowSink *anneal_fit_page (AnnealPage *page, const AnnealTarget *target,
                                AnnealWriter *writer, GError **error);

/* The largest size within WIDTH and HEIGHT that shows LARGE in its shape, and
 * not enlarged. */
AnnealLayout anneal_fit_size (const AnnealLayout *large, int width,
                              int height);

/* A sink for the upright pixels of PICTURE that gives NEXT a smaller view of
 * them, and owns it.  Call it before anneal_fit_page. */
AnnealRowSink *anneal_fit_reduction (const AnnealPage *picture,
                                     GBytes *own_profile, AnnealRowSink *next);
