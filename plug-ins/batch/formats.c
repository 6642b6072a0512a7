#include "plug-ins/batch/formats.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <string.h>

static const AnnealFileFormat formats[] = {
  { " jpg jpeg jpe ", ANNEAL_JPEG_FILE, 8, FALSE, TRUE, TRUE },
  { " tif tiff ", ANNEAL_TIFF_FILE, 64, TRUE, TRUE, TRUE },
  { " webp ", ANNEAL_WEBP_FILE, 8, TRUE, TRUE, TRUE },
  { " xcf ", ANNEAL_XCF_FILE, 64, TRUE, TRUE, TRUE },
  { " png ", ANNEAL_PNG_FILE, 16, TRUE, TRUE, TRUE },
  { " bmp tga ", ANNEAL_OTHER_FILE, 8, TRUE, TRUE, FALSE },
  { " ppm pnm ", ANNEAL_OTHER_FILE, 16, FALSE, TRUE, FALSE },
  { " pgm ", ANNEAL_OTHER_FILE, 16, FALSE, FALSE, FALSE },
  { " pfm ", ANNEAL_OTHER_FILE, 32, FALSE, TRUE, FALSE },
  { " exr ", ANNEAL_OTHER_FILE, 32, TRUE, TRUE, FALSE },
};

/* Pictures that need --format, if GIMP can open them at all. */
static const char other_pictures[]
    = " gif heic heif avif jxl jp2 j2k psd pcx pbm dng cr2 cr3 nef arw orf "
      "raf rw2 pef ";

static gboolean
is_among (const char *path, const char *extensions)
{
  g_autofree char *extension = anneal_path_extension (path),
                  *word = g_strdup_printf (" %s ", extension);
  return !strchr (extension, ' ') && strstr (extensions, word);
}

const AnnealFileFormat *
anneal_output_format (const char *path, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (is_among (path, formats[i].extensions))
      return &formats[i];
  g_autofree char *name = g_filename_display_basename (path);
  anneal_fail (
      error, ANNEAL_ERROR_PICTURE,
      _ ("%s cannot be saved in its format at full quality: use .png or .tif"),
      name);
  return NULL;
}

gboolean
anneal_path_is_picture (const char *path)
{
  return anneal_output_format (path, NULL) || is_among (path, other_pictures);
}

char *
anneal_path_extension (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);
  const char *dot = strrchr (name, '.');
  return g_ascii_strdown (dot && dot != name ? dot + 1 : "", -1);
}
