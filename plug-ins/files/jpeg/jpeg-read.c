/* Finds the segments of each frame, after ITU-T T.81, annex B. */
#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/jpeg/jpeg-file.h"
#include "plug-ins/files/metadata/xmp.h"

#include <string.h>

#define START_OF_SCAN 0xda
#define END_OF_IMAGE 0xd9
#define LIST_OF_FRAMES 0xb002

/* Each scan costs a pass over the picture, however short it is. */
#define MOST_SCANS 100
#define MOST_SEGMENTS 100000

#define HEADING(application, text)                      \
  {                                                     \
    ANNEAL_JPEG_APP0 + (application), text, sizeof text \
  }

const AnnealSegmentHeading anneal_segment_headings[] = {
  [ANNEAL_SEGMENT_JFIF] = HEADING (0, "JFIF"),
  [ANNEAL_SEGMENT_JFXX] = HEADING (0, "JFXX"),
  [ANNEAL_SEGMENT_EXIF] = HEADING (1, "Exif\0"),
  [ANNEAL_SEGMENT_XMP] = HEADING (1, "http://ns.adobe.com/xap/1.0/"),
  [ANNEAL_SEGMENT_MORE_XMP]
  = HEADING (1, "http://ns.adobe.com/xmp/extension/"),
  [ANNEAL_SEGMENT_PROFILE] = HEADING (2, "ICC_PROFILE"),
  [ANNEAL_SEGMENT_FRAMES] = HEADING (2, "MPF"),
  [ANNEAL_SEGMENT_PHOTOSHOP] = HEADING (13, "Photoshop 3.0"),
  [ANNEAL_SEGMENT_ADOBE] = { ANNEAL_JPEG_APP0 + 14, "Adobe", 5 },
  [ANNEAL_SEGMENT_COMMENT] = { ANNEAL_JPEG_COMMENT, "", 0 },
};

static void
clear_segment (gpointer segment)
{
  g_bytes_unref (((AnnealSegment *)segment)->data);
}

static void
free_frame (gpointer data)
{
  AnnealJpegFrame *frame = data;
  g_bytes_unref (frame->jpeg);
  g_bytes_unref (frame->trailer);
  g_array_unref (frame->segments);
  g_free (frame);
}

static const AnnealSegment *
find_segment (const AnnealJpegFrame *frame, AnnealSegmentKind kind)
{
  for (guint i = 0; i < frame->segments->len; i++)
    if (g_array_index (frame->segments, AnnealSegment, i).kind == kind)
      return &g_array_index (frame->segments, AnnealSegment, i);
  return NULL;
}

static void
add_segment (AnnealJpegFrame *frame, int marker, GBytes *whole, gsize start)
{
  AnnealSegment segment
      = { 0, marker, NULL, start, start + 4 + g_bytes_get_size (whole) };
  for (const AnnealSegmentHeading *heading = anneal_segment_headings;
       segment.kind < ANNEAL_SEGMENT_OTHER; heading++, segment.kind++)
    if (marker == heading->marker
        && anneal_bytes_match (whole, 0, heading->text, heading->size))
      break;
  const gboolean is_single = segment.kind == ANNEAL_SEGMENT_EXIF
                             || segment.kind == ANNEAL_SEGMENT_XMP
                             || segment.kind == ANNEAL_SEGMENT_FRAMES;
  if (is_single && find_segment (frame, segment.kind))
    segment.kind = ANNEAL_SEGMENT_OTHER;
  segment.data = anneal_bytes_from (
      whole, segment.kind == ANNEAL_SEGMENT_OTHER
                 ? 0
                 : anneal_segment_headings[segment.kind].size);
  g_array_append_val (frame->segments, segment);
}

/* Moves *AT past the next marker that is not part of a scan, and returns that;
 * or 0. */
static int
next_marker (GBytes *bytes, gsize *at)
{
  const guint8 *data = anneal_bytes_data (bytes), *found;
  while (*at + 1 < g_bytes_get_size (bytes)
         && (found
             = memchr (data + *at, 0xff, g_bytes_get_size (bytes) - *at - 1)))
    {
      *at = found + 1 - data;
      if (found[1] >= 0xc0 && found[1] != 0xff
          && (found[1] < 0xd0 || found[1] > 0xd8))
        return data[(*at)++];
    }
  return 0;
}

static gboolean
check_process (int marker, GBytes *header, GError **error)
{
  const gboolean starts_frame
      = marker <= 0xcf && marker != 0xc4 && marker != 0xc8 && marker != 0xcc;
  const int bits = (int)anneal_bytes_number (header, 0, 1, TRUE);
  if (marker == 0xf7)
    return anneal_fail_unsupported ("JPEG-LS", error);
  if (starts_frame && (marker % 4 == 3 || marker & 4))
    return anneal_fail_unsupported (_ ("lossless or hierarchical JPEG"),
                                    error);
  return !starts_frame || bits != 12
         || anneal_fail_unsupported (_ ("JPEG of 12 bits"), error);
}

static gboolean
find_segments (AnnealJpegFrame *frame, GBytes *bytes, GError **error)
{
  gsize at = 2;
  int scans = 0;
  for (int marker; (marker = next_marker (bytes, &at)) != END_OF_IMAGE;)
    {
      const gsize length = MAX (anneal_bytes_number (bytes, at, 2, TRUE), 2);
      g_autoptr (GBytes) data
          = marker ? anneal_bytes_slice (bytes, at + 2, length - 2) : NULL;
      if (!data)
        return anneal_fail_cut_short (error);
      if (!check_process (marker, data, error))
        return FALSE;
      if ((marker & 0xf0) == ANNEAL_JPEG_APP0 || marker == ANNEAL_JPEG_COMMENT)
        add_segment (frame, marker, data, at - 2);
      scans += marker == START_OF_SCAN;
      if (scans > MOST_SCANS || frame->segments->len > MOST_SEGMENTS)
        return anneal_fail (
            error, ANNEAL_ERROR_PICTURE,
            _ ("it is past the limit of %d scans or %d segments"), MOST_SCANS,
            MOST_SEGMENTS);
      at += length;
    }
  frame->jpeg = anneal_bytes_slice (bytes, 0, at);
  frame->trailer = anneal_bytes_from (bytes, at);
  return TRUE;
}

static int
by_number (gconstpointer a, gconstpointer b, gpointer place)
{
  const int *where = place;
  const guint64 first
      = anneal_bytes_number (*(GBytes *const *)a, where[0], where[1], TRUE),
      second
      = anneal_bytes_number (*(GBytes *const *)b, where[0], where[1], TRUE);
  return (first > second) - (first < second);
}

/* The data of the segments of KIND without their first SKIPPED bytes, among
 * which the SIZE at PLACE give their order; or NULL. */
static GBytes *
join_segments (const AnnealJpegFrame *frame, AnnealSegmentKind kind,
               int skipped, int place, int size)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  g_autoptr (GByteArray) whole = g_byte_array_new ();
  for (guint i = 0; i < frame->segments->len; i++)
    if (g_array_index (frame->segments, AnnealSegment, i).kind == kind)
      g_ptr_array_add (parts,
                       g_array_index (frame->segments, AnnealSegment, i).data);
  g_ptr_array_sort_with_data (parts, by_number, (int[]){ place, size });
  for (guint i = 0; i < parts->len; i++)
    {
      g_autoptr (GBytes) part = anneal_bytes_from (parts->pdata[i], skipped);
      if (part)
        anneal_append_bytes (whole, part);
    }
  return whole->len > 0 ? g_byte_array_free_to_bytes (g_steal_pointer (&whole))
                        : NULL;
}

static void
take_xmp (AnnealPage *page, AnnealJpegFrame *frame)
{
  const AnnealSegment *first = find_segment (frame, ANNEAL_SEGMENT_XMP);
  /* A part has a digest of 32 characters, the whole length, and its own
   * offset. */
  g_autoptr (GBytes) extended
      = join_segments (frame, ANNEAL_SEGMENT_MORE_XMP, 40, 36, 4);
  GBytes *joined
      = first && extended ? anneal_xmp_join (first->data, extended) : NULL;
  page->metadata.xmp = joined ? joined
                       : first && g_bytes_get_size (first->data) > 0
                           ? g_bytes_ref (first->data)
                           : NULL;
  frame->keeps_more_xmp = extended && !joined;
  if (frame->keeps_more_xmp)
    anneal_texts_add (page->extras, "%s", _ ("extended XMP"));
}

static void
take_jfif (AnnealPage *page, const AnnealJpegFrame *frame)
{
  const AnnealSegment *jfif = find_segment (frame, ANNEAL_SEGMENT_JFIF);
  const guint64 unit = jfif ? anneal_bytes_number (jfif->data, 2, 1, TRUE) : 0;
  for (int axis = 0; axis < 2 && (unit == 1 || unit == 2); axis++)
    page->metadata.resolution[axis]
        = (double)anneal_bytes_number (jfif->data, 3 + 2 * axis, 2, TRUE)
          * (unit == 2 ? 2.54 : 1);
  if (find_segment (frame, ANNEAL_SEGMENT_JFXX)
      || (jfif && anneal_bytes_number (jfif->data, 7, 2, TRUE) > 0))
    anneal_texts_add (page->extras, "%s", _ ("the thumbnail in JFIF"));
}

static void
take_metadata (AnnealPage *page, AnnealJpegFrame *frame)
{
  AnnealMetadata *metadata = &page->metadata;
  const AnnealSegment *exif = find_segment (frame, ANNEAL_SEGMENT_EXIF),
                      *comment = find_segment (frame, ANNEAL_SEGMENT_COMMENT);
  take_jfif (page, frame);
  take_xmp (page, frame);
  if (exif)
    anneal_metadata_take_exif (metadata, g_bytes_ref (exif->data));
  anneal_metadata_take_photoshop (
      metadata, join_segments (frame, ANNEAL_SEGMENT_PHOTOSHOP, 0, 0, 0));
  metadata->profile = join_segments (frame, ANNEAL_SEGMENT_PROFILE, 2, 0, 1);
  const gsize length
      = comment ? strnlen ((const char *)anneal_bytes_data (comment->data),
                           g_bytes_get_size (comment->data))
                : 0;
  metadata->comment
      = length > 0 ? anneal_bytes_slice (comment->data, 0, length) : NULL;
  for (guint i = 0; i < frame->segments->len; i++)
    {
      const AnnealSegment *segment
          = &g_array_index (frame->segments, AnnealSegment, i);
      if (segment->kind == ANNEAL_SEGMENT_OTHER)
        anneal_texts_add (page->extras, "JPEG APP%d",
                          segment->marker - ANNEAL_JPEG_APP0);
      if (segment->kind == ANNEAL_SEGMENT_COMMENT && segment != comment)
        anneal_texts_add (page->extras, "JPEG COM");
    }
}

static gboolean
decode (const AnnealPage *page, AnnealRaster *raster, GError **error)
{
  return anneal_jpeg_decode (((AnnealJpegFrame *)page->own)->jpeg,
                             &page->document->input, raster, error);
}

static AnnealPage *
read_frame (AnnealDocument *document, GBytes *bytes, GError **error)
{
  AnnealPage *page = anneal_document_add_page (document);
  AnnealJpegFrame *frame = page->own = g_new0 (AnnealJpegFrame, 1);
  page->free_own = free_frame;
  page->decode = decode;
  frame->segments = g_array_new (FALSE, FALSE, sizeof (AnnealSegment));
  g_array_set_clear_func (frame->segments, clear_segment);
  if (!find_segments (frame, bytes, error)
      || !anneal_jpeg_describe (frame->jpeg, &page->stored, &frame->style,
                                error))
    return NULL;
  take_metadata (page, frame);
  return page;
}

/* Gain maps and depth maps have no type of their own, nor have the frames that
 * some programs write. */
static AnnealRole
find_role (const AnnealPage *page, guint64 attributes)
{
  const AnnealPage *first = page->document->pages->pdata[0];
  const guint64 group = attributes >> 16 & 0xff;
  const gboolean is_alike = page->stored.width == first->stored.width
                            && page->stored.height == first->stored.height
                            && page->stored.model == first->stored.model;
  const gboolean is_map
      = anneal_bytes_contain (page->metadata.xmp, "gain-map")
        || anneal_bytes_contain (page->metadata.xmp, "GainMap")
        || anneal_texts_have (page->extras, "JPEG APP2");
  return group == 1 ? ANNEAL_REDUCED
         : group == 2 || group == 3 || (group == 0 && is_alike && !is_map)
             ? ANNEAL_PICTURE
             : ANNEAL_COMPANION;
}

/* An entry has attributes, a size, and an offset from the start of the list's
 * segment.  One that leads to no JPEG is left from an earlier edit, and is
 * passed over. */
static gboolean
read_further_frames (AnnealDocument *document, AnnealJpegFrame *first,
                     GError **error)
{
  const AnnealSegment *segment = find_segment (first, ANNEAL_SEGMENT_FRAMES);
  g_auto (AnnealTagFile) index = { 0 };
  const AnnealTag *list
      = segment && anneal_tag_file_read (&index, segment->data, NULL)
            ? anneal_tags_find (index.chain->pdata[0], LIST_OF_FRAMES)
            : NULL;
  if (!list || g_bytes_get_size (list->value) < ANNEAL_FRAME_ENTRY_BYTES)
    return TRUE;
  first->entry = list->position;
  first->big_endian = index.big_endian;
  AnnealJpegFrame *last = first;
  const gint64 origin
      = anneal_bytes_data (segment->data) - anneal_bytes_data (first->jpeg);
  for (guint64 at = ANNEAL_FRAME_ENTRY_BYTES;
       at + ANNEAL_FRAME_ENTRY_BYTES <= g_bytes_get_size (list->value);
       at += ANNEAL_FRAME_ENTRY_BYTES)
    {
      const gint64 gap = origin
                         + (gint64)anneal_bytes_number (list->value, at + 8, 4,
                                                        index.big_endian)
                         - (gint64)(g_bytes_get_size (document->input.bytes)
                                    - g_bytes_get_size (last->trailer));
      if (gap < 0
          || !anneal_bytes_match (last->trailer, gap, "\xff\xd8\xff", 3))
        continue;
      g_autoptr (GBytes) rest = anneal_bytes_from (last->trailer, gap);
      AnnealPage *page = read_frame (document, rest, error);
      if (!page)
        return FALSE;
      anneal_bytes_replace (&last->trailer,
                            anneal_bytes_slice (last->trailer, 0, gap));
      page->role = find_role (
          page, anneal_bytes_number (list->value, at, 4, index.big_endian));
      last = page->own;
      last->entry = list->position + at;
    }
  return TRUE;
}

static gboolean
is_padding (GBytes *bytes)
{
  const guint8 *data = anneal_bytes_data (bytes);
  for (gsize i = 0; i < g_bytes_get_size (bytes); i++)
    if (data[i] != 0 && data[i] != 0xff)
      return FALSE;
  return TRUE;
}

gboolean
anneal_jpeg_read (AnnealDocument *document, GError **error)
{
  AnnealPage *first = read_frame (document, document->input.bytes, error);
  if (!first || !read_further_frames (document, first->own, error))
    return FALSE;
  for (guint i = 0; i < document->pages->len; i++)
    if (!is_padding (
            ((AnnealJpegFrame *)((AnnealPage *)document->pages->pdata[i])->own)
                ->trailer))
      anneal_texts_add (first->extras, "%s", _ ("the data after the picture"));
  return TRUE;
}
