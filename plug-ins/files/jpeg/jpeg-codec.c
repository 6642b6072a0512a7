#include "plug-ins/files/jpeg/jpeg-codec.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <setjmp.h>
#include <stdio.h>

/* These need stdio.h first. */
#include <jpeglib.h>

#include <jerror.h>

#define ROWS_AT_ONCE 64
#define ROWS_BETWEEN_RELEASES 1024
#define START_MARK_BYTES 2

typedef struct
{
  struct jpeg_error_mgr manager;
  jmp_buf exit;
  GError **error;
} Trouble;

static void
give_up (j_common_ptr codec)
{
  Trouble *trouble = (Trouble *)codec->err;
  char detail[JMSG_LENGTH_MAX];
  codec->err->format_message (codec, detail);
  if (!codec->is_decompressor)
    anneal_fail (trouble->error, ANNEAL_ERROR_PICTURE,
                 _ ("the result cannot be written: %s"), detail);
  else if (codec->err->msg_code == JWRN_JPEG_EOF)
    anneal_fail_cut_short (trouble->error);
  else if (codec->err->msg_code == JERR_OUT_OF_MEMORY)
    anneal_fail (trouble->error, ANNEAL_ERROR_MEMORY, "%s", detail);
  else
    anneal_fail_corrupt (detail, trouble->error);
  longjmp (trouble->exit, 1);
}

/* Other warnings are for quirks of cameras, which lose no pixel. */
static void
weigh_warning (j_common_ptr codec, int level)
{
  const int code = codec->err->msg_code;
  if (level < 0
      && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER
          || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
    give_up (codec);
}

static struct jpeg_error_mgr *
expect_trouble (Trouble *trouble, GError **error)
{
  trouble->error = error;
  jpeg_std_error (&trouble->manager);
  trouble->manager.error_exit = give_up;
  trouble->manager.emit_message = weigh_warning;
  return &trouble->manager;
}

static gboolean
is_nowhere_coarser (const struct jpeg_compress_struct *standard,
                    const struct jpeg_decompress_struct *reader,
                    gboolean has_chroma)
{
  for (int c = 0; c < reader->num_components; c++)
    {
      const JQUANT_TBL *own
          = reader->quant_tbl_ptrs[reader->comp_info[c].quant_tbl_no
                                   % NUM_QUANT_TBLS];
      for (int f = 0; own && f < DCTSIZE2; f++)
        if (standard->quant_tbl_ptrs[has_chroma && (c == 1 || c == 2)]
                ->quantval[f]
            > own->quantval[f])
          return FALSE;
    }
  return TRUE;
}

static int
find_quality (const struct jpeg_decompress_struct *reader, gboolean has_chroma)
{
  struct jpeg_compress_struct standard = { .err = reader->err };
  int quality = 0;
  jpeg_create_compress (&standard);
  do
    jpeg_set_quality (&standard, ++quality, TRUE);
  while (quality < 100 && !is_nowhere_coarser (&standard, reader, has_chroma));
  jpeg_destroy_compress (&standard);
  return quality;
}

typedef struct
{
  AnnealLayout *layout;
  AnnealJpegStyle *style;
  const AnnealInput *input;
  AnnealRaster *raster;
} Wanted;

static gboolean
read_header (struct jpeg_decompress_struct *reader, const Wanted *wanted,
             GError **error)
{
  const int count = reader->num_components;
  if (count != 1 && count != 3 && count != 4)
    return anneal_fail_unsupported (
        _ ("its channels are not grey, RGB or CMYK"), error);
  const gboolean has_chroma = reader->jpeg_color_space == JCS_YCbCr
                              || reader->jpeg_color_space == JCS_YCCK;
  const jpeg_component_info *colour = &reader->comp_info[count > 1];
  *wanted->layout
      = (AnnealLayout){ (int)reader->image_width,
                        (int)reader->image_height,
                        count == 1   ? ANNEAL_GREY
                        : count == 3 ? ANNEAL_RGB
                                     : ANNEAL_CMYK,
                        .channels = count,
                        .bits = 8,
                        .inverted = count == 4 && reader->saw_Adobe_marker };
  *wanted->style = (AnnealJpegStyle){
    find_quality (reader, has_chroma),
    { reader->max_h_samp_factor / colour->h_samp_factor,
      reader->max_v_samp_factor / colour->v_samp_factor },
    reader->progressive_mode,
    .untransformed = !has_chroma
  };
  return anneal_check_sides (reader->image_width, reader->image_height, error);
}

static gboolean
read_pixels (struct jpeg_decompress_struct *reader, const Wanted *wanted,
             GError **error)
{
  const gsize row_bytes = (gsize)reader->image_width * reader->num_components;
  /* With several scans, libjpeg holds the coefficients of the whole picture.
   */
  if (jpeg_has_multiple_scans (reader)
      && !anneal_memory_check (
          row_bytes * reader->image_height * sizeof (JCOEF), error))
    return FALSE;
  jpeg_start_decompress (reader);
  while (reader->output_scanline < reader->output_height)
    {
      const JDIMENSION top = reader->output_scanline,
                       count = MIN (ROWS_AT_ONCE, reader->output_height - top);
      guint8 *room
          = anneal_raster_open_rows (wanted->raster, (int)count, error);
      if (!room)
        return FALSE;
      JSAMPROW rows[ROWS_AT_ONCE];
      for (JDIMENSION i = 0; i < count; i++)
        rows[i] = room + i * row_bytes;
      for (JDIMENSION done = 0; done < count;)
        done += jpeg_read_scanlines (reader, rows + done, count - done);
      if (top % ROWS_BETWEEN_RELEASES == 0)
        anneal_input_release (wanted->input);
      if (!anneal_raster_commit_rows (wanted->raster, (int)count, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_jpeg (GBytes *jpeg, const Wanted *wanted, GError **error)
{
  Trouble trouble;
  struct jpeg_decompress_struct reader
      = { .err = expect_trouble (&trouble, error) };
  volatile gboolean is_read = FALSE;
  if (setjmp (trouble.exit) == 0)
    {
      jpeg_create_decompress (&reader);
      jpeg_mem_src (&reader, anneal_bytes_data (jpeg),
                    g_bytes_get_size (jpeg));
      jpeg_read_header (&reader, TRUE);
      is_read = wanted->layout ? read_header (&reader, wanted, error)
                               : read_pixels (&reader, wanted, error);
    }
  jpeg_destroy_decompress (&reader);
  return is_read;
}

gboolean
anneal_jpeg_describe (GBytes *jpeg, AnnealLayout *layout,
                      AnnealJpegStyle *style, GError **error)
{
  return read_jpeg (jpeg, &(Wanted){ .layout = layout, .style = style },
                    error);
}

gboolean
anneal_jpeg_decode (GBytes *jpeg, const AnnealInput *input,
                    AnnealRaster *raster, GError **error)
{
  return read_jpeg (jpeg, &(Wanted){ .input = input, .raster = raster },
                    error);
}

typedef struct
{
  AnnealRowSink sink;
  struct jpeg_compress_struct writer;
  struct jpeg_destination_mgr destination;
  Trouble trouble;
  AnnealOutput *output;
  gsize skipped; /* At the start of the buffer. */
  guint8 buffer[1 << 16];
} Encoder;

static void
start_buffer (j_compress_ptr writer)
{
  Encoder *self = writer->client_data;
  self->destination.next_output_byte = self->buffer;
  self->destination.free_in_buffer = sizeof self->buffer;
}

static void
flush_buffer (j_compress_ptr writer)
{
  Encoder *self = writer->client_data;
  anneal_output_append (self->output, self->buffer + self->skipped,
                        sizeof self->buffer - self->destination.free_in_buffer
                            - self->skipped);
  self->skipped = 0;
}

static boolean
empty_buffer (j_compress_ptr writer)
{
  writer->dest->free_in_buffer = 0;
  flush_buffer (writer);
  start_buffer (writer);
  return TRUE;
}

static void
compress_rows (struct jpeg_compress_struct *writer, const guint8 *rows,
               int count)
{
  for (gsize i = 0; i < (gsize)count; i++)
    jpeg_write_scanlines (
        writer,
        &(JSAMPROW){ (JSAMPROW)rows
                     + i * writer->image_width * writer->input_components },
        1);
  if (writer->next_scanline == writer->image_height)
    jpeg_finish_compress (writer);
}

static gboolean
write_rows (AnnealRowSink *sink, const guint8 *rows, int count, GError **error)
{
  Encoder *self = (Encoder *)sink;
  self->trouble.error = error;
  if (setjmp (self->trouble.exit) != 0)
    return FALSE;
  compress_rows (&self->writer, rows, count);
  return anneal_output_check (self->output, error);
}

static void
free_encoder (AnnealRowSink *sink)
{
  jpeg_destroy_compress (&((Encoder *)sink)->writer);
  g_free (sink);
}

static void
start_compressing (Encoder *self, const AnnealJpegStyle *style)
{
  const AnnealLayout *layout = &self->sink.layout;
  struct jpeg_compress_struct *writer = &self->writer;
  const gboolean has_chroma
      = layout->model != ANNEAL_GREY && !style->untransformed;
  jpeg_create_compress (writer);
  writer->dest = &self->destination;
  writer->image_width = layout->width;
  writer->image_height = layout->height;
  writer->input_components = layout->channels;
  writer->in_color_space = layout->model == ANNEAL_GREY  ? JCS_GRAYSCALE
                           : layout->model == ANNEAL_RGB ? JCS_RGB
                                                         : JCS_CMYK;
  jpeg_set_defaults (writer);
  jpeg_set_colorspace (writer, !has_chroma ? writer->in_color_space
                               : layout->model == ANNEAL_RGB ? JCS_YCbCr
                                                             : JCS_YCCK);
  jpeg_set_quality (writer, style->quality, TRUE);
  for (int c = 0; has_chroma && c < layout->channels; c += 3)
    {
      writer->comp_info[c].h_samp_factor = CLAMP (style->sampling[0], 1, 2);
      writer->comp_info[c].v_samp_factor = CLAMP (style->sampling[1], 1, 2);
    }
  if (style->progressive)
    jpeg_simple_progression (writer);
  writer->write_JFIF_header = FALSE;
  writer->write_Adobe_marker &= !style->is_bare;
  jpeg_start_compress (writer, TRUE);
}

static gboolean
try_to_start (Encoder *self, const AnnealJpegStyle *style)
{
  if (setjmp (self->trouble.exit) != 0)
    return FALSE;
  start_compressing (self, style);
  return TRUE;
}

AnnealRowSink *
anneal_jpeg_encoder_new (const AnnealLayout *layout,
                         const AnnealJpegStyle *style, AnnealOutput *output,
                         GError **error)
{
  Encoder *self = g_new0 (Encoder, 1);
  self->sink = (AnnealRowSink){ *layout, write_rows, free_encoder };
  self->writer = (struct jpeg_compress_struct){
    .err = expect_trouble (&self->trouble, error), .client_data = self
  };
  self->destination
      = (struct jpeg_destination_mgr){ .init_destination = start_buffer,
                                       .empty_output_buffer = empty_buffer,
                                       .term_destination = flush_buffer };
  self->output = output;
  self->skipped = style->is_bare ? START_MARK_BYTES : 0;
  if (try_to_start (self, style))
    return &self->sink;
  free_encoder (&self->sink);
  return NULL;
}
