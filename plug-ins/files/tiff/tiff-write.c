/* The pixels go first, as they come, and the directories after them. */
#include "plug-ins/files/metadata/photoshop.h"
#include "plug-ins/files/tiff/tiff-file.h"

#include <string.h>

#define USUAL_STRIP_BYTES (256 << 10)
#define LARGEST_STRIP_BYTES (8 << 20)

/* Past this, with room for the directories, offsets need 64 bits. */
#define LARGEST_CLASSIC 4.0e9

typedef struct
{
  AnnealWriter writer;
  const AnnealTarget *target;
  AnnealOutput *output;
  AnnealTagFile file;
  GHashTable *written; /* From pages to their AnnealTiffPieces. */
} Writer;

static void
free_pieces (gpointer data)
{
  AnnealTiffPieces *pieces = data;
  g_free (pieces->offsets);
  g_free (pieces->sizes);
  g_free (pieces);
}

static gboolean
takes_predictor (int compression)
{
  return compression == COMPRESSION_LZW
         || compression == COMPRESSION_ADOBE_DEFLATE
         || compression == COMPRESSION_DEFLATE
         || compression == COMPRESSION_ZSTD || compression == COMPRESSION_LZMA;
}

static int
photometric_of (const AnnealLayout *layout)
{
  return layout->model == ANNEAL_GREY   ? PHOTOMETRIC_MINISBLACK
         : layout->model == ANNEAL_CMYK ? PHOTOMETRIC_SEPARATED
                                        : PHOTOMETRIC_RGB;
}

/* As the page was stored, unless that would lose something. */
static AnnealTiffStorage
choose_storage (const Writer *self, const AnnealPage *page,
                const AnnealLayout *layout)
{
  const AnnealTiffStorage *old
      = anneal_target_is_alike (self->target) ? page->own : NULL;
  AnnealTiffStorage storage = old ? *old : (AnnealTiffStorage){ 0 };
  if (!old || page->is_expanded || old->photometric == PHOTOMETRIC_YCBCR)
    storage.photometric = photometric_of (layout);
  storage.bits = layout->bits;
  storage.samples = layout->channels;
  if (!takes_predictor (storage.compression)
      && storage.compression != COMPRESSION_NONE
      && storage.compression != COMPRESSION_PACKBITS)
    {
      storage.compression = COMPRESSION_LZW;
      storage.predictor = layout->numbers == ANNEAL_FLOATING
                              ? PREDICTOR_FLOATINGPOINT
                              : PREDICTOR_HORIZONTAL;
    }
  /* Libtiff 4.5 writes the predictor for floats wrongly in the other byte
   * order. */
  const gboolean can_predict
      = storage.predictor == PREDICTOR_HORIZONTAL
            ? layout->bits == 8 * anneal_layout_sample_bytes (layout)
            : storage.predictor == PREDICTOR_FLOATINGPOINT
                  && layout->numbers == ANNEAL_FLOATING
                  && self->file.big_endian == ANNEAL_HOST_IS_BIG_ENDIAN;
  if (!can_predict || !takes_predictor (storage.compression))
    storage.predictor = PREDICTOR_NONE;
  if (!storage.is_tiled)
    {
      const gsize row_bytes = anneal_layout_row_bytes (layout);
      storage.piece_width = layout->width;
      if (!old || storage.piece_height * row_bytes > LARGEST_STRIP_BYTES)
        storage.piece_height = (int)MAX (USUAL_STRIP_BYTES / row_bytes, 1);
      storage.piece_height = MIN (storage.piece_height, layout->height);
    }
  return storage;
}

static AnnealRowSink *
open_page (AnnealWriter *writer, const AnnealPage *page,
           const AnnealLayout *layout, GError **error G_GNUC_UNUSED)
{
  Writer *self = (Writer *)writer;
  AnnealTiffPieces *pieces = g_new (AnnealTiffPieces, 1);
  *pieces = (AnnealTiffPieces){ *layout, .storage = choose_storage (self, page,
                                                                    layout) };
  g_hash_table_insert (self->written, (gpointer)page, pieces);
  return anneal_tiff_encoder_new (pieces, self->file.big_endian,
                                  self->target->threads, self->output);
}

static AnnealTiffPieces *
copy_pieces (const Writer *self, const AnnealPage *page)
{
  const AnnealTags *tags = page->metadata.tags;
  const AnnealTag *offsets
      = anneal_tags_find (tags, anneal_tiff_offsets_tag (tags));
  AnnealTiffPieces *pieces = g_new (AnnealTiffPieces, 1);
  *pieces = (AnnealTiffPieces){ .count = offsets->count,
                                .offsets = g_new (guint64, offsets->count),
                                .sizes = g_new (guint64, offsets->count) };
  for (gsize i = 0; i < pieces->count; i++)
    {
      pieces->sizes[i]
          = anneal_tags_number (tags, anneal_tiff_sizes_tag (tags), i, 0);
      pieces->offsets[i] = anneal_output_append_input (
          self->output, &page->document->input,
          anneal_tags_number (tags, offsets->id, i, 0), pieces->sizes[i]);
    }
  return pieces;
}

static void
set_each (AnnealTags *tags, int id, int count, guint64 value)
{
  guint64 values[ANNEAL_MAX_CHANNELS];
  for (int i = 0; i < count; i++)
    values[i] = value;
  anneal_tags_set_numbers (tags, id, ANNEAL_TAG_SHORT, values, count);
}

/* OLD are the page's tags as they were, if it comes from a TIFF. */
static void
describe_samples (AnnealTags *tags, const AnnealTiffPieces *pieces,
                  const AnnealTags *old)
{
  static const guint16 of_old_values[]
      = { TIFFTAG_MINSAMPLEVALUE,      TIFFTAG_MAXSAMPLEVALUE,
          TIFFTAG_SMINSAMPLEVALUE,     TIFFTAG_SMAXSAMPLEVALUE,
          TIFFTAG_REFERENCEBLACKWHITE, TIFFTAG_INDEXED };
  const AnnealLayout *layout = &pieces->layout;
  const int colours = anneal_layout_colours (layout),
            photometric = pieces->storage.photometric;
  set_each (tags, TIFFTAG_BITSPERSAMPLE, layout->channels, layout->bits);
  set_each (tags, TIFFTAG_SAMPLESPERPIXEL, 1, layout->channels);
  set_each (tags, TIFFTAG_PHOTOMETRIC, 1, photometric);
  if (layout->numbers != ANNEAL_UNSIGNED
      || anneal_tags_find (old, TIFFTAG_SAMPLEFORMAT))
    set_each (tags, TIFFTAG_SAMPLEFORMAT, layout->channels,
              layout->numbers == ANNEAL_FLOATING ? SAMPLEFORMAT_IEEEFP
              : layout->numbers == ANNEAL_SIGNED ? SAMPLEFORMAT_INT
                                                 : SAMPLEFORMAT_UINT);
  if (anneal_tags_value (old, TIFFTAG_EXTRASAMPLES))
    anneal_tags_set (
        tags, TIFFTAG_EXTRASAMPLES,
        anneal_tags_find (old, TIFFTAG_EXTRASAMPLES)->type,
        anneal_bytes_share (anneal_tags_value (old, TIFFTAG_EXTRASAMPLES)));
  else if (layout->channels > colours)
    set_each (tags, TIFFTAG_EXTRASAMPLES, layout->channels - colours,
              layout->alpha ? EXTRASAMPLE_UNASSALPHA
                            : EXTRASAMPLE_UNSPECIFIED);
  if (photometric == PHOTOMETRIC_PALETTE)
    anneal_tags_set (
        tags, TIFFTAG_COLORMAP, ANNEAL_TAG_SHORT,
        anneal_bytes_share (anneal_tags_value (old, TIFFTAG_COLORMAP)));
  if (anneal_tags_number (old, TIFFTAG_PHOTOMETRIC, 0, photometric)
          != (guint64)photometric
      || anneal_tags_number (old, TIFFTAG_BITSPERSAMPLE, 0, 1)
             != (guint64)layout->bits)
    for (gsize i = 0; i < G_N_ELEMENTS (of_old_values); i++)
      anneal_tags_remove (tags, of_old_values[i]);
}

static void
describe_storage (AnnealTags *tags, const AnnealTiffPieces *pieces,
                  gboolean is_alike)
{
  const AnnealTiffStorage *storage = &pieces->storage;
  g_autoptr (AnnealTags) old = is_alike ? anneal_tags_copy (tags) : NULL;
  anneal_tags_remove_storage (tags);
  describe_samples (tags, pieces, old);
  anneal_tags_set_number (tags, TIFFTAG_IMAGEWIDTH, ANNEAL_TAG_LONG,
                          pieces->layout.width);
  anneal_tags_set_number (tags, TIFFTAG_IMAGELENGTH, ANNEAL_TAG_LONG,
                          pieces->layout.height);
  set_each (tags, TIFFTAG_COMPRESSION, 1, storage->compression);
  set_each (tags, TIFFTAG_PLANARCONFIG, 1,
            storage->is_planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
  if (storage->predictor != PREDICTOR_NONE)
    set_each (tags, TIFFTAG_PREDICTOR, 1, storage->predictor);
  if (storage->is_tiled)
    anneal_tags_set_number (tags, TIFFTAG_TILEWIDTH, ANNEAL_TAG_LONG,
                            storage->piece_width);
  anneal_tags_set_number (
      tags, storage->is_tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
      ANNEAL_TAG_LONG, storage->piece_height);
}

/* Keeps the type that the tag had, if that is one of bytes. */
static void
set_block (AnnealTags *tags, int id, int type, GBytes *block)
{
  const AnnealTag *old = anneal_tags_find (tags, id);
  if (block && block != anneal_tags_value (tags, id))
    anneal_tags_set (tags, id,
                     old && anneal_tag_type_bytes (old->type) == 1 ? old->type
                                                                   : type,
                     g_bytes_ref (block));
}

/* For a page that comes from another format. */
static AnnealTags *
make_tags (const Writer *self, const AnnealMetadata *metadata)
{
  AnnealTags *tags
      = metadata->tags && metadata->tags->big_endian == self->file.big_endian
            ? anneal_tags_copy_descriptive (metadata->tags)
            : anneal_tags_new (self->file.big_endian);
  anneal_metadata_put_resolution (metadata, tags);
  set_block (tags, TIFFTAG_ICCPROFILE, ANNEAL_TAG_UNDEFINED,
             metadata->profile);
  set_block (tags, TIFFTAG_RICHTIFFIPTC, ANNEAL_TAG_UNDEFINED, metadata->iptc);
  if (metadata->comment && !anneal_tags_find (tags, TIFFTAG_IMAGEDESCRIPTION))
    {
      GByteArray *text = g_byte_array_new ();
      anneal_append_bytes (text, metadata->comment);
      anneal_append_number (text, 1, FALSE, 0);
      anneal_tags_set (tags, TIFFTAG_IMAGEDESCRIPTION, ANNEAL_TAG_ASCII,
                       g_byte_array_free_to_bytes (text));
    }
  return tags;
}

static void
describe_page (const Writer *self, const AnnealPage *page, AnnealTags *tags)
{
  const AnnealTiffPieces *pieces = g_hash_table_lookup (self->written, page);
  const gboolean is_copy = pieces->layout.width == 0,
                 is_tiled = is_copy ? anneal_tiff_offsets_tag (tags)
                                          == TIFFTAG_TILEOFFSETS
                                    : pieces->storage.is_tiled;
  const int type = self->file.is_big ? ANNEAL_TAG_LONG8 : ANNEAL_TAG_LONG;
  if (!is_copy)
    {
      describe_storage (tags, pieces, anneal_target_is_alike (self->target));
      set_block (tags, TIFFTAG_XMLPACKET, ANNEAL_TAG_BYTE, page->metadata.xmp);
      set_block (tags, TIFFTAG_PHOTOSHOP, ANNEAL_TAG_BYTE,
                 page->metadata.photoshop);
    }
  anneal_tags_set_numbers (
      tags, is_tiled ? TIFFTAG_TILEOFFSETS : TIFFTAG_STRIPOFFSETS, type,
      pieces->offsets, pieces->count);
  anneal_tags_set_numbers (
      tags, is_tiled ? TIFFTAG_TILEBYTECOUNTS : TIFFTAG_STRIPBYTECOUNTS, type,
      pieces->sizes, pieces->count);
}

/* Takes the directory GONE out of CHAIN or from below it.  The pages below it
 * take its place. */
static void
remove_directory (GPtrArray *chain, const AnnealTags *gone)
{
  for (guint i = 0; i < chain->len; i++)
    {
      const AnnealTag *below
          = anneal_tags_find (chain->pdata[i], TIFFTAG_SUBIFD);
      if (chain->pdata[i] == gone)
        {
          for (guint c = 0; below && c < below->children->len; c++)
            g_ptr_array_insert (chain, (int)(i + 1 + c),
                                anneal_tags_ref (below->children->pdata[c]));
          g_ptr_array_remove_index (chain, i);
          return;
        }
      if (below)
        remove_directory (below->children, gone);
      if (below && below->children->len == 0)
        anneal_tags_remove (chain->pdata[i], TIFFTAG_SUBIFD);
    }
}

static gboolean
finish (AnnealWriter *writer, GError **error)
{
  Writer *self = (Writer *)writer;
  const GPtrArray *pages = self->target->document->pages;
  const gboolean is_alike = anneal_target_is_alike (self->target);
  for (guint i = 0; i < pages->len; i++)
    {
      const AnnealPage *page = pages->pdata[i];
      if (page->role == ANNEAL_DROPPED)
        remove_directory (self->file.chain, page->metadata.tags);
      else if (!g_hash_table_contains (self->written, page))
        g_hash_table_insert (self->written, (gpointer)page,
                             copy_pieces (self, page));
    }
  self->file.is_big |= (double)self->output->size > LARGEST_CLASSIC;
  for (guint i = 0; i < pages->len; i++)
    {
      const AnnealPage *page = pages->pdata[i];
      if (page->role == ANNEAL_DROPPED)
        continue;
      AnnealTags *tags
          = is_alike ? page->metadata.tags : make_tags (self, &page->metadata);
      if (!is_alike)
        g_ptr_array_add (self->file.chain, tags);
      describe_page (self, page, tags);
    }
  anneal_tag_file_finish (self->output, &self->file);
  return anneal_output_check (self->output, error);
}

static void
free_writer (AnnealWriter *writer)
{
  Writer *self = (Writer *)writer;
  anneal_output_free (self->output);
  anneal_tag_file_clear (&self->file);
  g_hash_table_unref (self->written);
  g_free (self);
}

AnnealWriter *
anneal_tiff_writer_new (const AnnealTarget *target, AnnealOutput *output)
{
  const AnnealTags *first
      = ((AnnealPage *)target->document->pages->pdata[0])->metadata.tags;
  const AnnealTagFile *old
      = anneal_target_is_alike (target) ? target->document->own : NULL;
  Writer *self = g_new (Writer, 1);
  *self = (Writer){ { open_page, finish, free_writer },
                    target,
                    output,
                    { first && first->big_endian, old && old->is_big,
                      old ? g_ptr_array_ref (old->chain)
                          : anneal_tags_array_new () },
                    g_hash_table_new_full (NULL, NULL, NULL, free_pieces) };
  anneal_tag_file_begin (output, TRUE, first, G_MAXINT32);
  return &self->writer;
}
