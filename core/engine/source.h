/* Where a picture's pixels come from and go to.  Hosts implement these. */
#pragma once

#include "core/image/pixels.h"

#define ANNEAL_MAX_MEGAPIXELS 2000

/* Refuses a picture larger than that. */
gboolean anneal_check_size (gint64 width, gint64 height, GError **error);

typedef struct AnnealSource AnnealSource;

/* One thread at a time uses a source. */
struct AnnealSource
{
  AnnealRect bounds; /* Starts at 0, 0. */
  AnnealFormat format;
  int slices;        /* Above 1 for a volume, stacked one below the other. */
  double resolution; /* Pixels an inch, or 0 if unknown. */

  /* Grey, and NULL if nothing is selected.  The core only measures it: hosts
     confine a result to it. */
  AnnealSource *selection;
  int offset_x, offset_y; /* Of the picture within the selection. */
  AnnealRect selected;    /* The part of the picture that it touches. */

  /* Pixels that cover at least RECT, valid until the next fetch. */
  const AnnealPixels *(*fetch) (AnnealSource *source, AnnealRect rect,
                                GError **error);

  /* Announces the next fetch, so that it can overlap the work.  Optional. */
  void (*prefetch) (AnnealSource *source, AnnealRect rect);

  /* What was measured on this picture, kept for the next recipe. */
  GHashTable *measurements;
};

/* Frees the measurements.  Call it last, and whenever the pixels change. */
void anneal_source_forget (AnnealSource *source);

typedef struct
{
  AnnealSource source;
  AnnealPixels pixels;
} AnnealMemorySource;

/* A source for a whole picture in memory. */
AnnealMemorySource anneal_memory_source (const AnnealPixels *pixels);

gboolean anneal_source_is_in_memory (const AnnealSource *source);

typedef struct AnnealSink AnnealSink;

/* Takes a result strip by strip, from the top. */
struct AnnealSink
{
  /* Room for at least STRIP. */
  const AnnealPixels *(*open) (AnnealSink *sink, AnnealRect strip,
                               GError **error);

  /* Says that the room now holds STRIP.  Optional. */
  gboolean (*commit) (AnnealSink *sink, AnnealRect strip, GError **error);

  /* Strips may be narrower than the result, and start again from the top. */
  gboolean takes_panels;
};

typedef struct
{
  AnnealSink sink;
  AnnealPixels pixels;
} AnnealMemorySink;

AnnealMemorySink anneal_memory_sink (const AnnealPixels *pixels);
