#include "plug-ins/batch/formats.h"

#include "core/error.h"
#include "core/i18n.h"
#include "plug-ins/batch/jobs.h"

#include <string.h>

#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"

enum
{
  JPEG_FIRST_RESTART = 0xd0,
  JPEG_START = 0xd8,
  JPEG_END = 0xd9,
  JPEG_MARK = 0xff
};

gboolean
anneal_format_check_output (const char *path, GError **error)
{
  static const char *const known[]
      = { "jpg", "jpeg", "jpe", "png", "tif", "tiff", "webp", "bmp",
          "xcf", "pgm",  "ppm", "pnm", "pfm", "tga",  "exr",  NULL };
  g_autofree char *extension = anneal_path_extension (path);
  g_autofree char *name = g_filename_display_basename (path);
  return g_strv_contains (known, extension)
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("%s cannot be saved in its format at full "
                            "quality: use .png or .tif"),
                         name);
}

/* Steps over each segment, since an embedded thumbnail has an end of its own.
 */
static gboolean
jpeg_ends (const guint8 *bytes, gsize size)
{
  for (gsize i = 2; i + 1 < size; i++)
    {
      const guint8 kind = bytes[i + 1];
      if (bytes[i] != JPEG_MARK || kind <= 1 || kind == JPEG_MARK
          || (kind >= JPEG_FIRST_RESTART && kind <= JPEG_START))
        continue;
      if (kind == JPEG_END)
        return TRUE;
      if (i + 3 < size)
        i += 1 + (bytes[i + 2] << 8 | bytes[i + 3]);
    }
  return FALSE;
}

/* A chunk is its length, its type, its data and a checksum. */
static gboolean
png_ends (const guint8 *bytes, gsize size)
{
  for (guint64 i = strlen (PNG_SIGNATURE); i + 8 <= size;)
    {
      guint32 length;
      if (memcmp (bytes + i + 4, "IEND", 4) == 0)
        return TRUE;
      memcpy (&length, bytes + i, sizeof length);
      i += 12 + (guint64)GUINT32_FROM_BE (length);
    }
  return FALSE;
}

gboolean
anneal_format_check_complete (const char *path, GError **error)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, error);
  if (!file)
    return FALSE;
  const guint8 *bytes = (const guint8 *)g_mapped_file_get_contents (file);
  const gsize size = g_mapped_file_get_length (file);
  const gboolean jpeg
      = size >= 2 && bytes[0] == JPEG_MARK && bytes[1] == JPEG_START;
  const gboolean png
      = size >= strlen (PNG_SIGNATURE)
        && memcmp (bytes, PNG_SIGNATURE, strlen (PNG_SIGNATURE)) == 0;
  if ((jpeg && !jpeg_ends (bytes, size)) || (png && !png_ends (bytes, size)))
    return anneal_fail (
        error, ANNEAL_ERROR_PICTURE,
        _ ("the file breaks off before the end of the picture"));
  return TRUE;
}
