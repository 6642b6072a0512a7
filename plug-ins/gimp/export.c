#include "plug-ins/gimp/export.h"

#include "core/error.h"
#include "core/i18n.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <libgimp/gimp.h>
#include <string.h>
#include <unistd.h>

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
save_jpeg (gint32 image, const char *path, int *count)
{
  struct
  {
    guint8 colour_space, quality, components, tables, across, down;
  } original = { 0 };
  read_parasite (image, "jpeg-settings", &original, sizeof original);
  const int chroma = original.across != 2 ? JPEG_FULL_CHROMA
                     : original.down == 2 ? JPEG_QUARTER_CHROMA
                                          : JPEG_HALF_CHROMA;
  GimpParasite *parasite = gimp_image_get_parasite (image, "gimp-comment");
  g_autofree char *comment
      = parasite ? g_strndup (gimp_parasite_data (parasite),
                              gimp_parasite_data_size (parasite))
                 : g_strdup ("");
  if (parasite)
    gimp_parasite_free (parasite);
  const double quality
      = CLAMP (original.quality, LEAST_JPEG_QUALITY, 100) / 100.0;
  return gimp_run_procedure (
      "file-jpeg-save", count, SAVE_ARGUMENTS (path), GIMP_PDB_FLOAT, quality,
      GIMP_PDB_FLOAT, 0.0 /* smoothing */, GIMP_PDB_INT32, TRUE /* optimise */,
      GIMP_PDB_INT32, FALSE /* progressive */, GIMP_PDB_STRING, comment,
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

/* A WebP does not say at what quality it was saved, so nothing more is lost.
 */
static GimpParam *
save_webp (gint32 image, const char *path, int *count)
{
  return gimp_run_procedure (
      "file-webp-save", count, SAVE_ARGUMENTS (path), GIMP_PDB_INT32,
      0 /* preset */, GIMP_PDB_INT32, TRUE /* lossless */, GIMP_PDB_FLOAT,
      90.0 /* effort */, GIMP_PDB_FLOAT, 100.0 /* of alpha */, GIMP_PDB_INT32,
      FALSE /* animation */, GIMP_PDB_INT32, FALSE /* loop */, GIMP_PDB_INT32,
      FALSE /* minimise */, GIMP_PDB_INT32, 0 /* key frames */, GIMP_PDB_INT32,
      TRUE /* EXIF */, GIMP_PDB_INT32, TRUE /* IPTC */, GIMP_PDB_INT32,
      TRUE /* XMP */, GIMP_PDB_INT32, 0 /* delay */, GIMP_PDB_INT32,
      FALSE /* force it */, GIMP_PDB_END);
}

static gboolean
save (gint32 image, const char *path, GError **error)
{
  g_autofree char *extension = anneal_path_extension (path);
  int count = 0;
  GimpParam *results
      = g_strv_contains ((const char *[]){ "jpg", "jpeg", "jpe", NULL },
                         extension)
            ? save_jpeg (image, path, &count)
        : g_strv_contains ((const char *[]){ "tif", "tiff", NULL }, extension)
            ? save_tiff (image, path, &count)
        : strcmp (extension, "webp") == 0
            ? save_webp (image, path, &count)
            : gimp_run_procedure ("gimp-file-save", &count,
                                  SAVE_ARGUMENTS (path), GIMP_PDB_END);
  const gboolean saved = results[0].data.d_status == GIMP_PDB_SUCCESS;
  gimp_destroy_params (results, count);
  return saved
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("GIMP cannot save it: %s"), gimp_get_pdb_error ());
}

static gboolean
fail_to_write (const char *path, GError **error)
{
  const char *reason = g_strerror (errno);
  g_autofree char *name = g_filename_display_name (path);
  return anneal_fail (error, ANNEAL_ERROR_PICTURE, _ ("cannot write %s: %s"),
                      name, reason);
}

static gboolean
flush_to_disk (const char *path)
{
  const int descriptor = g_open (path, O_RDWR, 0);
  return descriptor >= 0
         && (g_fsync (descriptor) == 0) & g_close (descriptor, NULL);
}

static gboolean
publish (const char *draft, const char *path, gboolean force)
{
#ifdef G_OS_UNIX
  /* Unlike renaming, linking fails if another run got there first.  Not every
     file system can do it. */
  if (!force && link (draft, path) == 0)
    return TRUE;
#endif
  if (!force && g_file_test (path, G_FILE_TEST_EXISTS))
    {
      errno = EEXIST;
      return FALSE;
    }
  return g_rename (draft, path) == 0;
}

gboolean
anneal_export (gint32 image, const char *path,
               const AnnealBatchOptions *options, GError **error)
{
  /* GIMP picks the format by the name, so the draft has the final name, in a
     hidden folder on the same file system. */
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *drafts = g_build_filename (folder, ".anneal-XXXXXX", NULL);
  if (g_mkdir_with_parents (folder, 0777) != 0 || !g_mkdtemp (drafts))
    return fail_to_write (folder, error);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *draft = g_build_filename (drafts, name, NULL);
  const gboolean done
      = save (image, draft, error)
        && ((flush_to_disk (draft) && publish (draft, path, options->force))
            || fail_to_write (path, error));
  g_unlink (draft);
  g_rmdir (drafts);
  return done;
}
