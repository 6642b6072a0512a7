/* Finds what the pages of a TIFF are, and how each is stored. */
#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/tiff/tiff-file.h"

#include <math.h>
#include <string.h>

/* A tile is decoded whole. */
#define LARGEST_TILE 1e9

static int
small_number (const AnnealTags *tags, int id, int index, int fallback)
{
  return (int)MIN (anneal_tags_number (tags, id, index, fallback), G_MAXINT);
}

static gboolean
fail_for_tag (const char *name, int value, GError **error)
{
  g_autofree char *feature = g_strdup_printf ("TIFF, %s %d", name, value);
  return anneal_fail_unsupported (feature, error);
}

/* Photoshop's Lab has the white of ICC profiles; ImageMagick's names another.
 */
static void
find_white (AnnealPage *page)
{
  const double x
      = anneal_tags_real (page->metadata.tags, TIFFTAG_WHITEPOINT, 0),
      y = anneal_tags_real (page->metadata.tags, TIFFTAG_WHITEPOINT, 1);
  /* Only these are the colours of any daylight or lamp. */
  if (fmin (x, y) < 0.2 || fmax (x, y) >= 0.5)
    return;
  page->stored.white[0] = x;
  page->stored.white[1] = y;
}

static gboolean
describe_colours (AnnealPage *page, const AnnealTiffStorage *storage,
                  GError **error)
{
  AnnealLayout *layout = &page->stored;
  const int photometric = storage->photometric;
  layout->inverted = photometric == PHOTOMETRIC_MINISWHITE;
  layout->signed_chroma = photometric == PHOTOMETRIC_CIELAB;
  switch (photometric)
    {
    case PHOTOMETRIC_MINISWHITE:
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_MASK:
    case PHOTOMETRIC_PALETTE:
      layout->model = ANNEAL_GREY;
      break;
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_YCBCR:
      layout->model = ANNEAL_RGB;
      break;
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
      layout->model = ANNEAL_LAB;
      find_white (page);
      break;
    case PHOTOMETRIC_SEPARATED:
      layout->model = ANNEAL_CMYK;
      if (small_number (page->metadata.tags, TIFFTAG_INKSET, 0, INKSET_CMYK)
          != INKSET_CMYK)
        return fail_for_tag ("InkSet", INKSET_MULTIINK, error);
      break;
    default:
      return fail_for_tag ("PhotometricInterpretation", photometric, error);
    }
  /* Lightness or luma alone. */
  if (storage->samples < 3 && photometric != PHOTOMETRIC_RGB
      && photometric != PHOTOMETRIC_SEPARATED)
    {
      layout->model = ANNEAL_GREY;
      layout->signed_chroma = FALSE;
    }
  return (storage->samples >= anneal_layout_colours (layout)
          && storage->samples <= ANNEAL_MAX_CHANNELS - 2)
         || fail_for_tag ("SamplesPerPixel", storage->samples, error);
}

/* Only a channel that says so is alpha.  Film scanners put infrared in one
 * that does not. */
static void
find_alpha (AnnealPage *page)
{
  AnnealLayout *layout = &page->stored;
  const int colours = anneal_layout_colours (layout);
  for (int c = colours; c < layout->channels && !layout->alpha; c++)
    {
      const int meaning
          = small_number (page->metadata.tags, TIFFTAG_EXTRASAMPLES,
                          c - colours, EXTRASAMPLE_UNSPECIFIED);
      layout->alpha = meaning == EXTRASAMPLE_ASSOCALPHA
                              || meaning == EXTRASAMPLE_UNASSALPHA
                          ? c
                          : 0;
      layout->premultiplied = meaning == EXTRASAMPLE_ASSOCALPHA;
    }
}

static gboolean
describe_numbers (AnnealPage *page, const AnnealTiffStorage *storage,
                  GError **error)
{
  const AnnealTags *tags = page->metadata.tags;
  const int bits = storage->bits,
            format
            = small_number (tags, TIFFTAG_SAMPLEFORMAT, 0, SAMPLEFORMAT_UINT);
  const gboolean is_float = format == SAMPLEFORMAT_IEEEFP,
                 is_jpeg = storage->compression == COMPRESSION_JPEG
                           || storage->compression == COMPRESSION_OJPEG;
  for (int c = 1; c < storage->samples; c++)
    if (small_number (tags, TIFFTAG_BITSPERSAMPLE, c, bits) != bits)
      return anneal_fail_unsupported (_ ("its channels differ in depth"),
                                      error);
  if (format < SAMPLEFORMAT_UINT || format > SAMPLEFORMAT_VOID)
    return fail_for_tag ("SampleFormat", format, error);
  if (bits < 1 || (bits > 32 && bits != 64)
      || (is_float && bits != 16 && bits != 32 && bits != 64)
      || (bits != 8 && (is_jpeg || storage->photometric == PHOTOMETRIC_YCBCR))
      || (storage->photometric == PHOTOMETRIC_PALETTE
          && (bits > 16 || is_float))
      || (bits < 8
          && (page->stored.model == ANNEAL_LAB || format == SAMPLEFORMAT_INT)))
    return fail_for_tag (is_jpeg ? "JPEG, BitsPerSample" : "BitsPerSample",
                         bits, error);
  page->stored.numbers = is_float                     ? ANNEAL_FLOATING
                         : format == SAMPLEFORMAT_INT ? ANNEAL_SIGNED
                                                      : ANNEAL_UNSIGNED;
  return TRUE;
}

static gboolean
expand_palette (AnnealPage *page, GError **error)
{
  const AnnealTags *tags = page->metadata.tags;
  AnnealLayout *layout = &page->stored;
  const AnnealTag *map = anneal_tags_find (tags, TIFFTAG_COLORMAP);
  const int count = 1 << layout->bits;
  if (!map || map->type != ANNEAL_TAG_SHORT
      || map->count != 3 * (guint64)count)
    return anneal_fail_corrupt ("ColorMap", error);
  /* Going to grey would not suit an RGB profile. */
  gboolean is_grey = !page->metadata.profile, is_fine = layout->bits > 8;
  for (int i = 0; i < 3 * count; i++)
    {
      const int value = small_number (tags, TIFFTAG_COLORMAP, i, 0);
      is_grey &= value == small_number (tags, TIFFTAG_COLORMAP, i % count, 0);
      is_fine |= value % 256 != 0 && value % 257 != 0;
    }
  layout->bits = is_fine ? 16 : 8;
  layout->numbers = ANNEAL_UNSIGNED;
  layout->model = is_grey ? ANNEAL_GREY : ANNEAL_RGB;
  layout->channels += is_grey ? 0 : 2;
  return TRUE;
}

static gboolean
describe_pieces (const AnnealPage *page, AnnealTiffStorage *storage,
                 GError **error)
{
  const AnnealTags *tags = page->metadata.tags;
  const int rows = small_number (tags, TIFFTAG_ROWSPERSTRIP, 0, 0),
            depth = small_number (tags, TIFFTAG_IMAGEDEPTH, 0, 1);
  storage->is_tiled = anneal_tags_find (tags, TIFFTAG_TILEWIDTH) != NULL;
  storage->piece_width = storage->is_tiled
                             ? small_number (tags, TIFFTAG_TILEWIDTH, 0, 0)
                             : page->stored.width;
  storage->piece_height = storage->is_tiled
                              ? small_number (tags, TIFFTAG_TILELENGTH, 0, 0)
                          : rows > 0 ? MIN (rows, page->stored.height)
                                     : page->stored.height;
  if (depth > 1)
    return fail_for_tag ("ImageDepth", depth, error);
  if (!TIFFIsCODECConfigured (storage->compression))
    return fail_for_tag ("Compression", storage->compression, error);
  if (storage->piece_width < 1 || storage->piece_height < 1
      || (storage->is_tiled
          && (double)anneal_tiff_row_bytes (storage) * storage->piece_height
                 > LARGEST_TILE))
    return fail_for_tag ("TileWidth", storage->piece_width, error);
  return TRUE;
}

static gboolean
describe (AnnealPage *page, GError **error)
{
  const AnnealTags *tags = page->metadata.tags;
  const int samples = small_number (tags, TIFFTAG_SAMPLESPERPIXEL, 0, 1),
            compression
            = small_number (tags, TIFFTAG_COMPRESSION, 0, COMPRESSION_NONE);
  const int photometric
      = small_number (tags, TIFFTAG_PHOTOMETRIC, 0,
                      samples < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
  AnnealTiffStorage *storage = page->own = g_new (AnnealTiffStorage, 1);
  page->free_own = g_free;
  /* The old kind of JPEG is YCbCr, whatever it claims. */
  *storage = (AnnealTiffStorage){
    compression,
    small_number (tags, TIFFTAG_PREDICTOR, 0, PREDICTOR_NONE),
    compression == COMPRESSION_OJPEG && samples == 3 ? PHOTOMETRIC_YCBCR
                                                     : photometric,
    small_number (tags, TIFFTAG_BITSPERSAMPLE, 0, 1),
    samples,
    .is_planar
    = samples > 1
      && small_number (tags, TIFFTAG_PLANARCONFIG, 0, PLANARCONFIG_CONTIG)
             == PLANARCONFIG_SEPARATE
  };
  page->stored
      = (AnnealLayout){ small_number (tags, TIFFTAG_IMAGEWIDTH, 0, 0),
                        small_number (tags, TIFFTAG_IMAGELENGTH, 0, 0),
                        .channels = samples, .bits = storage->bits };
  if (!anneal_check_sides (page->stored.width, page->stored.height, error)
      || !describe_colours (page, storage, error)
      || !describe_numbers (page, storage, error)
      || !describe_pieces (page, storage, error))
    return FALSE;
  page->is_expanded
      = page->role != ANNEAL_COMPANION
        && (storage->bits < 8 || photometric == PHOTOMETRIC_PALETTE);
  if (page->is_expanded && photometric == PHOTOMETRIC_PALETTE
      && !expand_palette (page, error))
    return FALSE;
  if (page->is_expanded)
    {
      page->stored.bits = MAX (page->stored.bits, 8);
      page->stored.inverted = FALSE;
    }
  find_alpha (page);
  page->decode = anneal_tiff_decode;
  return TRUE;
}

/* Uncompressed rows are read from the file as they are needed. */
static gboolean
find_plain_rows (AnnealPage *page, GError **error)
{
  const AnnealTiffStorage *storage = page->own;
  const AnnealTags *tags = page->metadata.tags;
  if (storage->compression != COMPRESSION_NONE
      || !anneal_tiff_has_plain_rows (storage) || page->is_expanded
      || storage->photometric == PHOTOMETRIC_YCBCR
      || small_number (tags, TIFFTAG_FILLORDER, 0, FILLORDER_MSB2LSB)
             != FILLORDER_MSB2LSB)
    return TRUE;
  const int count
      = anneal_divide_up (page->stored.height, storage->piece_height);
  page->strips
      = (AnnealStrips){ g_new (guint64, count), storage->piece_height,
                        storage->bits > 8
                            && tags->big_endian != ANNEAL_HOST_IS_BIG_ENDIAN };
  for (int i = 0; i < count; i++)
    {
      page->strips.offsets[i]
          = anneal_tags_number (tags, TIFFTAG_STRIPOFFSETS, i, 0);
      if (page->strips.offsets[i] == 0)
        return anneal_fail_corrupt ("StripOffsets", error);
      if (!anneal_bytes_hold (
              page->document->input.bytes, page->strips.offsets[i],
              MIN (storage->piece_height,
                   page->stored.height - i * storage->piece_height)
                  * anneal_tiff_row_bytes (storage)))
        return anneal_fail_cut_short (error);
    }
  return TRUE;
}

static gboolean
check_pieces (const AnnealPage *page, GError **error)
{
  const AnnealTags *tags = page->metadata.tags;
  GBytes *file = page->document->input.bytes;
  const int offsets = anneal_tiff_offsets_tag (tags);
  const guint64 count = anneal_tags_count (tags, offsets);
  double total = 0;
  for (guint64 i = 0; i < count; i++)
    {
      const guint64 size
          = anneal_tags_number (tags, anneal_tiff_sizes_tag (tags), i, 0);
      total += (double)size;
      if (!anneal_bytes_hold (file, anneal_tags_number (tags, offsets, i, 0),
                              size))
        return anneal_fail_cut_short (error);
    }
  if (count == 0)
    return anneal_fail_cut_short (error);
  /* Pieces may share their bytes, but copying them must not fill the disk. */
  return page->role == ANNEAL_PICTURE
         || total <= LARGEST_TILE + (double)g_bytes_get_size (file)
         || anneal_fail_corrupt ("StripByteCounts", error);
}

static gboolean
says_infrared (const AnnealTags *tags, int id)
{
  GBytes *value = anneal_tags_value (tags, id);
  g_autofree char *text
      = value ? g_strndup ((const char *)anneal_bytes_data (value),
                           MIN (g_bytes_get_size (value), 100))
              : NULL;
  return text
         && (g_ascii_strcasecmp (text, "IR") == 0
             || g_ascii_strncasecmp (text, "infrared", strlen ("infrared"))
                    == 0);
}

static AnnealRole
find_role (const AnnealDocument *document, const AnnealTags *tags)
{
  const int type = small_number (
      tags, TIFFTAG_SUBFILETYPE, 0,
      small_number (tags, TIFFTAG_OSUBFILETYPE, 0, 0) == OFILETYPE_REDUCEDIMAGE
          ? FILETYPE_REDUCEDIMAGE
          : 0);
  const guint count = document->pages->len;
  const AnnealPage *previous
      = count > 0 ? document->pages->pdata[count - 1] : NULL;
  const gboolean is_later_grey
      = previous && small_number (tags, TIFFTAG_SAMPLESPERPIXEL, 0, 1) == 1;
  const gboolean is_mask
      = type & FILETYPE_MASK
        || small_number (tags, TIFFTAG_PHOTOMETRIC, 0, 0) == PHOTOMETRIC_MASK;
  /* Such a directory is EXIF's thumbnail, which some programs chain to a page.
   */
  if (previous && !anneal_tags_find (tags, anneal_tiff_offsets_tag (tags))
      && tags->unreadable->len == 0)
    return ANNEAL_DROPPED;
  if (is_mask
      || (is_later_grey && previous->stored.channels >= 3
          && (says_infrared (tags, TIFFTAG_PAGENAME)
              || says_infrared (tags, TIFFTAG_IMAGEDESCRIPTION))))
    return ANNEAL_COMPANION;
  return !(type & FILETYPE_REDUCEDIMAGE) ? ANNEAL_PICTURE
         : is_later_grey && previous->role == ANNEAL_COMPANION
             ? ANNEAL_COMPANION
             : ANNEAL_REDUCED;
}

static gboolean
read_page (AnnealPage *page, GError **error)
{
  if (page->role == ANNEAL_PICTURE)
    return describe (page, error) && check_pieces (page, error)
           && find_plain_rows (page, error);
  /* A page that cannot be decoded can still be copied, unless it has offsets
   * in tags of its own. */
  if (page->role != ANNEAL_DROPPED && !describe (page, NULL)
      && ((AnnealTiffStorage *)page->own)->compression == COMPRESSION_OJPEG)
    page->role = ANNEAL_DROPPED;
  return page->role == ANNEAL_DROPPED || check_pieces (page, error);
}

static gboolean
read_chain (AnnealDocument *document, const GPtrArray *chain, GError **error)
{
  for (guint i = 0; i < chain->len; i++)
    {
      const AnnealRole role = find_role (document, chain->pdata[i]);
      const AnnealTag *below
          = anneal_tags_find (chain->pdata[i], TIFFTAG_SUBIFD);
      AnnealPage *page = anneal_document_add_page (document);
      const guint next = document->pages->len;
      page->role = role;
      anneal_metadata_take_tiff_tags (&page->metadata,
                                      anneal_tags_ref (chain->pdata[i]));
      if (!read_page (page, error)
          || (below && !read_chain (document, below->children, error)))
        return FALSE;
      /* As in TIFF/EP, where the thumbnail leads to its picture. */
      AnnealPage *child
          = next < document->pages->len ? document->pages->pdata[next] : NULL;
      if (page->role == ANNEAL_REDUCED && child
          && child->role == ANNEAL_PICTURE)
        page->parent = child;
    }
  return TRUE;
}

static void
free_tag_file (gpointer file)
{
  anneal_tag_file_clear (file);
  g_free (file);
}

gboolean
anneal_tiff_read (AnnealDocument *document, GError **error)
{
  AnnealTagFile *file = document->own = g_new (AnnealTagFile, 1);
  document->free_own = free_tag_file;
  return anneal_tag_file_read (file, document->input.bytes, error)
         && read_chain (document, file->chain, error);
}
