/* After Adobe's Photoshop File Formats Specification, "Image Resources". */
#include "plug-ins/files/metadata/photoshop.h"

#include <string.h>

#define RESOLUTION 1005
#define WORKING_PATH 1025
#define IPTC_DIGEST 1061
#define FIRST_PATH 2000
#define LAST_PATH 2997

#define PATH_RECORD_BYTES 26

/* A path's coordinates have 24 bits of fraction, and span the picture. */
#define PATH_UNIT (1 << 24)

/* Start it zeroed. */
typedef struct
{
  int id;
  guint64 start, data, size, end;
} Resource;

/* A resource is a signature, an ID, a counted name, a size and data.  The name
 * and the data are padded to an even length. */
static gboolean
next_resource (GBytes *resources, Resource *resource)
{
  const guint64 start = resource->end;
  if (!resources || !anneal_bytes_match (resources, start, "8BIM", 4))
    return FALSE;
  const guint64 data
      = start + 10
        + (anneal_bytes_number (resources, start + 6, 1, TRUE) + 2) / 2 * 2,
      size = anneal_bytes_number (resources, data - 4, 4, TRUE);
  if (!anneal_bytes_hold (resources, data, size))
    return FALSE;
  *resource = (Resource){
    (int)anneal_bytes_number (resources, start + 4, 2, TRUE), start, data,
    size, MIN (data + size + size % 2, g_bytes_get_size (resources))
  };
  return TRUE;
}

GBytes *
anneal_photoshop_find (GBytes *resources, int id)
{
  for (Resource each = { 0 }; next_resource (resources, &each);)
    if (each.id == id)
      return anneal_bytes_slice (resources, each.data, each.size);
  return NULL;
}

GBytes *
anneal_photoshop_set (GBytes *resources, int id, GBytes *data)
{
  g_autoptr (GByteArray) result = g_byte_array_new ();
  Resource each = { 0 };
  while (next_resource (resources, &each))
    if (each.id != id)
      {
        g_byte_array_append (result,
                             anneal_bytes_data (resources) + each.start,
                             each.end - each.start);
        anneal_append_number (result, (int)(result->len % 2), TRUE, 0);
      }
  if (data)
    {
      g_byte_array_append (result, (const guint8 *)"8BIM", 4);
      anneal_append_number (result, 2, TRUE, id);
      anneal_append_number (result, 2, TRUE, 0);
      anneal_append_number (result, 4, TRUE, g_bytes_get_size (data));
      anneal_append_bytes (result, data);
      anneal_append_number (result, (int)(result->len % 2), TRUE, 0);
    }
  /* Whatever follows is not understood, and stays. */
  g_autoptr (GBytes) rest
      = resources ? anneal_bytes_from (resources, each.end) : NULL;
  if (rest)
    anneal_append_bytes (result, rest);
  return result->len > 0 ? g_bytes_new (result->data, result->len) : NULL;
}

gboolean
anneal_photoshop_has_more (GBytes *resources)
{
  for (Resource each = { 0 }; next_resource (resources, &each);)
    if (each.id != ANNEAL_RESOURCE_IPTC && each.id != IPTC_DIGEST)
      return TRUE;
  return FALSE;
}

/* Records of the types 1, 2, 4 and 5 are knots: three points, Y before X. */
static void
turn_path (GBytes *resources, const Resource *path, AnnealTurn turn,
           guint8 *result)
{
  for (guint64 at = path->data;
       at + PATH_RECORD_BYTES <= path->data + path->size;
       at += PATH_RECORD_BYTES)
    {
      const guint64 type = anneal_bytes_number (resources, at, 2, TRUE);
      for (guint64 point = at + 2;
           point < at + PATH_RECORD_BYTES && type < 6 && type % 3 != 0;
           point += 8)
        {
          const AnnealArea old
              = { .x = (gint32)anneal_bytes_number (resources, point + 4, 4,
                                                    TRUE),
                  .y
                  = (gint32)anneal_bytes_number (resources, point, 4, TRUE) },
              new = anneal_turn_area (turn, old, PATH_UNIT, PATH_UNIT);
          anneal_put_number (result + point, 4, TRUE, (gint64) new.y);
          anneal_put_number (result + point + 4, 4, TRUE, (gint64) new.x);
        }
    }
}

GBytes *
anneal_photoshop_turn (GBytes *resources, AnnealTurn turn)
{
  if (!resources)
    return NULL;
  GByteArray *result = g_byte_array_new ();
  anneal_append_bytes (result, resources);
  for (Resource each = { 0 }; next_resource (resources, &each);)
    if (each.id == WORKING_PATH
        || (each.id >= FIRST_PATH && each.id <= LAST_PATH))
      turn_path (resources, &each, turn, result->data);
    else if (each.id == RESOLUTION && each.size == 16 && turn.transposes)
      {
        memcpy (result->data + each.data,
                anneal_bytes_data (resources) + each.data + 8, 8);
        memcpy (result->data + each.data + 8,
                anneal_bytes_data (resources) + each.data, 8);
      }
  return g_byte_array_free_to_bytes (result);
}

GBytes *
anneal_photoshop_thumbnail (GBytes *jpeg, int width, int height)
{
  const guint64 row = (3 * width + 3) / 4 * 4,
                header[]
                = { 1 /* JPEG */, width,        height,
                    row,          row * height, g_bytes_get_size (jpeg),
                    24 << 16 | 1 /* bits and planes */ };
  GByteArray *data = g_byte_array_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (header); i++)
    anneal_append_number (data, 4, TRUE, header[i]);
  anneal_append_bytes (data, jpeg);
  return g_byte_array_free_to_bytes (data);
}
