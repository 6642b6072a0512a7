/* Writes the EXIF block of a JPEG, PNG or WebP. */
#include "plug-ins/files/metadata/metadata.h"

#include <string.h>
#include <tiff.h>

/* Writes the values that were changed over those that BLOCK was read with. */
static void
put_values (const AnnealTags *tags, GBytes *original, GByteArray *block)
{
  for (guint i = 0; tags && i < tags->entries->len; i++)
    {
      const AnnealTag *tag = tags->entries->pdata[i];
      const gsize size = g_bytes_get_size (tag->value);
      for (guint c = 0; tag->children && c < tag->children->len; c++)
        put_values (tag->children->pdata[c], original, block);
      if (tag->position > 0 && tag->position + size <= block->len
          && !anneal_bytes_match (original, tag->position,
                                  (const char *)anneal_bytes_data (tag->value),
                                  size))
        memcpy (block->data + tag->position, anneal_bytes_data (tag->value),
                size);
    }
}

/* Takes the old thumbnail off the end of BLOCK, or else blanks it.  Returns
 * whether a JPEG was where the tags say. */
static gboolean
erase_jpeg (const AnnealMetadata *metadata, GByteArray *block)
{
  const guint64 offset = anneal_tags_number (metadata->thumbnail_tags,
                                             TIFFTAG_JPEGIFOFFSET, 0, 0),
                size = anneal_tags_number (metadata->thumbnail_tags,
                                           TIFFTAG_JPEGIFBYTECOUNT, 0, 0);
  if (!anneal_bytes_hold (metadata->exif, offset, size)
      || !anneal_bytes_match (metadata->exif, offset, "\xff\xd8", 2))
    return FALSE;
  memset (block->data + offset, 0, size);
  guint64 end = offset + size;
  while (end < block->len && block->data[end] == 0)
    end++;
  if (end == block->len
      && offset >= metadata->thumbnail_tags->link_position + 4)
    g_byte_array_set_size (block, offset);
  return TRUE;
}

/* Nothing moves within the block, so the offsets in a maker's note and in tags
 * that are not known stay true. */
static GBytes *
patch_exif (const AnnealMetadata *metadata, gsize most)
{
  GByteArray *block = g_byte_array_new ();
  anneal_append_bytes (block, metadata->exif);
  AnnealTags *small = metadata->thumbnail_tags;
  if (small)
    {
      const guint64 old_offset
          = anneal_tags_number (small, TIFFTAG_JPEGIFOFFSET, 0, 0),
          old_size = anneal_tags_number (small, TIFFTAG_JPEGIFBYTECOUNT, 0, 0);
      const gsize size
          = metadata->thumbnail ? g_bytes_get_size (metadata->thumbnail) : 0;
      const gboolean fits_old_place
          = erase_jpeg (metadata, block) && size <= old_size;
      const guint64 offset = fits_old_place ? old_offset : block->len;
      if (size > 0 && offset + size <= most)
        {
          g_autoptr (AnnealTags) moved = anneal_tags_copy (small);
          g_byte_array_set_size (block, MAX (block->len, offset + size));
          memcpy (block->data + offset,
                  anneal_bytes_data (metadata->thumbnail), size);
          anneal_tags_change (moved, TIFFTAG_JPEGIFOFFSET, 0, offset);
          anneal_tags_change (moved, TIFFTAG_JPEGIFBYTECOUNT, 0, size);
          put_values (moved, metadata->exif, block);
        }
      else if (metadata->tags->link_position + 4 <= block->len)
        memset (block->data + metadata->tags->link_position, 0, 4);
    }
  put_values (metadata->tags, metadata->exif, block);
  return g_byte_array_free_to_bytes (block);
}

static GBytes *
write_exif (AnnealTags *tags, gsize most)
{
  g_autoptr (AnnealOutput) output = anneal_output_new_memory ();
  g_auto (AnnealTagFile) file
      = { tags->big_endian, FALSE, anneal_tags_array_new () };
  g_ptr_array_add (file.chain, anneal_tags_ref (tags));
  anneal_tag_file_begin (output, FALSE, tags, MIN (most, G_MAXUINT16) / 2);
  anneal_tag_file_finish (output, &file);
  return anneal_output_to_bytes (output);
}

/* Removes the values of more than LARGEST bytes. */
static void
remove_large (AnnealTags *tags, gsize largest)
{
  for (guint i = tags->entries->len; i-- > 0;)
    {
      const AnnealTag *tag = tags->entries->pdata[i];
      for (guint c = 0; tag->children && c < tag->children->len; c++)
        remove_large (tag->children->pdata[c], largest);
      if (g_bytes_get_size (tag->value) > largest)
        anneal_tags_remove (tags, tag->id);
    }
}

GBytes *
anneal_metadata_make_exif (const AnnealMetadata *metadata, gsize most)
{
  g_autoptr (GBytes) block
      = metadata->exif ? patch_exif (metadata, most) : NULL;
  if (block && g_bytes_get_size (block) <= most)
    return g_steal_pointer (&block);
  g_autoptr (AnnealTags) tags
      = metadata->tags ? anneal_tags_copy_descriptive (metadata->tags) : NULL;
  for (gsize largest = most; tags && tags->entries->len > 0 && largest > 8;
       largest /= 2)
    {
      remove_large (tags, largest);
      anneal_bytes_replace (&block, write_exif (tags, most));
      if (g_bytes_get_size (block) <= most)
        return g_steal_pointer (&block);
    }
  return NULL;
}
