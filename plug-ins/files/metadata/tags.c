#include "plug-ins/files/metadata/tags.h"

#include <math.h>

int
anneal_tag_type_bytes (int type)
{
  static const guint8 sizes[]
      = { 0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8 };
  /* EXIF 3.0 adds a type for UTF-8. */
  return type < (int)G_N_ELEMENTS (sizes) ? sizes[type] : type == 129;
}

static void
free_tag (gpointer data)
{
  AnnealTag *tag = data;
  g_bytes_unref (tag->value);
  g_clear_pointer (&tag->children, g_ptr_array_unref);
  g_free (tag);
}

AnnealTags *
anneal_tags_new (gboolean big_endian)
{
  AnnealTags *tags = g_rc_box_new (AnnealTags);
  *tags = (AnnealTags){ big_endian,
                        .entries = g_ptr_array_new_with_free_func (free_tag),
                        .unreadable
                        = g_array_new (FALSE, FALSE, sizeof (guint16)) };
  return tags;
}

AnnealTags *
anneal_tags_ref (AnnealTags *tags)
{
  return g_rc_box_acquire (tags);
}

static void
clear_tags (gpointer data)
{
  AnnealTags *tags = data;
  g_ptr_array_unref (tags->entries);
  g_array_unref (tags->unreadable);
}

void
anneal_tags_unref (AnnealTags *tags)
{
  g_rc_box_release_full (tags, clear_tags);
}

GPtrArray *
anneal_tags_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify)anneal_tags_unref);
}

AnnealTags *
anneal_tags_copy (const AnnealTags *tags)
{
  AnnealTags *copy = anneal_tags_new (tags->big_endian);
  for (guint i = 0; i < tags->entries->len; i++)
    {
      AnnealTag *tag = g_new (AnnealTag, 1);
      *tag = *(AnnealTag *)tags->entries->pdata[i];
      g_bytes_ref (tag->value);
      if (tag->children)
        g_ptr_array_ref (tag->children);
      g_ptr_array_add (copy->entries, tag);
    }
  return copy;
}

/* Where the tag ID is, or would be put. */
static guint
find_place (const AnnealTags *tags, int id)
{
  guint low = 0, high = tags->entries->len;
  while (low < high)
    {
      const guint middle = (low + high) / 2;
      if (((AnnealTag *)tags->entries->pdata[middle])->id < id)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

AnnealTag *
anneal_tags_find (const AnnealTags *tags, int id)
{
  if (!tags)
    return NULL;
  const guint place = find_place (tags, id);
  AnnealTag *tag
      = place < tags->entries->len ? tags->entries->pdata[place] : NULL;
  return tag && tag->id == id ? tag : NULL;
}

AnnealTags *
anneal_tags_child (const AnnealTags *tags, int id)
{
  const AnnealTag *tag = anneal_tags_find (tags, id);
  return tag && tag->children ? tag->children->pdata[0] : NULL;
}

GBytes *
anneal_tags_value (const AnnealTags *tags, int id)
{
  const AnnealTag *tag = anneal_tags_find (tags, id);
  return tag && !tag->children && g_bytes_get_size (tag->value) > 0
             ? tag->value
             : NULL;
}

guint64
anneal_tags_count (const AnnealTags *tags, int id)
{
  const AnnealTag *tag = anneal_tags_find (tags, id);
  return tag && anneal_tag_type_bytes (tag->type) > 0 ? tag->count : 0;
}

guint64
anneal_tags_number (const AnnealTags *tags, int id, guint64 index,
                    guint64 fallback)
{
  const AnnealTag *tag = anneal_tags_find (tags, id);
  if (index >= anneal_tags_count (tags, id))
    return fallback;
  const int size = anneal_tag_type_bytes (tag->type);
  return anneal_bytes_number (tag->value, index * size, size,
                              tags->big_endian);
}

double
anneal_tags_real (const AnnealTags *tags, int id, guint64 index)
{
  const AnnealTag *tag = anneal_tags_find (tags, id);
  if (!tag || tag->type != ANNEAL_TAG_RATIONAL)
    return tag && tag->type <= ANNEAL_TAG_LONG
               ? (double)anneal_tags_number (tags, id, index, 0)
               : 0;
  const guint64 below
      = anneal_bytes_number (tag->value, 8 * index + 4, 4, tags->big_endian);
  return below ? (double)anneal_bytes_number (tag->value, 8 * index, 4,
                                              tags->big_endian)
                     / (double)below
               : 0;
}

void
anneal_tags_change (AnnealTags *tags, int id, guint64 index, guint64 number)
{
  AnnealTag *tag = anneal_tags_find (tags, id);
  if (index >= anneal_tags_count (tags, id))
    return;
  const int size = anneal_tag_type_bytes (tag->type);
  GByteArray *value = g_bytes_unref_to_array (tag->value);
  anneal_put_number (value->data + index * size, size, tags->big_endian,
                     number);
  tag->value = g_byte_array_free_to_bytes (value);
}

void
anneal_tags_remove (AnnealTags *tags, int id)
{
  if (anneal_tags_find (tags, id))
    g_ptr_array_remove_index (tags->entries, find_place (tags, id));
}

void
anneal_tags_set (AnnealTags *tags, int id, int type, GBytes *value)
{
  anneal_tags_remove (tags, id);
  if (!value)
    return;
  AnnealTag *tag = g_new (AnnealTag, 1);
  *tag = (AnnealTag){ id, type,
                      g_bytes_get_size (value)
                          / MAX (anneal_tag_type_bytes (type), 1),
                      .value = value };
  g_ptr_array_insert (tags->entries, (int)find_place (tags, id), tag);
}

void
anneal_tags_set_numbers (AnnealTags *tags, int id, int type,
                         const guint64 *numbers, gsize count)
{
  /* A rational takes two. */
  const int size
      = type == ANNEAL_TAG_RATIONAL ? 4 : anneal_tag_type_bytes (type);
  GByteArray *value = g_byte_array_new ();
  for (gsize i = 0; i < count; i++)
    anneal_append_number (value, size, tags->big_endian, numbers[i]);
  anneal_tags_set (tags, id, type, g_byte_array_free_to_bytes (value));
}

void
anneal_tags_set_number (AnnealTags *tags, int id, int type, guint64 number)
{
  anneal_tags_set_numbers (tags, id, type, &number, 1);
}

void
anneal_tags_set_real (AnnealTags *tags, int id, double value)
{
  const guint64 below = value == floor (value) || value > 1e6 ? 1 : 1000;
  anneal_tags_set_numbers (
      tags, id, ANNEAL_TAG_RATIONAL,
      (guint64[]){ llround (value * (double)below), below }, 2);
}
