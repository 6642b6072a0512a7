/* After the WebP Container Specification. */
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/other/wrapping.h"

#include <string.h>

#define FILE_HEADER_BYTES 12
#define FEATURES_BYTES 10
#define PIXEL_CHUNKS "ALPH,VP8 ,VP8L,ANIM,ANMF"
#define OTHER_KNOWN_CHUNKS "VP8X,ICCP,EXIF,XMP "

enum
{
  HAS_XMP = 0x04,
  HAS_EXIF = 0x08,
  HAS_ALPHA = 0x10,
  HAS_PROFILE = 0x20
};

/* Start it zeroed. */
typedef struct
{
  char type[5];
  guint64 data, size, end;
} Chunk;

static gboolean
next_chunk (GBytes *file, Chunk *chunk)
{
  const guint64 start = MAX (chunk->end, FILE_HEADER_BYTES),
                size = anneal_bytes_number (file, start + 4, 4, FALSE);
  if (!anneal_bytes_hold (file, start, 8 + size)
      || start >= 8 + anneal_bytes_number (file, 4, 4, FALSE))
    return FALSE;
  *chunk = (Chunk){ "", start + 8, size, start + 8 + size + size % 2 };
  memcpy (chunk->type, anneal_bytes_data (file) + start, 4);
  return TRUE;
}

static gboolean
is_among (const Chunk *chunk, const char *types)
{
  return strlen (chunk->type) == 4 && strstr (types, chunk->type);
}

static gboolean
is_unknown (const Chunk *chunk)
{
  return !is_among (chunk, PIXEL_CHUNKS "," OTHER_KNOWN_CHUNKS);
}

static GBytes *
find (GBytes *file, const char *type)
{
  for (Chunk each = { 0 }; next_chunk (file, &each);)
    if (is_among (&each, type) && each.size > 0)
      return anneal_bytes_slice (file, each.data, each.size);
  return NULL;
}

static void
put_data (AnnealOutput *output, const char *type, const guint8 *data,
          gsize size)
{
  guint8 start[8];
  memcpy (start, type, 4);
  anneal_put_number (start + 4, 4, FALSE, size);
  anneal_output_append (output, start, sizeof start);
  anneal_output_append (output, data, size);
  anneal_output_append (output, "", size % 2);
}

static void
put_chunk (AnnealOutput *output, const char *type, GBytes *data)
{
  if (data)
    put_data (output, type, anneal_bytes_data (data), g_bytes_get_size (data));
}

/* The header, any FEATURES and PROFILE, and the pixels of FILE. */
static void
begin (AnnealOutput *output, const guint8 *features, GBytes *profile,
       GBytes *file)
{
  anneal_output_append (output, "RIFF\0\0\0\0WEBP", FILE_HEADER_BYTES);
  if (features)
    put_data (output, "VP8X", features, FEATURES_BYTES);
  put_chunk (output, "ICCP", profile);
  for (Chunk each = { 0 }; next_chunk (file, &each);)
    if (is_among (&each, PIXEL_CHUNKS))
      put_data (output, each.type, anneal_bytes_data (file) + each.data,
                each.size);
}

static void
end (AnnealOutput *output)
{
  guint8 size[4];
  anneal_put_number (size, 4, FALSE, output->size - 8);
  anneal_output_put (output, 4, size, sizeof size);
}

GBytes *
anneal_webp_unwrap (AnnealPage *page)
{
  GBytes *file = page->document->input.bytes, *exif = find (file, "EXIF");
  page->metadata.profile = find (file, "ICCP");
  page->metadata.xmp = find (file, "XMP ");
  if (exif)
    anneal_metadata_take_exif (&page->metadata, exif);
  for (Chunk each = { 0 }; next_chunk (file, &each);)
    if (is_unknown (&each))
      anneal_texts_add (page->extras, "WebP %s", each.type);

  g_autoptr (GBytes) old = find (file, "VP8X");
  guint8 features[FEATURES_BYTES];
  for (int i = 0; old && i < FEATURES_BYTES; i++)
    features[i] = anneal_bytes_number (old, i, 1, FALSE)
                  & (i > 0 ? 0xff : ~(HAS_XMP | HAS_EXIF | HAS_PROFILE));
  g_autoptr (AnnealOutput) bare = anneal_output_new_memory ();
  begin (bare, old ? features : NULL, NULL, file);
  end (bare);
  return anneal_output_to_bytes (bare);
}

gboolean
anneal_webp_has_alpha (GBytes *file)
{
  g_autoptr (GBytes) alpha = find (file, "ALPH"), frames = find (file, "ANMF"),
                     lossless = find (file, "VP8L");
  /* The bit after a signature and two sizes of 14 bits. */
  return alpha || frames
         || (lossless
             && anneal_bytes_number (lossless, 1, 4, FALSE) >> 28 & 1);
}

void
anneal_webp_wrap (const AnnealPage *page, GBytes *bare, AnnealOutput *output)
{
  const AnnealMetadata *metadata = &page->metadata;
  const AnnealLayout upright = anneal_page_upright (page);
  g_autoptr (GBytes) exif = anneal_metadata_make_exif (metadata, G_MAXINT32);
  guint8 features[FEATURES_BYTES]
      = { (metadata->xmp ? HAS_XMP : 0) | (exif ? HAS_EXIF : 0)
          | (anneal_webp_has_alpha (bare) ? HAS_ALPHA : 0)
          | (metadata->profile ? HAS_PROFILE : 0) };
  anneal_put_number (features + 4, 3, FALSE, upright.width - 1);
  anneal_put_number (features + 7, 3, FALSE, upright.height - 1);
  begin (output, features, metadata->profile, bare);
  put_chunk (output, "EXIF", exif);
  put_chunk (output, "XMP ", metadata->xmp);
  GBytes *original = page->document->input.bytes;
  for (Chunk each = { 0 }; page->document->kind == ANNEAL_WEBP_FILE
                           && next_chunk (original, &each);)
    if (is_unknown (&each))
      put_data (output, each.type, anneal_bytes_data (original) + each.data,
                each.size);
  end (output);
}
