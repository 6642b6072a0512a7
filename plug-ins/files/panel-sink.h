/* Lets a sink of whole rows take a wide picture in panels.  All but the last
   panel wait in a scratch file. */
#pragma once

#include "core/engine/source.h"
#include "plug-ins/files/io/output.h"

typedef struct
{
  AnnealSink sink;
  AnnealSink *rows;
  const AnnealSource *picture;
  const char *folder;

  AnnealPixels strip;
  AnnealBuffer memory;
  AnnealOutput *scratch;
  GArray *edges; /* The right one of each panel in the scratch file. */
} AnnealPanelSink;

/* Gives ROWS all of a result for PICTURE, with any scratch file in FOLDER. */
void anneal_panel_sink_init (AnnealPanelSink *sink, AnnealSink *rows,
                             const AnnealSource *picture, const char *folder);
void anneal_panel_sink_clear (AnnealPanelSink *sink);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealPanelSink, anneal_panel_sink_clear)
