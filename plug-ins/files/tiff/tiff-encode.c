/* Cuts rows into strips or tiles, and compresses several at once.  To libtiff,
 * each is one more strip of a picture whose directory is never kept. */
#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/base/task.h"
#include "plug-ins/files/tiff/tiff-file.h"

#include <string.h>

/* Pieces wait for each other until there are so many, or so many bytes. */
#define MOST_WAITING 256
#define MOST_WAITING_BYTES (16 << 20)

typedef struct
{
  gsize index, size;
  AnnealBuffer plain;
  GByteArray *compressed;
  GError *error;
} Piece;

/* Each thread has one. */
typedef struct
{
  AnnealTiffStream stream;
  guint32 strips;
} Compressor;

typedef struct
{
  AnnealRowSink sink;
  AnnealTiffPieces *pieces;
  AnnealOutput *output;
  gboolean big_endian;
  int threads;
  AnnealBuffer band;
  int y, held; /* The top of the band, and how many of its rows have come. */
  int waiting;
  Piece queue[MOST_WAITING];
  Compressor compressors[ANNEAL_MAX_THREADS];
} Encoder;

static gboolean
needs_libtiff (const AnnealTiffStorage *storage)
{
  return storage->compression != COMPRESSION_NONE || storage->bits == 24;
}

static gboolean
start_libtiff (const Encoder *self, AnnealTiffStream *stream)
{
  const AnnealTiffStorage *storage = &self->pieces->storage;
  stream->written = g_byte_array_new ();
  if (!anneal_tiff_stream_open (stream, self->big_endian ? "w8b" : "w8l"))
    return FALSE;
  TIFF *tiff = stream->tiff;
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

static void
compress_piece (int item, int worker, gpointer data)
{
  Encoder *self = data;
  Piece *piece = &self->queue[item];
  Compressor *compressor = &self->compressors[worker];
  AnnealTiffStream *stream = &compressor->stream;
  const gboolean is_ready = stream->tiff || start_libtiff (self, stream);
  g_byte_array_set_size (stream->written, 0);
  if (is_ready
      && TIFFWriteEncodedStrip (stream->tiff, compressor->strips++,
                                piece->plain.data, (tmsize_t)piece->size)
             >= 0)
    {
      piece->compressed = stream->written;
      stream->written = g_byte_array_new ();
      return;
    }
  anneal_fail (&piece->error, ANNEAL_ERROR_PICTURE,
               _ ("the result cannot be written: %s"),
               anneal_tiff_complaint ());
  anneal_tiff_stream_close (stream);
}

static gboolean
put_piece (const Encoder *self, gsize index, const guint8 *data, gsize size,
           GError **error)
{
  self->pieces->offsets[index]
      = anneal_output_append (self->output, data, size);
  self->pieces->sizes[index] = size;
  return anneal_output_check (self->output, error);
}

static gboolean
put_waiting (Encoder *self, GError **error)
{
  const int count = self->waiting;
  self->waiting = 0;
  anneal_parallel_for (&(AnnealTask){ .threads = self->threads }, count,
                       compress_piece, self);
  for (Piece *piece = self->queue; piece < self->queue + count; piece++)
    {
      g_autoptr (GByteArray) compressed = g_steal_pointer (&piece->compressed);
      if (!anneal_first_error (&piece->error, 1, error)
          || !put_piece (self, piece->index, compressed->data, compressed->len,
                         error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
swaps (const Encoder *self)
{
  const int bits = self->pieces->storage.bits;
  return bits > 8
         && bits == 8 * anneal_layout_sample_bytes (&self->sink.layout)
         && self->big_endian != ANNEAL_HOST_IS_BIG_ENDIAN;
}

/* Writes the next piece of the queue, which has been filled, or lets it wait.
 */
static gboolean
hand_on (Encoder *self, GError **error)
{
  const Piece *piece = &self->queue[self->waiting];
  if (needs_libtiff (&self->pieces->storage))
    return (++self->waiting < MOST_WAITING
            && self->waiting * piece->size < MOST_WAITING_BYTES)
           || put_waiting (self, error);
  if (swaps (self))
    anneal_swap_bytes (piece->plain.data, piece->size,
                       self->pieces->storage.bits / 8);
  return put_piece (self, piece->index, piece->plain.data, piece->size, error);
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
  if (!needs_libtiff (storage) && anneal_tiff_has_plain_rows (storage)
      && !swaps (self))
    return put_piece (self, first, rows, piece_bytes, error);
  for (gsize plane = 0; plane < planes; plane++)
    for (gsize column = 0; column < across; column++)
      {
        const gsize x = column * storage->piece_width;
        Piece *piece = &self->queue[self->waiting];
        piece->index = plane * (self->pieces->count / planes) + first + column;
        piece->size = piece_bytes;
        if (!anneal_buffer_reserve (&piece->plain, piece_bytes, error))
          return FALSE;
        if (storage->is_tiled)
          memset (piece->plain.data, 0, piece_bytes);
        for (int i = 0; i < count; i++)
          anneal_tiff_pack (
              rows + i * anneal_layout_row_bytes (layout)
                  + (x * layout->channels + plane) * size,
              planes * size,
              MIN ((gsize)storage->piece_width, layout->width - x)
                  * layout->channels / planes,
              storage->bits, piece->plain.data + i * row_bytes);
        if (!hand_on (self, error))
          return FALSE;
      }
  return self->y < layout->height || put_waiting (self, error);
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
  for (int i = 0; i < ANNEAL_MAX_THREADS; i++)
    anneal_tiff_stream_close (&self->compressors[i].stream);
  for (Piece *piece = self->queue; piece < self->queue + MOST_WAITING; piece++)
    {
      anneal_buffer_clear (&piece->plain);
      g_clear_pointer (&piece->compressed, g_byte_array_unref);
      g_clear_error (&piece->error);
    }
  anneal_buffer_clear (&self->band);
  g_free (self);
}

AnnealRowSink *
anneal_tiff_encoder_new (AnnealTiffPieces *pieces, gboolean big_endian,
                         int threads, AnnealOutput *output)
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
                     big_endian,
                     .threads = threads };
  return &self->sink;
}
