#include "plug-ins/files/formats.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/io/input.h"

#include <string.h>

enum
{
  ALPHA = ANNEAL_HOLDS_ALPHA,
  GREY = ANNEAL_HOLDS_GREY,
  RGB = ANNEAL_HOLDS_RGB,
  CMYK = ANNEAL_HOLDS_CMYK,
  PROFILE = ANNEAL_HOLDS_PROFILE,
  METADATA = ANNEAL_HOLDS_METADATA | PROFILE
};

static const AnnealFileFormat formats[] = {
  { " jpg jpeg jpe jfif jif mpo ", ANNEAL_JPEG_FILE, 8,
    GREY | RGB | CMYK | METADATA },
  { " tif tiff btf ", ANNEAL_TIFF_FILE, 64,
    GREY | RGB | CMYK | ANNEAL_HOLDS_LAB | ALPHA | METADATA },
  { " png apng ", ANNEAL_PNG_FILE, 16, GREY | RGB | ALPHA | METADATA },
  { " webp ", ANNEAL_WEBP_FILE, 8, RGB | ALPHA | METADATA },
  { " xcf ", ANNEAL_XCF_FILE, 32, GREY | RGB | ALPHA | METADATA },
  { " bmp ", ANNEAL_BMP_FILE, 8, GREY | RGB | ALPHA | PROFILE },
  { " tga ", ANNEAL_OTHER_FILE, 8, GREY | RGB | ALPHA },
  { " ppm ", ANNEAL_OTHER_FILE, 16, RGB },
  { " pnm ", ANNEAL_OTHER_FILE, 16, GREY | RGB },
  { " pgm ", ANNEAL_OTHER_FILE, 16, GREY },
  { " pfm ", ANNEAL_FLOAT_FILE, 32, GREY | RGB },
  { " exr ", ANNEAL_FLOAT_FILE, 32, GREY | RGB | ALPHA },
};

/* Pictures that need --format, if GIMP can open them at all. */
static const char other_pictures[]
    = " gif heic heif avif jxl jp2 j2k psd pcx pbm ";
static const char raw_pictures[]
    = " dng cr2 cr3 nef nrw arw sr2 srw orf raf rw2 pef 3fr iiq ";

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
  return anneal_output_format (path, NULL) || is_among (path, other_pictures)
         || is_among (path, raw_pictures);
}

AnnealFileKind
anneal_kind_of_content (GBytes *start)
{
  static const struct
  {
    const char *signature;
    int offset, size;
    AnnealFileKind kind;
  } signatures[] = { { "\xff\xd8\xff", 0, 3, ANNEAL_JPEG_FILE },
                     { "\x89PNG", 0, 4, ANNEAL_PNG_FILE },
                     { "II*", 0, 4, ANNEAL_TIFF_FILE },
                     { "II+", 0, 4, ANNEAL_TIFF_FILE },
                     { "MM\0*", 0, 4, ANNEAL_TIFF_FILE },
                     { "MM\0+", 0, 4, ANNEAL_TIFF_FILE },
                     { "WEBP", 8, 4, ANNEAL_WEBP_FILE },
                     { "gimp xcf ", 0, 9, ANNEAL_XCF_FILE },
                     { "BM", 0, 2, ANNEAL_BMP_FILE } };
  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (anneal_bytes_match (start, signatures[i].offset,
                            signatures[i].signature, signatures[i].size))
      return signatures[i].kind;
  return ANNEAL_OTHER_FILE;
}

gboolean
anneal_file_is_native (const char *path)
{
  g_auto (AnnealInput) input = { 0 };
  /* A file that cannot be opened needs no GIMP to say so.  Many raw files are
   * TIFFs, whose pages are only previews. */
  return !anneal_input_open (&input, path, NULL)
         || (anneal_kind_is_native (anneal_kind_of_content (input.bytes))
             && !is_among (path, raw_pictures));
}

char *
anneal_path_extension (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);
  const char *dot = strrchr (name, '.');
  return g_ascii_strdown (dot && dot != name ? dot + 1 : "", -1);
}
