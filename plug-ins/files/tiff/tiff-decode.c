/* Decodes a page band by band.  A band is a row of tiles, a strip, or a part
 * of a very large strip. */
#include "plug-ins/files/tiff/tiff-file.h"

/* A larger strip is read line by line. */
#define LARGEST_STRIP (16 << 20)
#define LINES_IN_BAND 64

/* In bytes, decoded. */
#define RELEASE_INTERVAL (8 << 20)

typedef struct
{
  const AnnealPage *page;
  const AnnealTiffStorage *storage;
  AnnealLayout unexpanded;
  gboolean by_lines, through_rgba;

  /* Lines can only be read in order, so each plane then has its own. */
  AnnealTiffStream streams[ANNEAL_MAX_CHANNELS];
  TIFFRGBAImage rgba;
  AnnealBuffer piece, band;
} Decoder;

static void
clear_decoder (Decoder *self)
{
  if (self->rgba.tif)
    TIFFRGBAImageEnd (&self->rgba);
  for (int i = 0; i < ANNEAL_MAX_CHANNELS; i++)
    anneal_tiff_stream_close (&self->streams[i]);
  anneal_buffer_clear (&self->piece);
  anneal_buffer_clear (&self->band);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Decoder, clear_decoder)

/* Libtiff reads the tags for itself, and must have come to the same sizes. */
static gboolean
agrees (const Decoder *self, TIFF *tiff)
{
  const AnnealTiffStorage *storage = self->storage;
  guint32 width = 0, height = 0, rows = 0;
  TIFFGetField (tiff, TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField (tiff, TIFFTAG_IMAGELENGTH, &height);
  TIFFGetFieldDefaulted (
      tiff, storage->is_tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
      &rows);
  return (int)width == self->unexpanded.width
         && (int)height == self->unexpanded.height
         && !TIFFIsTiled (tiff) == !storage->is_tiled
         && (storage->is_tiled ? rows : MIN (rows, height))
                == (guint32)storage->piece_height
         && (self->through_rgba
             || (storage->is_tiled ? TIFFTileRowSize64 (tiff)
                                   : TIFFScanlineSize64 (tiff))
                    == anneal_tiff_row_bytes (storage));
}

static gboolean
open_stream (const Decoder *self, AnnealTiffStream *stream, GError **error)
{
  stream->input = self->page->document->input.bytes;
  /* Only the header, and strips as they are. */
  if (!anneal_tiff_stream_open (stream, "rhc")
      || !TIFFSetSubDirectory (stream->tiff,
                               self->page->metadata.tags->position))
    return anneal_fail_corrupt (anneal_tiff_complaint (), error);
  if (self->storage->compression == COMPRESSION_JPEG)
    TIFFSetField (stream->tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  return agrees (self, stream->tiff)
         || anneal_fail_corrupt ("ImageWidth, ImageLength", error);
}

static gboolean
start_rgba (Decoder *self, GError **error)
{
  char problem[1024] = "YCbCr";
  TIFFRGBAImage rgba;
  if (self->storage->samples != 3
      || !TIFFRGBAImageBegin (&rgba, self->streams[0].tiff, TRUE, problem))
    return anneal_fail_unsupported (problem, error);
  self->rgba = rgba;
  self->rgba.req_orientation = rgba.orientation;
  return TRUE;
}

static gboolean
read_rgba (Decoder *self, int y, int count, guint8 *rows, GError **error)
{
  const gsize pixels = (gsize)self->unexpanded.width * count;
  if (!anneal_buffer_reserve (&self->piece, pixels * sizeof (guint32), error))
    return FALSE;
  guint32 *packed = (guint32 *)self->piece.data;
  self->rgba.row_offset = y;
  if (!TIFFRGBAImageGet (&self->rgba, packed, self->unexpanded.width, count))
    return anneal_fail_corrupt (anneal_tiff_complaint (), error);
  for (gsize i = 0; i < 3 * pixels; i++)
    rows[i] = (guint8)(packed[i / 3] >> i % 3 * 8);
  return TRUE;
}

static gboolean
read_piece (Decoder *self, int x, int y, int plane, int count, guint8 *to)
{
  const tmsize_t row_bytes
      = (tmsize_t)anneal_tiff_row_bytes (self->storage),
      size = row_bytes
             * (self->storage->is_tiled ? self->storage->piece_height : count);
  TIFF *tiff = self->streams[self->by_lines ? plane : 0].tiff;
  if (self->storage->is_tiled)
    return TIFFReadEncodedTile (tiff, TIFFComputeTile (tiff, x, y, 0, plane),
                                to, size)
           == size;
  if (!self->by_lines)
    return TIFFReadEncodedStrip (tiff, TIFFComputeStrip (tiff, y, plane), to,
                                 size)
           == size;
  for (int i = 0; i < count; i++)
    if (TIFFReadScanline (tiff, to + i * row_bytes, y + i, plane) < 0)
      return FALSE;
  return TRUE;
}

static gboolean
read_band (Decoder *self, int y, int count, guint8 *rows, GError **error)
{
  const AnnealTiffStorage *storage = self->storage;
  const AnnealLayout *layout = &self->unexpanded;
  if (self->through_rgba)
    return read_rgba (self, y, count, rows, error);
  if (anneal_tiff_has_plain_rows (storage))
    return read_piece (self, 0, y, 0, count, rows)
           || anneal_fail_corrupt (anneal_tiff_complaint (), error);
  const gsize row_bytes = anneal_tiff_row_bytes (storage),
              size = anneal_layout_sample_bytes (layout),
              planes = anneal_tiff_planes (storage);
  if (!anneal_buffer_reserve (
          &self->piece,
          row_bytes * (storage->is_tiled ? storage->piece_height : count),
          error))
    return FALSE;
  for (gsize plane = 0; plane < planes; plane++)
    for (gint64 x = 0; x < layout->width; x += storage->piece_width)
      {
        if (!read_piece (self, (int)x, y, (int)plane, count, self->piece.data))
          return anneal_fail_corrupt (anneal_tiff_complaint (), error);
        for (int i = 0; i < count; i++)
          anneal_tiff_unpack (self->piece.data + i * row_bytes, storage->bits,
                              MIN (storage->piece_width, layout->width - x)
                                  * layout->channels / planes,
                              rows + i * anneal_layout_row_bytes (layout)
                                  + (x * layout->channels + plane) * size,
                              planes * size);
      }
  return TRUE;
}

static void
expand (const Decoder *self, const guint8 *from, gsize pixels, guint8 *to)
{
  const AnnealLayout *layout = &self->page->stored;
  const int from_size = anneal_layout_sample_bytes (&self->unexpanded),
            to_size = anneal_layout_sample_bytes (layout),
            colours = anneal_layout_colours (layout);
  const int photometric = self->storage->photometric,
            gained = layout->channels - self->unexpanded.channels;
  const guint64 levels = (guint64)1 << self->storage->bits;
  for (; pixels-- > 0; from += from_size * self->unexpanded.channels)
    for (int c = 0; c < layout->channels; c++, to += to_size)
      {
        const guint64 stored = anneal_sample_get (
            from + MAX (c - gained, 0) * from_size, from_size);
        const guint64 level
            = c < colours && photometric == PHOTOMETRIC_PALETTE
                  ? anneal_tags_number (self->page->metadata.tags,
                                        TIFFTAG_COLORMAP, c * levels + stored,
                                        0)
                  : (c < colours && photometric == PHOTOMETRIC_MINISWHITE
                         ? levels - 1 - stored
                         : stored)
                        * G_MAXUINT16 / (levels - 1);
        anneal_sample_put (to, to_size, level >> (16 - layout->bits));
      }
}

static gboolean
decode_band (Decoder *self, AnnealRaster *raster, int y, int count,
             GError **error)
{
  guint8 *rows = anneal_raster_open_rows (raster, count, error);
  if (!rows)
    return FALSE;
  if (self->page->is_expanded)
    {
      if (!anneal_buffer_reserve (
              &self->band, count * anneal_layout_row_bytes (&self->unexpanded),
              error)
          || !read_band (self, y, count, self->band.data, error))
        return FALSE;
      expand (self, self->band.data, (gsize)count * self->unexpanded.width,
              rows);
    }
  else if (!read_band (self, y, count, rows, error))
    return FALSE;
  return anneal_raster_commit_rows (raster, count, error);
}

gboolean
anneal_tiff_decode (const AnnealPage *page, AnnealRaster *raster,
                    GError **error)
{
  const AnnealTiffStorage *storage = page->own;
  g_auto (Decoder) self = { page, storage, .unexpanded = page->stored };
  self.unexpanded.bits = storage->bits;
  self.unexpanded.channels = storage->samples;
  /* Libjpeg gives RGB itself, unless it has only one plane at a time. */
  self.through_rgba
      = storage->photometric == PHOTOMETRIC_YCBCR && storage->samples >= 3
        && (storage->compression != COMPRESSION_JPEG || storage->is_planar);
  self.by_lines = !storage->is_tiled && !self.through_rgba
                  && anneal_tiff_row_bytes (storage) * storage->piece_height
                         > LARGEST_STRIP;
  for (int i = 0; i < (self.by_lines ? anneal_tiff_planes (storage) : 1); i++)
    if (!open_stream (&self, &self.streams[i], error))
      return FALSE;
  if (self.through_rgba && !start_rgba (&self, error))
    return FALSE;

  const int height = page->stored.height,
            band = MIN (self.by_lines ? LINES_IN_BAND : storage->piece_height,
                        height);
  gsize unreleased = 0;
  for (int y = 0; y < height; y += band)
    {
      if (!decode_band (&self, raster, y, MIN (band, height - y), error))
        return FALSE;
      unreleased += band * anneal_layout_row_bytes (&page->stored);
      if (unreleased > RELEASE_INTERVAL)
        {
          anneal_input_release (&page->document->input);
          unreleased = 0;
        }
    }
  return TRUE;
}
