#include "plug-ins/gimp/export.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/formats.h"

#include <libgimp/gimp.h>
#include <string.h>

#define LEAST_JPEG_QUALITY 92

enum
{
  JPEG_QUARTER_CHROMA,
  JPEG_HALF_CHROMA,
  JPEG_FULL_CHROMA
};
enum
{
  TIFF_NONE,
  TIFF_LZW,
  TIFF_PACKBITS,
  TIFF_DEFLATE
};

#define SAVE_ARGUMENTS(path)                                      \
  GIMP_PDB_INT32, GIMP_RUN_NONINTERACTIVE, GIMP_PDB_IMAGE, image, \
      GIMP_PDB_DRAWABLE, gimp_image_get_active_drawable (image),  \
      GIMP_PDB_STRING, path, GIMP_PDB_STRING, path

/* Copies the start of a note that a loader left on IMAGE, if there is one. */
static gboolean
read_parasite (gint32 image, const char *name, gpointer start, gsize size)
{
  GimpParasite *parasite = gimp_image_get_parasite (image, name);
  const gboolean found
      = parasite && (gsize)gimp_parasite_data_size (parasite) >= size;
  if (found)
    memcpy (start, gimp_parasite_data (parasite), size);
  if (parasite)
    gimp_parasite_free (parasite);
  return found;
}

static GimpParam *
save_jpeg (gint32 image, const char *path, const AnnealFileFacts *original,
           int chosen, int *count)
{
  const int chroma = original->colour_width < 2    ? JPEG_FULL_CHROMA
                     : original->colour_height > 1 ? JPEG_QUARTER_CHROMA
                                                   : JPEG_HALF_CHROMA;
  GimpParasite *parasite = gimp_image_get_parasite (image, "gimp-comment");
  g_autofree char *comment
      = parasite ? g_strndup (gimp_parasite_data (parasite),
                              gimp_parasite_data_size (parasite))
                 : g_strdup ("");
  if (parasite)
    gimp_parasite_free (parasite);
  const double quality
      = (chosen ? chosen : MAX (original->quality, LEAST_JPEG_QUALITY))
        / 100.0;
  return gimp_run_procedure (
      "file-jpeg-save", count, SAVE_ARGUMENTS (path), GIMP_PDB_FLOAT, quality,
      GIMP_PDB_FLOAT, 0.0 /* smoothing */, GIMP_PDB_INT32, TRUE /* optimise */,
      GIMP_PDB_INT32, original->progressive, GIMP_PDB_STRING, comment,
      GIMP_PDB_INT32, chroma, GIMP_PDB_INT32, TRUE /* baseline */,
      GIMP_PDB_INT32, 0 /* restart */, GIMP_PDB_INT32, 0 /* integer DCT */,
      GIMP_PDB_END);
}

static GimpParam *
save_tiff (gint32 image, const char *path, int *count)
{
  /* The loader notes the value of TIFF's Compression tag. */
  int tag = 5;
  read_parasite (image, "tiff-save-options", &tag, sizeof tag);
  const int compression = tag == 1                   ? TIFF_NONE
                          : tag == 32773             ? TIFF_PACKBITS
                          : tag == 8 || tag == 32946 ? TIFF_DEFLATE
                                                     : TIFF_LZW;
  /* Whatever its help says, this one takes a URI. */
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  return gimp_run_procedure ("file-tiff-save2", count, SAVE_ARGUMENTS (uri),
                             GIMP_PDB_INT32, compression, GIMP_PDB_INT32,
                             TRUE /* colour under transparency */,
                             GIMP_PDB_END);
}

static GimpParam *
save_png (gint32 image, const char *path, int *count)
{
  return gimp_run_procedure (
      "file-png-save2", count, SAVE_ARGUMENTS (path), GIMP_PDB_INT32,
      FALSE /* interlace */, GIMP_PDB_INT32, 6 /* compression */,
      GIMP_PDB_INT32, FALSE /* background */, GIMP_PDB_INT32,
      FALSE /* gamma */, GIMP_PDB_INT32, FALSE /* offset */, GIMP_PDB_INT32,
      TRUE /* resolution */, GIMP_PDB_INT32, FALSE /* time */, GIMP_PDB_INT32,
      TRUE /* comment */, GIMP_PDB_INT32, TRUE /* colour under transparency */,
      GIMP_PDB_END);
}

/* A WebP does not say at what quality it was saved, so unless one is chosen,
 * nothing more is lost.
 */
static GimpParam *
save_webp (gint32 image, const char *path, int quality, int *count)
{
  return gimp_run_procedure (
      "file-webp-save", count, SAVE_ARGUMENTS (path), GIMP_PDB_INT32,
      0 /* preset */, GIMP_PDB_INT32, quality == 0 /* lossless */,
      GIMP_PDB_FLOAT, quality ? quality : 90.0 /* or effort */, GIMP_PDB_FLOAT,
      100.0 /* of alpha */, GIMP_PDB_INT32, FALSE /* animation */,
      GIMP_PDB_INT32, FALSE /* loop */, GIMP_PDB_INT32, FALSE /* minimise */,
      GIMP_PDB_INT32, 0 /* key frames */, GIMP_PDB_INT32, TRUE /* EXIF */,
      GIMP_PDB_INT32, TRUE /* IPTC */, GIMP_PDB_INT32, TRUE /* XMP */,
      GIMP_PDB_INT32, 0 /* delay */, GIMP_PDB_INT32, FALSE /* force it */,
      GIMP_PDB_END);
}

gboolean
anneal_export (gint32 image, const char *path, const AnnealFileFacts *original,
               int quality, GError **error)
{
  const AnnealFileKind kind = anneal_output_format (path, NULL)->kind;
  int count = 0;
  GimpParam *results
      = kind == ANNEAL_JPEG_FILE
            ? save_jpeg (image, path, original, quality, &count)
        : kind == ANNEAL_PNG_FILE  ? save_png (image, path, &count)
        : kind == ANNEAL_TIFF_FILE ? save_tiff (image, path, &count)
        : kind == ANNEAL_WEBP_FILE
            ? save_webp (image, path, quality, &count)
            : gimp_run_procedure ("gimp-file-save", &count,
                                  SAVE_ARGUMENTS (path), GIMP_PDB_END);
  const gboolean saved = results[0].data.d_status == GIMP_PDB_SUCCESS;
  gimp_destroy_params (results, count);
  return saved
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("GIMP cannot save it: %s"), gimp_get_pdb_error ());
}
