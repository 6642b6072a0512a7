/* The pixels of a page, upright, in any order of rectangles.

   A decoder can only go from top to bottom, but filters measure a picture
   before they change it.  So its rows are kept as they come: in memory, or for
   a large picture in a scratch file.  Rows that a file stores as they are can
   be read from there. */
#pragma once

#include "core/image/pixels.h"
#include "plug-ins/files/io/output.h"
#include "plug-ins/files/pixels/turn.h"

typedef struct AnnealRaster AnnealRaster;

/* Where a file has uncompressed rows. */
typedef struct
{
  guint64 *offsets; /* Of each strip; NULL if there are no such rows. */
  int rows;         /* In a strip. */
  gboolean swapped; /* They are not in the host's byte order. */
} AnnealStrips;

/* An empty one for a decoder to fill, with any scratch file in FOLDER. */
AnnealRaster *anneal_raster_new (const AnnealLayout *stored, AnnealTurn turn,
                                 const char *folder, GError **error);

/* A full one.  INPUT and the offsets must outlive it. */
AnnealRaster *anneal_raster_new_in_file (const AnnealLayout *stored,
                                         AnnealTurn turn,
                                         const AnnealInput *input,
                                         const AnnealStrips *strips);
void anneal_raster_free (AnnealRaster *raster);

/* For the decoder, which may have a thread of its own: room for the next COUNT
 * rows, and the word that they are there.  Both can fail. */
guint8 *anneal_raster_open_rows (AnnealRaster *raster, int count,
                                 GError **error);
gboolean anneal_raster_commit_rows (AnnealRaster *raster, int count,
                                    GError **error);

/* Makes the decoder and the readers fail with ERROR, which it takes. */
void anneal_raster_abandon (AnnealRaster *raster, GError *error);

/* The readers call FUNC as they wait, whenever the decoder has moved on. */
void anneal_raster_watch (AnnealRaster *raster, GSourceFunc func,
                          gpointer data);

/* RECT of the upright picture, once it is decoded; from any thread.  It is put
 * in BUFFER, unless it lies in memory as it is.  Sets all of PIXELS but the
 * format. */
gboolean anneal_raster_read (AnnealRaster *raster, AnnealRect rect,
                             AnnealBuffer *buffer, AnnealPixels *pixels,
                             GError **error);

/* Reverses each SIZE bytes of the LENGTH at DATA. */
void anneal_swap_bytes (guint8 *data, gsize length, int size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealRaster, anneal_raster_free)
