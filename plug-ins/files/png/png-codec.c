/* The pixels of a PNG, through libpng.  It reads each frame as a file of its
 * own, with nothing else in it. */
#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/png/png-file.h"

#include <errno.h>
#include <png.h>
#include <string.h>

#define ROWS_AT_ONCE 64
#define ROWS_BETWEEN_RELEASES 256

typedef struct
{
  const AnnealPage *page;
  GError **error;
  GPtrArray *parts; /* Of the made-up file. */
  guint part;
  gsize offset; /* Within the part. */
} Decoder;

static void
ignore_warning (png_structp png G_GNUC_UNUSED, const char *text G_GNUC_UNUSED)
{
}

static void
give_up_reading (png_structp png, const char *text)
{
  anneal_fail_corrupt (text, ((Decoder *)png_get_error_ptr (png))->error);
  png_longjmp (png, 1);
}

static void
read_bytes (png_structp png, png_bytep to, size_t size)
{
  Decoder *self = png_get_io_ptr (png);
  while (size > 0)
    {
      if (self->part == self->parts->len)
        png_error (png, "IDAT");
      GBytes *part = self->parts->pdata[self->part];
      const gsize count = MIN (size, g_bytes_get_size (part) - self->offset);
      if (count > 0)
        memcpy (to, anneal_bytes_data (part) + self->offset, count);
      to += count;
      size -= count;
      self->offset += count;
      if (self->offset == g_bytes_get_size (part))
        {
          self->part++;
          self->offset = 0;
        }
    }
}

/* The file's checksums have been checked, and libpng is told to pass over
 * these. */
static void
add_chunk (GPtrArray *parts, const char *type, GBytes *data)
{
  guint8 start[8];
  anneal_put_number (start, 4, TRUE, g_bytes_get_size (data));
  memcpy (start + 4, type, 4);
  g_ptr_array_add (parts, g_bytes_new (start, sizeof start));
  g_ptr_array_add (parts, g_bytes_ref (data));
  g_ptr_array_add (parts, g_bytes_new_static ("\0\0\0", 4));
}

static GPtrArray *
make_file (const AnnealPage *page)
{
  GPtrArray *parts
      = g_ptr_array_new_with_free_func ((GDestroyNotify)g_bytes_unref);
  const GPtrArray *pixels = page->own;
  guint8 header[ANNEAL_PNG_HEADER_BYTES];
  memcpy (header,
          anneal_bytes_data (anneal_png_find (page->document, "IHDR")->data),
          sizeof header);
  anneal_put_number (header, 4, TRUE, page->stored.width);
  anneal_put_number (header + 4, 4, TRUE, page->stored.height);
  g_autoptr (GBytes) own_header = g_bytes_new (header, sizeof header),
                     nothing = g_bytes_new_static ("", 0);
  const AnnealChunk *palette = anneal_png_find (page->document, "PLTE"),
                    *key = anneal_png_find (page->document, "tRNS");
  g_ptr_array_add (parts, g_bytes_new_static (ANNEAL_PNG_SIGNATURE,
                                              ANNEAL_PNG_SIGNATURE_BYTES));
  add_chunk (parts, "IHDR", own_header);
  if (palette)
    add_chunk (parts, "PLTE", palette->data);
  if (key)
    add_chunk (parts, "tRNS", key->data);
  for (guint i = 0; i < pixels->len; i++)
    add_chunk (parts, "IDAT", pixels->pdata[i]);
  add_chunk (parts, "IEND", nothing);
  return parts;
}

static gboolean
read_pixels (png_structp png, png_infop info, const Decoder *self,
             AnnealRaster *raster)
{
  const AnnealLayout *layout = &self->page->stored;
  const gsize row_bytes = anneal_layout_row_bytes (layout);
  png_set_crc_action (png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
  png_read_info (png, info);
  png_set_expand (png);
  if (layout->model == ANNEAL_GREY
      && png_get_color_type (png, info) == PNG_COLOR_TYPE_PALETTE)
    png_set_rgb_to_gray_fixed (png, PNG_ERROR_ACTION_NONE, -1, -1);
  /* Libpng passes over a tRNS that is not sound. */
  if (layout->alpha && !png_get_valid (png, info, PNG_INFO_tRNS))
    png_set_add_alpha (png, G_MAXUINT16, PNG_FILLER_AFTER);
  if (!ANNEAL_HOST_IS_BIG_ENDIAN)
    png_set_swap (png);
  const int passes = png_set_interlace_handling (png),
            band = passes > 1 ? layout->height : ROWS_AT_ONCE;
  png_read_update_info (png, info);
  if (png_get_rowbytes (png, info) != row_bytes)
    png_error (png, "IHDR");
  if (passes > 1
      && !anneal_memory_check (row_bytes * layout->height, self->error))
    return FALSE;
  for (int y = 0; y < layout->height; y += band)
    {
      const int count = MIN (band, layout->height - y);
      guint8 *rows = anneal_raster_open_rows (raster, count, self->error);
      for (int i = 0; rows && i < count * passes; i++)
        png_read_row (png, rows + i % count * row_bytes, NULL);
      if (!rows || !anneal_raster_commit_rows (raster, count, self->error))
        return FALSE;
      if (y % ROWS_BETWEEN_RELEASES == 0)
        anneal_input_release (&self->page->document->input);
    }
  return TRUE;
}

static gboolean
try_to_read (png_structp png, png_infop info, const Decoder *self,
             AnnealRaster *raster)
{
  if (setjmp (png_jmpbuf (png)) != 0)
    return FALSE;
  return read_pixels (png, info, self, raster);
}

gboolean
anneal_png_decode (const AnnealPage *page, AnnealRaster *raster,
                   GError **error)
{
  g_autoptr (GPtrArray) parts = make_file (page);
  Decoder self = { page, error, .parts = parts };
  png_structp png = png_create_read_struct (PNG_LIBPNG_VER_STRING, &self,
                                            give_up_reading, ignore_warning);
  png_infop info = png_create_info_struct (png);
  png_set_read_fn (png, &self, read_bytes);
  const gboolean is_read = info ? try_to_read (png, info, &self, raster)
                                : anneal_fail (error, ANNEAL_ERROR_MEMORY,
                                               "%s", g_strerror (ENOMEM));
  png_destroy_read_struct (&png, &info, NULL);
  return is_read;
}

typedef struct
{
  AnnealRowSink sink;
  AnnealOutput *output;
  GError **error;
  png_structp png;
  png_infop info;
  int y;
} Encoder;

static void
give_up_writing (png_structp png, const char *text)
{
  anneal_fail (((Encoder *)png_get_error_ptr (png))->error,
               ANNEAL_ERROR_PICTURE, _ ("the result cannot be written: %s"),
               text);
  png_longjmp (png, 1);
}

static void
keep_pixels (png_structp png, png_bytep data, size_t size)
{
  if (png_get_io_state (png) & PNG_IO_CHUNK_DATA
      && png_get_io_chunk_type (png)
             == png_get_uint_32 ((png_const_bytep) "IDAT"))
    anneal_output_append (((Encoder *)png_get_io_ptr (png))->output, data,
                          size);
}

static void
flush_nothing (png_structp png G_GNUC_UNUSED)
{
}

int
anneal_png_colour_type (const AnnealLayout *layout)
{
  return (layout->model == ANNEAL_RGB ? PNG_COLOR_MASK_COLOR : 0)
         | (layout->alpha ? PNG_COLOR_MASK_ALPHA : 0);
}

static void
compress_rows (Encoder *self, const guint8 *rows, int count)
{
  const AnnealLayout *layout = &self->sink.layout;
  if (self->y == 0)
    {
      png_set_write_fn (self->png, self, keep_pixels, flush_nothing);
      png_set_IHDR (self->png, self->info, layout->width, layout->height,
                    layout->bits, anneal_png_colour_type (layout),
                    PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                    PNG_FILTER_TYPE_DEFAULT);
      png_write_info (self->png, self->info);
      if (!ANNEAL_HOST_IS_BIG_ENDIAN)
        png_set_swap (self->png);
    }
  for (int i = 0; i < count; i++)
    png_write_row (self->png, rows + i * anneal_layout_row_bytes (layout));
  self->y += count;
}

static gboolean
write_rows (AnnealRowSink *sink, const guint8 *rows, int count, GError **error)
{
  Encoder *self = (Encoder *)sink;
  self->error = error;
  if (setjmp (png_jmpbuf (self->png)) != 0)
    return FALSE;
  compress_rows (self, rows, count);
  return anneal_output_check (self->output, error);
}

static void
free_encoder (AnnealRowSink *sink)
{
  Encoder *self = (Encoder *)sink;
  png_destroy_write_struct (&self->png, &self->info);
  g_free (self);
}

AnnealRowSink *
anneal_png_encoder_new (const AnnealLayout *layout, AnnealOutput *output,
                        GError **error)
{
  Encoder *self = g_new (Encoder, 1);
  *self = (Encoder){ { *layout, write_rows, free_encoder },
                     output,
                     .error = error };
  self->png = png_create_write_struct (PNG_LIBPNG_VER_STRING, self,
                                       give_up_writing, ignore_warning);
  self->info = png_create_info_struct (self->png);
  if (self->info)
    return &self->sink;
  free_encoder (&self->sink);
  anneal_fail (error, ANNEAL_ERROR_MEMORY, "%s", g_strerror (ENOMEM));
  return NULL;
}
