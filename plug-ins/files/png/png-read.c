/* Finds the chunks of a PNG, its frames and its metadata. */
#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/pixels/profile.h"
#include "plug-ins/files/png/png-file.h"

#include <math.h>
#include <png.h>
#include <string.h>
#include <zlib.h>

#define MOST_CHUNKS 4000000
#define FRAME_CONTROL_BYTES 26
#define LINEAR_GAMMA 100000
#define RELEASE_INTERVAL (16 << 20)

/* Each may take a while to inflate. */
#define MOST_UNPACKED 16

static void
clear_chunk (gpointer chunk)
{
  g_bytes_unref (((AnnealChunk *)chunk)->data);
}

const AnnealChunk *
anneal_png_find (const AnnealDocument *document, const char *type)
{
  const GArray *chunks = document->own;
  for (guint i = 0; i < chunks->len; i++)
    if (anneal_chunk_is (&g_array_index (chunks, AnnealChunk, i), type))
      return &g_array_index (chunks, AnnealChunk, i);
  return NULL;
}

/* A chunk is its length, its type, its data and a checksum.  Those with a
 * capital first letter are needed for the picture. */
static gboolean
find_chunks (const AnnealInput *input, GArray *chunks, GError **error)
{
  GBytes *file = input->bytes;
  for (guint64 at = ANNEAL_PNG_SIGNATURE_BYTES; chunks->len < MOST_CHUNKS;)
    {
      const guint64 length = anneal_bytes_number (file, at, 4, TRUE);
      if (!anneal_bytes_hold (file, at, 12 + length))
        return anneal_fail_cut_short (error);
      const guint8 *type = anneal_bytes_data (file) + at + 4;
      AnnealChunk chunk
          = { .data = anneal_bytes_slice (file, at + 8, length) };
      memcpy (chunk.type, type, 4);
      g_array_append_val (chunks, chunk);
      if (strspn (chunk.type, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS) < 4
          || ((g_ascii_isupper (*type) || anneal_chunk_is (&chunk, "fdAT"))
              && crc32_z (0, type, 4 + length)
                     != anneal_bytes_number (file, at + 8 + length, 4, TRUE)))
        return anneal_fail_corrupt (_ ("a checksum is wrong"), error);
      if (g_ascii_isupper (*type)
          && !strstr ("IHDR PLTE IDAT IEND", chunk.type))
        {
          g_autofree char *feature = g_strconcat ("PNG ", chunk.type, NULL);
          return anneal_fail_unsupported (feature, error);
        }
      if (at / RELEASE_INTERVAL != (at + 12 + length) / RELEASE_INTERVAL)
        anneal_input_release (input);
      at += 12 + length;
      if (anneal_chunk_is (&chunk, "IEND"))
        {
          g_array_append_vals (
              chunks, &(AnnealChunk){ .data = anneal_bytes_from (file, at) },
              1);
          return TRUE;
        }
    }
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("it is past the limit of %d chunks or %d frames"),
                      MOST_CHUNKS, ANNEAL_MAX_PAGES);
}

static gboolean
has_grey_palette (const AnnealDocument *document)
{
  const AnnealChunk *palette = anneal_png_find (document, "PLTE");
  /* Going to grey would not suit an RGB profile. */
  gboolean is_grey = palette && !anneal_png_find (document, "iCCP");
  for (gsize i = 0; is_grey && i < g_bytes_get_size (palette->data); i++)
    is_grey = anneal_bytes_data (palette->data)[i]
              == anneal_bytes_data (palette->data)[i / 3 * 3];
  return is_grey;
}

static gboolean
describe (AnnealPage *page, GError **error)
{
  const AnnealChunk *first
      = &g_array_index ((GArray *)page->document->own, AnnealChunk, 0);
  if (!anneal_chunk_is (first, "IHDR")
      || g_bytes_get_size (first->data) != ANNEAL_PNG_HEADER_BYTES)
    return anneal_fail_corrupt ("IHDR", error);
  const gint64 width = (gint64)anneal_bytes_number (first->data, 0, 4, TRUE),
               height = (gint64)anneal_bytes_number (first->data, 4, 4, TRUE);
  const int bits = anneal_bytes_data (first->data)[8],
            type = anneal_bytes_data (first->data)[9];
  const gboolean is_indexed = type == PNG_COLOR_TYPE_PALETTE,
                 has_key = !(type & PNG_COLOR_MASK_ALPHA)
                           && anneal_png_find (page->document, "tRNS");
  AnnealLayout *layout = &page->stored;
  *layout = (AnnealLayout){ (int)width, (int)height,
                            type & PNG_COLOR_MASK_COLOR
                                    && !(is_indexed
                                         && has_grey_palette (page->document))
                                ? ANNEAL_RGB
                                : ANNEAL_GREY,
                            .bits = bits > 8 ? 16 : 8 };
  layout->channels = anneal_layout_colours (layout);
  if (type & PNG_COLOR_MASK_ALPHA || has_key)
    layout->alpha = layout->channels++;
  page->is_expanded = is_indexed || has_key || bits < 8;
  return anneal_check_sides (width, height, error);
}

static AnnealPage *
add_frame (AnnealDocument *document)
{
  AnnealPage *page = anneal_document_add_page (document);
  page->decode = anneal_png_decode;
  page->own = g_ptr_array_new_with_free_func ((GDestroyNotify)g_bytes_unref);
  page->free_own = (GDestroyNotify)g_ptr_array_unref;
  return page;
}

/* CONTROL has a number, a size and a place.  A frame that covers only a part
 * would be filtered without its surroundings, and show seams. */
static AnnealPage *
add_further_frame (AnnealDocument *document, GBytes *control, GError **error)
{
  AnnealPage *first = document->pages->pdata[0];
  const guint64 width = anneal_bytes_number (control, 4, 4, TRUE),
                height = anneal_bytes_number (control, 8, 4, TRUE);
  if (width == 0 || height == 0 || width > (guint64)first->stored.width
      || height > (guint64)first->stored.height)
    {
      anneal_fail_corrupt ("fcTL", error);
      return NULL;
    }
  if (document->pages->len == ANNEAL_MAX_PAGES)
    {
      anneal_fail (error, ANNEAL_ERROR_PICTURE,
                   _ ("it is past the limit of %d chunks or %d frames"),
                   MOST_CHUNKS, ANNEAL_MAX_PAGES);
      return NULL;
    }
  AnnealPage *page = add_frame (document);
  page->parent = first;
  page->linear = first->linear;
  page->stored = first->stored;
  page->stored.width = (int)width;
  page->stored.height = (int)height;
  page->role = page->stored.width == first->stored.width
                       && page->stored.height == first->stored.height
                   ? ANNEAL_PICTURE
                   : ANNEAL_COMPANION;
  return page;
}

static gboolean
find_frames (AnnealDocument *document, GError **error)
{
  const GArray *chunks = document->own;
  AnnealPage *const first = document->pages->pdata[0], *page = first;
  for (guint i = 0; i < chunks->len; i++)
    {
      AnnealChunk *chunk = &g_array_index (chunks, AnnealChunk, i);
      const gboolean is_control = anneal_chunk_is (chunk, "fcTL"),
                     is_first = anneal_chunk_is (chunk, "IDAT");
      if (!is_control && !is_first && !anneal_chunk_is (chunk, "fdAT"))
        continue;
      if (is_control
              ? g_bytes_get_size (chunk->data) != FRAME_CONTROL_BYTES
              : is_first != (page == first)
                    || (!is_first && g_bytes_get_size (chunk->data) < 4))
        return anneal_fail_corrupt (chunk->type, error);
      if (is_control && ((GPtrArray *)first->own)->len > 0)
        page = add_further_frame (document, chunk->data, error);
      if (!page)
        return FALSE;
      chunk->page = page;
      if (!is_control)
        g_ptr_array_add (page->own,
                         anneal_bytes_from (chunk->data, is_first ? 0 : 4));
    }
  return ((GPtrArray *)first->own)->len > 0
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("it holds no picture"));
}

static gboolean
is_raw (const char *keyword, const char *name)
{
  return g_str_has_prefix (keyword, ANNEAL_PNG_RAW_PREFIX)
         && g_ascii_strcasecmp (keyword + strlen (ANNEAL_PNG_RAW_PREFIX), name)
                == 0;
}

/* The field of METADATA that a chunk with KEYWORD is for; or NULL. */
static GBytes **
find_field (AnnealMetadata *metadata, const AnnealChunk *chunk,
            const char *keyword)
{
  return anneal_chunk_is (chunk, "iCCP") ? &metadata->profile
         : g_str_equal (keyword, ANNEAL_PNG_XMP_KEYWORD)
                 || is_raw (keyword, "xmp")
             ? &metadata->xmp
         : is_raw (keyword, "exif") || is_raw (keyword, "APP1")
             ? &metadata->exif
         : is_raw (keyword, "iptc") || is_raw (keyword, "8bim")
             ? &metadata->photoshop
         : g_ascii_strcasecmp (keyword, "Comment") == 0 ? &metadata->comment
                                                        : NULL;
}

/* Returns whether CHUNK has become a part of METADATA. */
static gboolean
take_text (AnnealMetadata *metadata, AnnealChunk *chunk, const char *keyword,
           int *unpacked)
{
  GBytes **field = find_field (metadata, chunk, keyword),
         *content = field && !*field && ++*unpacked <= MOST_UNPACKED
                        ? anneal_png_unpack (chunk)
                        : NULL;
  if (!content)
    return FALSE;
  /* IPTC comes with or without Photoshop's wrapping. */
  if (field == &metadata->photoshop
      && !anneal_bytes_match (content, 0, "8BIM", 4))
    field = &metadata->iptc;
  anneal_bytes_replace (field, content);
  chunk->content = field == &metadata->xmp         ? ANNEAL_CHUNK_XMP
                   : field == &metadata->exif      ? ANNEAL_CHUNK_EXIF
                   : field == &metadata->photoshop ? ANNEAL_CHUNK_PHOTOSHOP
                                                   : ANNEAL_CHUNK_OTHER;
  return TRUE;
}

static void
take_metadata (AnnealPage *page)
{
  const AnnealDocument *document = page->document;
  const GArray *chunks = document->own;
  AnnealMetadata *metadata = &page->metadata;
  const AnnealChunk *density = anneal_png_find (document, "pHYs"),
                    *gamma = anneal_png_find (document, "gAMA");
  AnnealChunk *exif = (AnnealChunk *)anneal_png_find (document, "eXIf");
  if (exif)
    {
      exif->content = ANNEAL_CHUNK_EXIF;
      metadata->exif = g_bytes_ref (exif->data);
    }
  int unpacked = 0;
  for (guint i = 0; i < chunks->len; i++)
    {
      AnnealChunk *chunk = &g_array_index (chunks, AnnealChunk, i);
      g_autofree char *keyword = anneal_png_keyword (chunk);
      if (keyword && !take_text (metadata, chunk, keyword, &unpacked))
        anneal_texts_add (page->extras, "PNG \"%s\"", keyword);
      else if (!*chunk->type && g_bytes_get_size (chunk->data) > 0)
        anneal_texts_add (page->extras, "%s",
                          _ ("the data after the picture"));
      else if (!keyword && g_ascii_islower (*chunk->type)
               && !strstr ("tRNS pHYs eXIf acTL fcTL fdAT iDOT", chunk->type))
        anneal_texts_add (page->extras, "PNG %s", chunk->type);
    }
  /* Pixels a metre. */
  for (int axis = 0; axis < 2 && density
                     && anneal_bytes_number (density->data, 8, 1, TRUE)
                            == PNG_RESOLUTION_METER;
       axis++)
    {
      const double exact
          = 0.0254
            * (double)anneal_bytes_number (density->data, 4 * axis, 4, TRUE),
          whole = round (exact);
      metadata->resolution[axis]
          = fabs (exact - whole) < 0.0254 ? whole : exact;
    }
  if (metadata->exif)
    anneal_metadata_take_exif (metadata, metadata->exif);
  anneal_metadata_take_photoshop (metadata,
                                  g_steal_pointer (&metadata->photoshop));
  page->linear
      = anneal_profile_is_linear (metadata->profile)
        || (gamma && !metadata->profile && !anneal_png_find (document, "sRGB")
            && anneal_bytes_number (gamma->data, 0, 4, TRUE) == LINEAR_GAMMA);
}

gboolean
anneal_png_read (AnnealDocument *document, GError **error)
{
  GArray *chunks = document->own
      = g_array_new (FALSE, FALSE, sizeof (AnnealChunk));
  document->free_own = (GDestroyNotify)g_array_unref;
  g_array_set_clear_func (chunks, clear_chunk);
  AnnealPage *first = add_frame (document);
  if (!find_chunks (&document->input, chunks, error)
      || !describe (first, error))
    return FALSE;
  take_metadata (first);
  return find_frames (document, error);
}
