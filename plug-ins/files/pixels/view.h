/* A page's pixels as the filters see them, which is grey or RGB with any
 * alpha; and the way back, by which CMYK stays CMYK, Lab stays Lab, and other
 * channels stay as they are. */
#pragma once

#include "core/image/pixels.h"
#include "plug-ins/files/pixels/layout.h"

typedef struct
{
  AnnealLayout layout;
  AnnealFormat format;
  gboolean is_direct; /* The page's pixels are in FORMAT already. */
  gpointer from_lab, to_lab;
} AnnealView;

/* LINEAR says that the page's values are proportional to light. */
void anneal_view_init (AnnealView *view, const AnnealLayout *layout,
                       gboolean linear);
void anneal_view_clear (AnnealView *view);

/* For a view that is not direct, and whose format is therefore of floats. */
void anneal_view_show (const AnnealView *view, const guint8 *stored, int count,
                       float *shown);

/* Makes RESULT the pixels STORED with the colours of FILTERED.  One that the
 * filters left alone keeps its very bytes. */
void anneal_view_merge (const AnnealView *view, const guint8 *stored,
                        const float *filtered, int count, guint8 *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealView, anneal_view_clear)
