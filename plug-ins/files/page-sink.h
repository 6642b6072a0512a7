/* The core's sink for a page.  One strip is encoded while the next is
 * filtered. */
#pragma once

#include "plug-ins/files/page-source.h"

typedef struct AnnealPageSink AnnealPageSink;

typedef struct
{
  AnnealPageSink *owner;
  AnnealPixels pixels;
  AnnealBuffer memory;
} AnnealPageStrip;

struct AnnealPageSink
{
  AnnealSink sink;
  const AnnealPageSource *original;
  const GPtrArray *outlets;
  gboolean is_unchanged; /* So far, every pixel is the original one. */

  AnnealPageStrip strips[2];
  int current;
  GThread *encoder;
  GError *error; /* The encoder's. */
  AnnealBuffer stored, merged;
};

/* Gives each AnnealRowSink of OUTLETS the upright pixels of ORIGINAL, with the
 * colours of the result. */
void anneal_page_sink_init (AnnealPageSink *sink,
                            const AnnealPageSource *original,
                            const GPtrArray *outlets);

/* Waits for the last strip. */
gboolean anneal_page_sink_wait (AnnealPageSink *sink, GError **error);
void anneal_page_sink_clear (AnnealPageSink *sink);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealPageSink, anneal_page_sink_clear)
