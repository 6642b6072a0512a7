/* Reads and writes the structure of TIFF 6.0, section 2, and of BigTIFF. */
#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/metadata/tags.h"

#include <tiff.h>

#define MAKER_NOTE 37500
#define INTEROPERABILITY 40965

/* Directories may share values and children, so a small file could otherwise
 * stand for any amount of them. */
#define DEEPEST 6
#define MOST_ENTRIES 1000000
#define MOST_SHARED_BYTES 1e9

typedef struct
{
  GBytes *bytes;
  gboolean big_endian;
  int word;          /* The bytes of an offset. */
  GHashTable *pages; /* The positions of those that were read. */
  gint64 entries_left;
  double bytes_left;
} Reader;

static gboolean read_chain (Reader *reader, guint64 position, int depth,
                            GPtrArray *chain);
static AnnealTags *read_directory (Reader *reader, guint64 position,
                                   int depth);

static guint64
number_at (const Reader *reader, guint64 offset, int size)
{
  return anneal_bytes_number (reader->bytes, offset, size, reader->big_endian);
}

static gboolean
points_to_directories (const AnnealTag *tag)
{
  return tag->type == ANNEAL_TAG_IFD || tag->type == ANNEAL_TAG_IFD8
         || tag->id == TIFFTAG_SUBIFD || tag->id == TIFFTAG_EXIFIFD
         || tag->id == TIFFTAG_GPSIFD || tag->id == TIFFTAG_GLOBALPARAMETERSIFD
         || tag->id == INTEROPERABILITY;
}

static gboolean
read_children (Reader *reader, const AnnealTags *tags, AnnealTag *tag,
               int depth)
{
  tag->children = anneal_tags_array_new ();
  for (guint64 i = 0;
       i < MIN (tag->count, ANNEAL_MAX_PAGES) && reader->entries_left-- > 0;
       i++)
    {
      const guint64 position = anneal_tags_number (tags, tag->id, i, 0);
      if (tag->id == TIFFTAG_SUBIFD)
        {
          if (!read_chain (reader, position, depth + 1, tag->children))
            return FALSE;
          continue;
        }
      AnnealTags *child = read_directory (reader, position, depth + 1);
      if (!child)
        return FALSE;
      g_ptr_array_add (tag->children, child);
    }
  return tag->children->len > 0;
}

static void
read_entry (Reader *reader, guint64 at, int depth, AnnealTags *tags)
{
  const guint16 id = number_at (reader, at, 2),
                type = number_at (reader, at + 2, 2);
  const guint64 count = number_at (reader, at + 4, reader->word),
                field = at + 4 + reader->word;
  /* Of a type that is not known, only the entry itself can be kept. */
  const guint64 size
      = anneal_tag_type_bytes (type)
            ? MIN (count, G_MAXINT64 / 8) * anneal_tag_type_bytes (type)
            : 4;
  const guint64 position = size <= (guint64)reader->word
                               ? field
                               : number_at (reader, field, reader->word);
  if (anneal_tags_find (tags, id))
    return;
  anneal_tags_set (tags, id, type,
                   size <= G_MAXINT || id == TIFFTAG_IMAGESOURCEDATA
                       ? anneal_bytes_slice (reader->bytes, position, size)
                       : NULL);
  AnnealTag *tag = anneal_tags_find (tags, id);
  if (tag)
    {
      tag->count = count;
      tag->position = position;
      reader->bytes_left -= (double)size;
    }
  if (!tag
      || (points_to_directories (tag)
          && !read_children (reader, tags, tag, depth)))
    {
      anneal_tags_remove (tags, id);
      g_array_append_val (tags->unreadable, id);
    }
}

static AnnealTags *
read_directory (Reader *reader, guint64 position, int depth)
{
  const int count_size = reader->word == 8 ? 8 : 2,
            entry_size = 4 + 2 * reader->word;
  const guint64 count = number_at (reader, position, count_size);
  if (depth > DEEPEST || position < 8 || count > G_MAXUINT16
      || !anneal_bytes_hold (reader->bytes, position,
                             count_size + count * entry_size))
    return NULL;
  AnnealTags *tags = anneal_tags_new (reader->big_endian);
  tags->position = position;
  tags->link_position = position + count_size + count * entry_size;
  for (guint64 i = 0; i < count && reader->entries_left-- > 0; i++)
    read_entry (reader, position + count_size + i * entry_size, depth, tags);
  return tags;
}

/* A link to a page that was read already ends the chain. */
static gboolean
read_chain (Reader *reader, guint64 position, int depth, GPtrArray *chain)
{
  while (position != 0 && g_hash_table_size (reader->pages) <= ANNEAL_MAX_PAGES
         && g_hash_table_add (reader->pages, GSIZE_TO_POINTER (position)))
    {
      AnnealTags *tags = read_directory (reader, position, depth);
      if (!tags)
        return FALSE;
      g_ptr_array_add (chain, tags);
      position = number_at (reader, tags->link_position, reader->word);
    }
  return TRUE;
}

gboolean
anneal_tag_file_read (AnnealTagFile *file, GBytes *bytes, GError **error)
{
  const gboolean big_endian = anneal_bytes_match (bytes, 0, "MM", 2);
  const guint64 version = anneal_bytes_number (bytes, 2, 2, big_endian);
  *file = (AnnealTagFile){ big_endian, version == TIFF_VERSION_BIG,
                           anneal_tags_array_new () };
  g_autoptr (GHashTable) pages = g_hash_table_new (NULL, NULL);
  Reader reader = {
    bytes, big_endian,   file->is_big ? 8 : 4,
    pages, MOST_ENTRIES, (double)g_bytes_get_size (bytes) + MOST_SHARED_BYTES
  };
  const gboolean is_whole
      = (version == TIFF_VERSION_CLASSIC || file->is_big)
        && read_chain (&reader, number_at (&reader, reader.word, reader.word),
                       0, file->chain);
  if (g_hash_table_size (pages) > ANNEAL_MAX_PAGES || reader.entries_left < 0
      || reader.bytes_left < 0)
    {
      g_ptr_array_set_size (file->chain, 0);
      return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                          _ ("it is past the limit of %d pages or %d tags"),
                          ANNEAL_MAX_PAGES, MOST_ENTRIES);
    }
  return (is_whole && file->chain->len > 0) || anneal_fail_cut_short (error);
}

void
anneal_tag_file_clear (AnnealTagFile *file)
{
  g_clear_pointer (&file->chain, g_ptr_array_unref);
}

void
anneal_tag_file_begin (AnnealOutput *output, gboolean may_be_big,
                       const AnnealTags *tags, guint64 limit)
{
  static const guint8 header[16];
  AnnealTag *note = anneal_tags_find (
      anneal_tags_child (tags, TIFFTAG_EXIFIFD), MAKER_NOTE);
  const gsize size = note ? g_bytes_get_size (note->value) : 0;
  anneal_output_append (output, header, may_be_big ? 16 : 8);
  if (note)
    note->is_pinned = size > 8 && note->position + size <= limit
                      && anneal_output_reserve (output, note->position, size);
}

static guint64 write_chain (AnnealOutput *output, const AnnealTagFile *file,
                            const GPtrArray *chain, gboolean linked,
                            guint64 *positions);

static void
write_entry (AnnealOutput *output, const AnnealTagFile *file,
             const AnnealTag *tag, GByteArray *directory)
{
  const int word = file->is_big ? 8 : 4;
  g_autoptr (GBytes) value = g_bytes_ref (tag->value);
  int type = tag->type;
  if (tag->children)
    {
      g_autofree guint64 *positions = g_new (guint64, tag->children->len);
      GByteArray *offsets = g_byte_array_new ();
      write_chain (output, file, tag->children, tag->id == TIFFTAG_SUBIFD,
                   positions);
      for (guint i = 0; i < tag->children->len; i++)
        anneal_append_number (offsets, word, file->big_endian, positions[i]);
      anneal_bytes_replace (&value, g_byte_array_free_to_bytes (offsets));
      type = file->is_big             ? ANNEAL_TAG_IFD8
             : type == ANNEAL_TAG_IFD ? ANNEAL_TAG_IFD
                                      : ANNEAL_TAG_LONG;
    }
  const gsize size = g_bytes_get_size (value);
  anneal_append_number (directory, 2, file->big_endian, tag->id);
  anneal_append_number (directory, 2, file->big_endian, type);
  anneal_append_number (directory, word, file->big_endian,
                        tag->children ? tag->children->len : tag->count);
  if (size <= (gsize)word)
    {
      anneal_append_bytes (directory, value);
      anneal_append_number (directory, word - (int)size, FALSE, 0);
      return;
    }
  if (tag->is_pinned)
    anneal_output_put (output, tag->position, anneal_bytes_data (value), size);
  anneal_append_number (directory, word, file->big_endian,
                        tag->is_pinned
                            ? tag->position
                            : anneal_output_append_even (
                                output, anneal_bytes_data (value), size));
}

/* Returns the position of the first, and gives each in POSITIONS unless that
 * is NULL. */
static guint64
write_chain (AnnealOutput *output, const AnnealTagFile *file,
             const GPtrArray *chain, gboolean linked, guint64 *positions)
{
  const int word = file->is_big ? 8 : 4;
  guint64 first = 0, link_position = 0;
  for (guint i = 0; i < chain->len; i++)
    {
      const GPtrArray *entries = ((AnnealTags *)chain->pdata[i])->entries;
      g_autoptr (GByteArray) directory = g_byte_array_new ();
      anneal_append_number (directory, file->is_big ? 8 : 2, file->big_endian,
                            entries->len);
      for (guint e = 0; e < entries->len; e++)
        write_entry (output, file, entries->pdata[e], directory);
      anneal_append_number (directory, word, FALSE, 0);
      const guint64 position = anneal_output_append_even (
          output, directory->data, directory->len);
      guint8 link[8];
      anneal_put_number (link, word, file->big_endian, position);
      if (i == 0)
        first = position;
      else if (linked)
        anneal_output_put (output, link_position, link, word);
      if (positions)
        positions[i] = position;
      link_position = position + directory->len - word;
    }
  return first;
}

void
anneal_tag_file_finish (AnnealOutput *output, const AnnealTagFile *file)
{
  g_autoptr (GByteArray) header = g_byte_array_new ();
  anneal_append_number (header, 2, FALSE,
                        file->big_endian ? TIFF_BIGENDIAN : TIFF_LITTLEENDIAN);
  anneal_append_number (header, 2, file->big_endian,
                        file->is_big ? TIFF_VERSION_BIG
                                     : TIFF_VERSION_CLASSIC);
  if (file->is_big)
    {
      anneal_append_number (header, 2, file->big_endian, 8);
      anneal_append_number (header, 2, file->big_endian, 0);
    }
  anneal_append_number (header, file->is_big ? 8 : 4, file->big_endian,
                        write_chain (output, file, file->chain, TRUE, NULL));
  anneal_output_put (output, 0, header->data, header->len);
}
