/* The segments come first in a JPEG but are known last, so the encoded pixels
 * wait in a spool. */
#include "plug-ins/files/jpeg/jpeg-file.h"
#include "plug-ins/files/metadata/xmp.h"

#include <math.h>
#include <string.h>

#define LEAST_QUALITY 92
#define LARGEST_SEGMENT 65533
#define MOST_PROFILE_PARTS 255

typedef struct
{
  AnnealWriter writer;
  const AnnealTarget *target;
  AnnealOutput *output;
  GHashTable *encoded; /* From pages to their spools. */
  gboolean is_cmyk;
} Writer;

static gsize
room_in (AnnealSegmentKind kind)
{
  return LARGEST_SEGMENT - anneal_segment_headings[kind].size;
}

/* Returns where DATA went. */
static guint64
put_marked (AnnealOutput *output, const AnnealSegmentHeading *heading,
            gconstpointer data, gsize size)
{
  guint8 start[4] = { 0xff, heading->marker };
  anneal_put_number (start + 2, 2, TRUE, 2 + heading->size + size);
  anneal_output_append (output, start, sizeof start);
  anneal_output_append (output, heading->text, heading->size);
  return anneal_output_append (output, data, size);
}

/* Leaves out DATA that is NULL or too long. */
static void
put_segment (AnnealOutput *output, AnnealSegmentKind kind, GBytes *data)
{
  if (data && g_bytes_get_size (data) <= room_in (kind))
    put_marked (output, &anneal_segment_headings[kind],
                anneal_bytes_data (data), g_bytes_get_size (data));
}

/* Cuts WHOLE, which may be NULL, into as many segments as it takes.  Those of
 * a profile are numbered, and those of XMP say where they belong. */
static void
put_parts (AnnealOutput *output, AnnealSegmentKind kind, GBytes *whole)
{
  const gsize size = whole ? g_bytes_get_size (whole) : 0,
              step = room_in (kind)
                     - (kind == ANNEAL_SEGMENT_PROFILE    ? 2
                        : kind == ANNEAL_SEGMENT_MORE_XMP ? 40
                                                          : 0),
              count = (size + step - 1) / step;
  g_autofree char *digest = whole && kind == ANNEAL_SEGMENT_MORE_XMP
                                ? anneal_xmp_digest (whole)
                                : NULL;
  for (gsize i = 0;
       i < count
       && (kind != ANNEAL_SEGMENT_PROFILE || count <= MOST_PROFILE_PARTS);
       i++)
    {
      g_autoptr (GByteArray) part = g_byte_array_new ();
      if (kind == ANNEAL_SEGMENT_PROFILE)
        anneal_append_number (part, 2, TRUE, (i + 1) << 8 | count);
      if (digest)
        {
          g_byte_array_append (part, (const guint8 *)digest, strlen (digest));
          anneal_append_number (part, 4, TRUE, size);
          anneal_append_number (part, 4, TRUE, i * step);
        }
      g_byte_array_append (part, anneal_bytes_data (whole) + i * step,
                           MIN (step, size - i * step));
      put_marked (output, &anneal_segment_headings[kind], part->data,
                  part->len);
    }
}

static void
put_xmp (AnnealOutput *output, GBytes *xmp)
{
  g_autoptr (GBytes) extended
      = NULL,
      first
      = xmp && g_bytes_get_size (xmp) > room_in (ANNEAL_SEGMENT_XMP)
            ? anneal_xmp_split (xmp, room_in (ANNEAL_SEGMENT_XMP), &extended)
            : anneal_bytes_share (xmp);
  put_segment (output, ANNEAL_SEGMENT_XMP, first);
  put_parts (output, ANNEAL_SEGMENT_MORE_XMP, extended);
}

static void
put_exif (AnnealOutput *output, const AnnealMetadata *metadata)
{
  g_autoptr (GBytes) exif
      = anneal_metadata_make_exif (metadata, room_in (ANNEAL_SEGMENT_EXIF));
  put_segment (output, ANNEAL_SEGMENT_EXIF, exif);
}

static void
put_photoshop (AnnealOutput *output, const AnnealMetadata *metadata)
{
  g_autoptr (GBytes) resources = anneal_metadata_make_photoshop (metadata);
  put_parts (output, ANNEAL_SEGMENT_PHOTOSHOP, resources);
}

/* A version, a unit and two densities, without a thumbnail. */
static void
put_jfif (AnnealOutput *output, guint64 version_and_unit, guint64 across,
          guint64 down)
{
  guint8 data[9] = { 0 };
  anneal_put_number (data, 7, TRUE,
                     version_and_unit << 32 | across << 16 | down);
  put_marked (output, &anneal_segment_headings[ANNEAL_SEGMENT_JFIF], data,
              sizeof data);
}

/* For a page that comes from another format. */
static void
put_new_segments (AnnealOutput *output, const AnnealMetadata *metadata,
                  gboolean is_cmyk)
{
  const gboolean has_density
      = fmin (metadata->resolution[0], metadata->resolution[1]) >= 1
        && fmax (metadata->resolution[0], metadata->resolution[1])
               <= G_MAXUINT16;
  /* JFIF is only for grey and YCbCr. */
  if (!is_cmyk)
    put_jfif (output, 0x010100 + has_density,
              has_density ? lround (metadata->resolution[0]) : 1,
              has_density ? lround (metadata->resolution[1]) : 1);
  put_exif (output, metadata);
  put_xmp (output, metadata->xmp);
  put_parts (output, ANNEAL_SEGMENT_PROFILE, metadata->profile);
  put_photoshop (output, metadata);
  put_segment (output, ANNEAL_SEGMENT_COMMENT, metadata->comment);
  /* Version 100, no flags, and no transform of the colours. */
  if (is_cmyk)
    put_marked (output, &anneal_segment_headings[ANNEAL_SEGMENT_ADOBE],
                "\0\x64\0\0\0\0\0", 7);
}

/* Returns where the data of the list of frames went, if there is one. */
static guint64
put_own_segments (AnnealOutput *output, const AnnealPage *page)
{
  const AnnealJpegFrame *frame = page->own;
  const gboolean transposes = page->turn.transposes;
  gboolean has_xmp = FALSE, has_photoshop = FALSE;
  guint64 list = 0;
  for (guint i = 0; i < frame->segments->len; i++)
    {
      const AnnealSegment *segment
          = &g_array_index (frame->segments, AnnealSegment, i);
      const AnnealSegmentKind kind = segment->kind;
      GBytes *data = segment->data;
      if (!has_xmp && kind >= ANNEAL_SEGMENT_XMP)
        put_xmp (output, page->metadata.xmp);
      has_xmp |= kind >= ANNEAL_SEGMENT_XMP;
      if (kind == ANNEAL_SEGMENT_JFIF)
        put_jfif (output, anneal_bytes_number (data, 0, 3, TRUE),
                  anneal_bytes_number (data, transposes ? 5 : 3, 2, TRUE),
                  anneal_bytes_number (data, transposes ? 3 : 5, 2, TRUE));
      else if (kind == ANNEAL_SEGMENT_EXIF)
        put_exif (output, &page->metadata);
      else if (kind == ANNEAL_SEGMENT_PHOTOSHOP && !has_photoshop)
        put_photoshop (output, &page->metadata);
      else if (kind != ANNEAL_SEGMENT_PHOTOSHOP && kind != ANNEAL_SEGMENT_JFXX
               && kind != ANNEAL_SEGMENT_XMP
               && (kind != ANNEAL_SEGMENT_MORE_XMP || frame->keeps_more_xmp))
        {
          const guint64 place = put_marked (
              output,
              kind == ANNEAL_SEGMENT_OTHER
                  ? &(AnnealSegmentHeading){ segment->marker, "", 0 }
                  : &anneal_segment_headings[kind],
              anneal_bytes_data (data), g_bytes_get_size (data));
          list = kind == ANNEAL_SEGMENT_FRAMES ? place : list;
        }
      has_photoshop |= kind == ANNEAL_SEGMENT_PHOTOSHOP;
    }
  if (!has_xmp)
    put_xmp (output, page->metadata.xmp);
  return list;
}

/* All but the start mark and the segments. */
static void
put_old_pixels (AnnealOutput *output, const AnnealJpegFrame *frame)
{
  gsize at = 2;
  for (guint i = 0; i < frame->segments->len; i++)
    {
      const AnnealSegment *segment
          = &g_array_index (frame->segments, AnnealSegment, i);
      anneal_output_append (output, anneal_bytes_data (frame->jpeg) + at,
                            segment->start - at);
      at = segment->end;
    }
  anneal_output_append (output, anneal_bytes_data (frame->jpeg) + at,
                        g_bytes_get_size (frame->jpeg) - at);
}

static guint64
put_frame (const Writer *self, const AnnealPage *page, AnnealOutput *output)
{
  const AnnealOutput *pixels = g_hash_table_lookup (self->encoded, page);
  if (!pixels)
    return anneal_output_append_bytes (output,
                                       ((AnnealJpegFrame *)page->own)->jpeg);
  guint64 list = 0;
  anneal_output_append (output, "\xff\xd8", 2);
  if (anneal_target_is_alike (self->target))
    list = put_own_segments (output, page);
  else
    put_new_segments (output, &page->metadata, self->is_cmyk);
  /* Encoding a picture that needed nothing would only make it worse. */
  if (anneal_target_is_alike (self->target) && page->is_unchanged
      && !anneal_turn_is_needed (page->turn) && !self->target->quality)
    put_old_pixels (output, page->own);
  else
    anneal_output_append_output (output, pixels);
  return list;
}

/* Tells the LIST of frames that FRAME lies from START to the end of the
 * output. */
static void
enter_frame (const Writer *self, guint64 list, const AnnealJpegFrame *frame,
             guint64 start)
{
  const AnnealJpegFrame *first
      = ((AnnealPage *)self->target->document->pages->pdata[0])->own;
  guint8 place[8];
  anneal_put_number (place, 4, first->big_endian, self->output->size - start);
  anneal_put_number (place + 4, 4, first->big_endian,
                     frame == first ? 0 : start - list);
  if (frame->entry)
    anneal_output_put (self->output, list + frame->entry + 4, place,
                       sizeof place);
}

static gboolean
finish (AnnealWriter *writer, GError **error)
{
  const Writer *self = (Writer *)writer;
  const GPtrArray *pages = self->target->document->pages;
  AnnealPage *first = anneal_document_first_picture (self->target->document);
  const gboolean is_alike = anneal_target_is_alike (self->target);
  /* The first frame may state the lengths of the others. */
  g_autoptr (GPtrArray) further
      = g_ptr_array_new_with_free_func ((GDestroyNotify)anneal_output_free);
  for (guint i = 1; is_alike && i < pages->len; i++)
    {
      const AnnealPage *page = pages->pdata[i];
      AnnealOutput *frame = anneal_output_new_memory ();
      g_ptr_array_add (further, frame);
      put_frame (self, page, frame);
      GBytes *xmp
          = first->metadata.xmp ? anneal_xmp_change_length (
                first->metadata.xmp,
                g_bytes_get_size (((AnnealJpegFrame *)page->own)->jpeg),
                frame->size)
                                : NULL;
      if (xmp)
        anneal_bytes_replace (&first->metadata.xmp, xmp);
    }
  const guint64 list = put_frame (self, first, self->output);
  for (guint i = 0; is_alike && i < pages->len; i++)
    {
      const AnnealJpegFrame *frame = ((AnnealPage *)pages->pdata[i])->own;
      const guint64 start = i > 0 ? self->output->size : 0;
      if (i > 0)
        anneal_output_append_output (self->output, further->pdata[i - 1]);
      enter_frame (self, list, frame, start);
      anneal_output_append_bytes (self->output, frame->trailer);
    }
  return anneal_output_check (self->output, error);
}

static AnnealRowSink *
open_page (AnnealWriter *writer, const AnnealPage *page,
           const AnnealLayout *layout, GError **error)
{
  Writer *self = (Writer *)writer;
  self->is_cmyk = layout->model == ANNEAL_CMYK;
  AnnealJpegStyle style = { .untransformed = self->is_cmyk };
  if (anneal_target_is_alike (self->target))
    {
      const AnnealJpegStyle *old = &((AnnealJpegFrame *)page->own)->style;
      style = *old;
      for (int axis = 0; axis < 2; axis++)
        style.sampling[axis] = old->sampling[axis ^ page->turn.transposes];
    }
  style.quality = self->target->quality ? self->target->quality
                                        : MAX (style.quality, LEAST_QUALITY);
  style.is_bare = TRUE;
  AnnealOutput *spool = anneal_output_new_spool (
      self->target->folder,
      (double)anneal_layout_row_bytes (layout) * layout->height / 2, error);
  if (!spool)
    return NULL;
  g_hash_table_insert (self->encoded, (gpointer)page, spool);
  return anneal_jpeg_encoder_new (layout, &style, spool, error);
}

static void
free_writer (AnnealWriter *writer)
{
  Writer *self = (Writer *)writer;
  anneal_output_free (self->output);
  g_hash_table_unref (self->encoded);
  g_free (self);
}

AnnealWriter *
anneal_jpeg_writer_new (const AnnealTarget *target, AnnealOutput *output)
{
  Writer *self = g_new (Writer, 1);
  *self
      = (Writer){ { open_page, finish, free_writer },
                  target,
                  output,
                  .encoded = g_hash_table_new_full (
                      NULL, NULL, NULL, (GDestroyNotify)anneal_output_free) };
  return &self->writer;
}

GBytes *
anneal_jpeg_new_carrier (const AnnealMetadata *metadata)
{
  g_autoptr (AnnealOutput) output = anneal_output_new_memory ();
  anneal_output_append (output, "\xff\xd8", 2);
  put_new_segments (output, metadata, FALSE);
  g_autoptr (AnnealRowSink) encoder = anneal_jpeg_encoder_new (
      &(AnnealLayout){ 1, 1, ANNEAL_GREY, .channels = 1, .bits = 8 },
      &(AnnealJpegStyle){ LEAST_QUALITY, .is_bare = TRUE }, output, NULL);
  if (encoder)
    encoder->write (encoder, &(guint8){ 0 }, 1, NULL);
  return anneal_output_to_bytes (output);
}
