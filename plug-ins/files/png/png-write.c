/* Metadata belongs before the pixels but is known last, so those wait in a
 * spool. */
#include "plug-ins/files/png/png-file.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

#define PIXEL_CHUNK_BYTES (1 << 20)

typedef struct
{
  AnnealWriter writer;
  const AnnealTarget *target;
  AnnealOutput *output;
  AnnealPage *first;
  AnnealLayout layout; /* Of that page. */

  /* One spool has all frames, one after the other. */
  AnnealOutput *spool;
  GArray *starts;
  guint frames_written;
  guint32 sequence; /* The number for the next chunk of an animation. */
} Writer;

static void
put_data (const Writer *self, const char *type, const guint8 *data, gsize size)
{
  guint8 start[8], checksum[4];
  anneal_put_number (start, 4, TRUE, size);
  memcpy (start + 4, type, 4);
  const uLong of_type = crc32_z (0, start + 4, 4);
  anneal_put_number (checksum, 4, TRUE,
                     size > 0 ? crc32_z (of_type, data, size) : of_type);
  anneal_output_append (self->output, start, sizeof start);
  anneal_output_append (self->output, data, size);
  anneal_output_append (self->output, checksum, sizeof checksum);
}

/* Takes DATA, which may be NULL. */
static void
put_chunk (const Writer *self, const char *type, GBytes *data)
{
  if (data)
    put_data (self, type, anneal_bytes_data (data), g_bytes_get_size (data));
  g_bytes_unref (data);
}

static void
put_header (const Writer *self)
{
  guint8 header[ANNEAL_PNG_HEADER_BYTES]
      = { [8] = self->layout.bits, anneal_png_colour_type (&self->layout) };
  anneal_put_number (header, 4, TRUE, self->layout.width);
  anneal_put_number (header + 4, 4, TRUE, self->layout.height);
  anneal_output_append (self->output, ANNEAL_PNG_SIGNATURE,
                        ANNEAL_PNG_SIGNATURE_BYTES);
  put_data (self, "IHDR", header, sizeof header);
}

static gboolean
put_next_frame (Writer *self, GError **error)
{
  const guint frame = self->frames_written++, numbered = frame > 0 ? 4 : 0;
  const guint64 end = frame + 1 < self->starts->len
                          ? g_array_index (self->starts, guint64, frame + 1)
                          : self->spool->size;
  g_autofree guint8 *data = g_malloc (numbered + PIXEL_CHUNK_BYTES);
  for (guint64 at = g_array_index (self->starts, guint64, frame); at < end;
       at += PIXEL_CHUNK_BYTES)
    {
      const gsize size = MIN (end - at, PIXEL_CHUNK_BYTES);
      if (numbered)
        anneal_put_number (data, 4, TRUE, self->sequence++);
      if (!anneal_output_read (self->spool, at, data + numbered, size, error))
        return FALSE;
      put_data (self, numbered ? "fdAT" : "IDAT", data, numbered + size);
    }
  return TRUE;
}

static void
put_density (const Writer *self, guint64 across, guint64 down, guint8 unit)
{
  guint8 data[9] = { [8] = unit };
  anneal_put_number (data, 4, TRUE, across);
  anneal_put_number (data + 4, 4, TRUE, down);
  put_data (self, "pHYs", data, sizeof data);
}

static void
put_xmp (const Writer *self)
{
  if (self->first->metadata.xmp)
    put_chunk (self, "iTXt",
               anneal_png_pack_utf8 (ANNEAL_PNG_XMP_KEYWORD,
                                     self->first->metadata.xmp));
}

/* For a page that comes from another format. */
static gboolean
put_new_chunks (Writer *self, GError **error)
{
  const AnnealMetadata *metadata = &self->first->metadata;
  g_autoptr (GBytes) resources = anneal_metadata_make_photoshop (metadata);
  if (metadata->profile)
    put_chunk (self, "iCCP",
               anneal_png_pack_deflated ("ICC profile", metadata->profile));
  if (metadata->resolution[0] > 0)
    put_density (self, llround (metadata->resolution[0] / 0.0254),
                 llround (metadata->resolution[1] / 0.0254), 1);
  put_chunk (self, "eXIf", anneal_metadata_make_exif (metadata, G_MAXINT32));
  put_xmp (self);
  if (resources)
    put_chunk (
        self, "zTXt",
        anneal_png_pack_deflated (ANNEAL_PNG_RAW_PREFIX "iptc", resources));
  if (metadata->comment
      && g_utf8_validate_len (
          (const char *)anneal_bytes_data (metadata->comment),
          g_bytes_get_size (metadata->comment), NULL))
    put_chunk (self, "iTXt",
               anneal_png_pack_utf8 ("Comment", metadata->comment));
  else if (metadata->comment)
    put_chunk (self, "zTXt",
               anneal_png_pack_deflated ("Comment", metadata->comment));
  if (!put_next_frame (self, error))
    return FALSE;
  put_data (self, "IEND", NULL, 0);
  return TRUE;
}

/* Its number, and its size and place, which follow the picture. */
static void
put_frame_control (Writer *self, GBytes *old)
{
  const AnnealPage *first = self->first;
  GByteArray *control = g_bytes_unref_to_array (g_bytes_ref (old));
  double fields[5];
  for (int i = 0; i < 5; i++)
    fields[i] = (double)anneal_bytes_number (old, 4 * i, 4, TRUE);
  const AnnealArea area = anneal_turn_area (
      first->turn, (AnnealArea){ fields[3], fields[4], fields[1], fields[2] },
      first->stored.width, first->stored.height);
  const double turned[]
      = { self->sequence++, area.width, area.height, area.x, area.y };
  for (int i = 0; i < 5; i++)
    anneal_put_number (control->data + 4 * i, 4, TRUE, (gint64)turned[i]);
  put_chunk (self, "fcTL", g_byte_array_free_to_bytes (control));
}

static void
put_metadata_again (const Writer *self, const AnnealChunk *chunk)
{
  const AnnealMetadata *metadata = &self->first->metadata;
  g_autofree char *keyword = anneal_png_keyword (chunk);
  g_autoptr (GByteArray) content = g_byte_array_new ();
  g_autoptr (GBytes) block
      = chunk->content == ANNEAL_CHUNK_EXIF
            ? anneal_metadata_make_exif (metadata, G_MAXINT32)
            : anneal_bytes_share (metadata->photoshop);
  if (!block)
    return;
  if (keyword && chunk->content == ANNEAL_CHUNK_EXIF)
    g_byte_array_append (content, (const guint8 *)"Exif\0", 6);
  anneal_append_bytes (content, block);
  g_autoptr (GBytes) whole
      = g_byte_array_free_to_bytes (g_steal_pointer (&content));
  put_chunk (self, keyword ? "zTXt" : "eXIf",
             keyword ? anneal_png_pack_deflated (keyword, whole)
                     : g_bytes_ref (whole));
}

/* OLD is an index into the palette, or a colour in the old depth. */
static void
put_expanded_background (const Writer *self, GBytes *old)
{
  const AnnealDocument *document = self->target->document;
  const AnnealChunk *palette = g_bytes_get_size (old) == 1
                                   ? anneal_png_find (document, "PLTE")
                                   : NULL;
  const int old_bits
      = CLAMP (anneal_bytes_data (anneal_png_find (document, "IHDR")->data)[8],
               1, 8),
      colours = anneal_layout_colours (&self->layout);
  guint8 colour[6];
  for (int c = 0; c < colours; c++)
    anneal_put_number (
        colour + 2 * c, 2, TRUE,
        palette ? anneal_bytes_number (
            palette->data, 3 * anneal_bytes_data (old)[0] + c, 1, TRUE)
                : anneal_bytes_number (old, 2 * c, 2, TRUE) * 255
                      / ((1 << old_bits) - 1));
  put_data (self, "bKGD", colour, 2 * colours);
}

/* Apple's iDOT has offsets into the old pixels, and dSIG signs them. */
static gboolean
is_outdated (const Writer *self, const AnnealChunk *chunk)
{
  return strstr ("IHDR iDOT dSIG", chunk->type)
         || chunk->content == ANNEAL_CHUNK_XMP
         || (self->first->is_expanded
             && strstr ("PLTE tRNS hIST sBIT", chunk->type));
}

static gboolean
put_own_chunks (Writer *self, GError **error)
{
  const GArray *chunks = self->target->document->own;
  const AnnealPage *last = NULL;
  gboolean has_xmp = FALSE;
  for (guint i = 0; i < chunks->len; i++)
    {
      const AnnealChunk *chunk = &g_array_index (chunks, AnnealChunk, i);
      if (chunk->page && !has_xmp)
        put_xmp (self);
      has_xmp |= chunk->page != NULL;
      if (anneal_chunk_is (chunk, "fcTL"))
        put_frame_control (self, chunk->data);
      else if (chunk->page)
        {
          if (chunk->page != last && !put_next_frame (self, error))
            return FALSE;
          last = chunk->page;
        }
      else if (!*chunk->type)
        anneal_output_append_bytes (self->output, chunk->data);
      else if (is_outdated (self, chunk))
        continue;
      else if (chunk->content != ANNEAL_CHUNK_OTHER)
        put_metadata_again (self, chunk);
      else if (anneal_chunk_is (chunk, "bKGD") && self->first->is_expanded)
        put_expanded_background (self, chunk->data);
      else if (anneal_chunk_is (chunk, "pHYs") && self->first->turn.transposes)
        put_density (self, anneal_bytes_number (chunk->data, 4, 4, TRUE),
                     anneal_bytes_number (chunk->data, 0, 4, TRUE),
                     anneal_bytes_number (chunk->data, 8, 1, TRUE));
      else
        put_chunk (self, chunk->type, g_bytes_ref (chunk->data));
    }
  return TRUE;
}

static gboolean
finish (AnnealWriter *writer, GError **error)
{
  Writer *self = (Writer *)writer;
  put_header (self);
  return (anneal_target_is_alike (self->target) ? put_own_chunks (self, error)
                                                : put_new_chunks (self, error))
         && anneal_output_check (self->output, error);
}

static AnnealRowSink *
open_page (AnnealWriter *writer, const AnnealPage *page,
           const AnnealLayout *layout, GError **error)
{
  Writer *self = (Writer *)writer;
  if (!self->spool)
    {
      self->layout = *layout;
      self->spool = anneal_output_new_spool (
          self->target->folder,
          (double)anneal_layout_row_bytes (layout) * layout->height
              * page->document->pages->len,
          error);
    }
  if (!self->spool)
    return NULL;
  g_array_append_val (self->starts, self->spool->size);
  return anneal_png_encoder_new (layout, self->spool, error);
}

static void
free_writer (AnnealWriter *writer)
{
  Writer *self = (Writer *)writer;
  anneal_output_free (self->output);
  anneal_output_free (self->spool);
  g_array_unref (self->starts);
  g_free (self);
}

AnnealWriter *
anneal_png_writer_new (const AnnealTarget *target, AnnealOutput *output)
{
  Writer *self = g_new (Writer, 1);
  *self = (Writer){ { open_page, finish, free_writer },
                    target,
                    output,
                    anneal_document_first_picture (target->document),
                    .starts = g_array_new (FALSE, FALSE, sizeof (guint64)) };
  return &self->writer;
}
