/* Cuts rows into strips or tiles.  To libtiff, each is one more strip of a
 * picture whose directory is never kept. */
#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/tiff/tiff-file.h"

#include <string.h>

typedef struct
{
  AnnealRowSink sink;
  AnnealTiffPieces *pieces;
  AnnealOutput *output;
  gboolean swaps;
  AnnealTiffStream stream; /* Not opened for plain, uncompressed rows. */
  AnnealBuffer band, piece;
  int y, held; /* The top of the band, and how many of its rows have come. */
  guint32 written;
} Encoder;

static gboolean
fail_to_compress (GError **error)
{
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("the result cannot be written: %s"),
                      anneal_tiff_complaint ());
}

static gboolean
put_piece (Encoder *self, gsize index, const guint8 *data, gsize size,
           GError **error)
{
  if (self->stream.tiff)
    {
      g_byte_array_set_size (self->stream.written, 0);
      if (TIFFWriteEncodedStrip (self->stream.tiff, self->written++,
                                 (void *)data, (tmsize_t)size)
          < 0)
        return fail_to_compress (error);
      data = self->stream.written->data;
      size = self->stream.written->len;
    }
  self->pieces->offsets[index]
      = anneal_output_append (self->output, data, size);
  self->pieces->sizes[index] = size;
  return anneal_output_check (self->output, error);
}

static gboolean
put_band (Encoder *self, const guint8 *rows, int count, GError **error)
{
  const AnnealTiffStorage *storage = &self->pieces->storage;
  const AnnealLayout *layout = &self->sink.layout;
  const gsize row_bytes
      = anneal_tiff_row_bytes (storage),
      piece_bytes
      = row_bytes * (storage->is_tiled ? storage->piece_height : count);
  const gsize planes = anneal_tiff_planes (storage),
              size = anneal_layout_sample_bytes (layout),
              across = anneal_divide_up (layout->width, storage->piece_width);
  const gsize first = self->y / storage->piece_height * across;
  self->y += count;
  if (!self->stream.tiff && !self->swaps)
    return put_piece (self, first, rows, piece_bytes, error);
  if (!anneal_buffer_reserve (&self->piece, piece_bytes, error))
    return FALSE;
  for (gsize plane = 0; plane < planes; plane++)
    for (gsize column = 0; column < across; column++)
      {
        const gsize x = column * storage->piece_width;
        if (storage->is_tiled)
          memset (self->piece.data, 0, piece_bytes);
        for (int i = 0; i < count; i++)
          anneal_tiff_pack (
              rows + i * anneal_layout_row_bytes (layout)
                  + (x * layout->channels + plane) * size,
              planes * size,
              MIN ((gsize)storage->piece_width, layout->width - x)
                  * layout->channels / planes,
              storage->bits, self->piece.data + i * row_bytes);
        if (!self->stream.tiff)
          anneal_swap_bytes (self->piece.data, piece_bytes, (int)size);
        if (!put_piece (
                self, plane * (self->pieces->count / planes) + first + column,
                self->piece.data, piece_bytes, error))
          return FALSE;
      }
  return TRUE;
}

static gboolean
write_rows (AnnealRowSink *sink, const guint8 *rows, int count, GError **error)
{
  Encoder *self = (Encoder *)sink;
  const gsize row_bytes = anneal_layout_row_bytes (&sink->layout);
  for (int taken; count > 0; rows += taken * row_bytes, count -= taken)
    {
      const int band = MIN (self->pieces->storage.piece_height,
                            sink->layout.height - self->y);
      taken = MIN (count, band - self->held);
      if (taken < band)
        {
          if (!anneal_buffer_reserve (&self->band, band * row_bytes, error))
            return FALSE;
          memcpy (self->band.data + self->held * row_bytes, rows,
                  taken * row_bytes);
        }
      self->held = (self->held + taken) % band;
      if (self->held == 0
          && !put_band (self, taken < band ? self->band.data : rows, band,
                        error))
        return FALSE;
    }
  return TRUE;
}

static void
free_encoder (AnnealRowSink *sink)
{
  Encoder *self = (Encoder *)sink;
  anneal_tiff_stream_close (&self->stream);
  anneal_buffer_clear (&self->band);
  anneal_buffer_clear (&self->piece);
  g_free (self);
}

static gboolean
start_libtiff (Encoder *self, gboolean big_endian)
{
  const AnnealTiffStorage *storage = &self->pieces->storage;
  self->stream.written = g_byte_array_new ();
  if (!anneal_tiff_stream_open (&self->stream, big_endian ? "w8b" : "w8l"))
    return FALSE;
  TIFF *tiff = self->stream.tiff;
  return TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, (guint32)storage->piece_width)
         && TIFFSetField (
             tiff, TIFFTAG_IMAGELENGTH,
             (guint32)MIN (self->pieces->count * storage->piece_height,
                           G_MAXINT32))
         && TIFFSetField (tiff, TIFFTAG_ROWSPERSTRIP,
                          (guint32)storage->piece_height)
         && TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, storage->bits)
         && TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL,
                          storage->samples / anneal_tiff_planes (storage))
         && TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT,
                          self->sink.layout.numbers == ANNEAL_FLOATING
                              ? SAMPLEFORMAT_IEEEFP
                              : SAMPLEFORMAT_UINT)
         && TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG)
         && TIFFSetField (tiff, TIFFTAG_COMPRESSION, storage->compression)
         && (storage->predictor == PREDICTOR_NONE
             || TIFFSetField (tiff, TIFFTAG_PREDICTOR, storage->predictor));
}

AnnealRowSink *
anneal_tiff_encoder_new (AnnealTiffPieces *pieces, gboolean big_endian,
                         AnnealOutput *output, GError **error)
{
  const AnnealTiffStorage *storage = &pieces->storage;
  pieces->count
      = (gsize)anneal_divide_up (pieces->layout.width, storage->piece_width)
        * anneal_divide_up (pieces->layout.height, storage->piece_height)
        * anneal_tiff_planes (storage);
  pieces->offsets = g_new0 (guint64, pieces->count);
  pieces->sizes = g_new0 (guint64, pieces->count);
  Encoder *self = g_new (Encoder, 1);
  *self = (Encoder){ { pieces->layout, write_rows, free_encoder },
                     pieces,
                     output,
                     .swaps = storage->bits > 8
                              && big_endian != ANNEAL_HOST_IS_BIG_ENDIAN };
  if ((storage->compression == COMPRESSION_NONE
       && anneal_tiff_has_plain_rows (storage))
      || start_libtiff (self, big_endian))
    return &self->sink;
  fail_to_compress (error);
  free_encoder (&self->sink);
  return NULL;
}
