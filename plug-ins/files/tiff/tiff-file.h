/* TIFF and BigTIFF.  The directories are read and written as they are (see
 * metadata/tags.h); libtiff compresses and decompresses. */
#pragma once

#include "plug-ins/files/document.h"

#include <tiffio.h>

gboolean anneal_tiff_read (AnnealDocument *document, GError **error);

/* Takes OUTPUT. */
AnnealWriter *anneal_tiff_writer_new (const AnnealTarget *target,
                                      AnnealOutput *output);

/* What follows is shared within this folder.  A document's `own' is its
 * AnnealTagFile, and a page's is this.  A piece is a strip or a tile. */
typedef struct
{
  int compression, predictor, photometric;
  int bits, samples; /* In the file, before any expanding. */
  gboolean is_planar, is_tiled;
  int piece_width, piece_height;
} AnnealTiffStorage;

static inline int
anneal_tiff_planes (const AnnealTiffStorage *storage)
{
  return storage->is_planar ? storage->samples : 1;
}

/* Of a row of a piece. */
static inline gsize
anneal_tiff_row_bytes (const AnnealTiffStorage *storage)
{
  return ((gsize)storage->piece_width
              * (storage->is_planar ? 1 : storage->samples) * storage->bits
          + 7)
         / 8;
}

/* Whether the rows of the pieces are rows of a layout, but for the byte order.
 */
static inline gboolean
anneal_tiff_has_plain_rows (const AnnealTiffStorage *storage)
{
  return !storage->is_tiled && !storage->is_planar && storage->bits >= 8
         && (storage->bits & (storage->bits - 1)) == 0;
}

/* The tags that say where the pieces of TAGS are, and how long. */
static inline int
anneal_tiff_offsets_tag (const AnnealTags *tags)
{
  return anneal_tags_find (tags, TIFFTAG_TILEOFFSETS) ? TIFFTAG_TILEOFFSETS
                                                      : TIFFTAG_STRIPOFFSETS;
}
static inline int
anneal_tiff_sizes_tag (const AnnealTags *tags)
{
  return anneal_tags_find (tags, TIFFTAG_TILEBYTECOUNTS)
             ? TIFFTAG_TILEBYTECOUNTS
             : TIFFTAG_STRIPBYTECOUNTS;
}

gboolean anneal_tiff_decode (const AnnealPage *page, AnnealRaster *raster,
                             GError **error);

/* What an encoder has written. */
typedef struct
{
  AnnealLayout layout;
  AnnealTiffStorage storage;
  gsize count;
  guint64 *offsets, *sizes;
} AnnealTiffPieces;

/* Appends pieces to OUTPUT as the layout and storage of PIECES say, and fills
 * in the rest of that. */
AnnealRowSink *anneal_tiff_encoder_new (AnnealTiffPieces *pieces,
                                        gboolean big_endian, int threads,
                                        AnnealOutput *output);

/* Libtiff at work on bytes of ours.  Set INPUT to read; or WRITTEN, to which
 * whatever it writes is appended. */
typedef struct
{
  GBytes *input;
  GByteArray *written;
  guint64 position, size;
  TIFF *tiff;
} AnnealTiffStream;

gboolean anneal_tiff_stream_open (AnnealTiffStream *stream, const char *mode);
void anneal_tiff_stream_close (AnnealTiffStream *stream);

/* The last thing that libtiff complained of on this thread. */
const char *anneal_tiff_complaint (void);

/* Move COUNT samples between a ROW of a piece and every STEP bytes of SAMPLES.
 */
void anneal_tiff_unpack (const guint8 *row, int bits, gsize count,
                         guint8 *samples, gsize step);
void anneal_tiff_pack (const guint8 *samples, gsize step, gsize count,
                       int bits, guint8 *row);
