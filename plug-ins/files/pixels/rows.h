/* Whatever takes the rows of a picture from top to bottom: an encoder, or a
 * stage on the way to one. */
#pragma once

#include "plug-ins/files/pixels/layout.h"

typedef struct AnnealRowSink AnnealRowSink;

struct AnnealRowSink
{
  AnnealLayout layout;

  /* Takes the next COUNT rows, which lie end to end.  The last row completes
   * the work. */
  gboolean (*write) (AnnealRowSink *sink, const guint8 *rows, int count,
                     GError **error);
  void (*free) (AnnealRowSink *sink);
};

static inline void
anneal_row_sink_free (AnnealRowSink *sink)
{
  if (sink)
    sink->free (sink);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealRowSink, anneal_row_sink_free)
