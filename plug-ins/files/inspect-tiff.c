#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/engine/source.h"
#include "plug-ins/files/inspect.h"

#include <tiffio.h>

/* Libtiff's last complaint.  Only the main thread inspects files. */
static char complaint[200];

G_GNUC_PRINTF (2, 0)
static void
note_complaint (const char *module G_GNUC_UNUSED, const char *format,
                va_list arguments)
{
  g_vsnprintf (complaint, sizeof complaint, format, arguments);
}

static gboolean
read_pieces (TIFF *tiff, const AnnealFileView *file, GError **error)
{
  const gboolean tiled = TIFFIsTiled (tiff);
  const guint32 count
      = tiled ? TIFFNumberOfTiles (tiff) : TIFFNumberOfStrips (tiff);
  for (guint32 i = 0; i < count; i++)
    if (TIFFGetStrileOffset (tiff, i) + TIFFGetStrileByteCount (tiff, i)
        > file->size)
      return anneal_fail_cut_short (error);
  g_autofree gpointer room
      = g_try_malloc (tiled ? TIFFTileSize (tiff) : TIFFStripSize (tiff));
  for (guint32 i = 0; room && i < count; i++)
    if ((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip) (tiff, i, room,
                                                              -1)
        < 0)
      return anneal_fail_corrupt (complaint, error);
  return TRUE;
}

static gboolean
read_page (TIFF *tiff, const AnnealFileView *file, GError **error)
{
  guint32 width = 0, height = 0, kind = 0;
  guint16 colours = 0;
  TIFFGetField (tiff, TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField (tiff, TIFFTAG_IMAGELENGTH, &height);
  TIFFGetField (tiff, TIFFTAG_PHOTOMETRIC, &colours);
  TIFFGetField (tiff, TIFFTAG_SUBFILETYPE, &kind);
  file->facts->thumbnails += (kind & FILETYPE_REDUCEDIMAGE) != 0;
  file->facts->is_cmyk |= colours == PHOTOMETRIC_SEPARATED;
  return anneal_check_size (width, height, error)
         && read_pieces (tiff, file, error);
}

gboolean
anneal_inspect_tiff (const AnnealFileView *file, GError **error)
{
  TIFFSetErrorHandler (note_complaint);
  TIFFSetWarningHandler (NULL);
  TIFF *tiff = TIFFOpen (file->path, "r");
  if (!tiff)
    return anneal_fail_corrupt (complaint, error);
  gboolean sound = read_page (tiff, file, error);
  while (sound && !TIFFLastDirectory (tiff))
    sound = TIFFReadDirectory (tiff) ? read_page (tiff, file, error)
                                     : anneal_fail_cut_short (error);
  /* As in a raw file, whose picture is where GIMP's TIFF loader does not look.
   */
  if (sound && file->facts->thumbnails == (int)TIFFNumberOfDirectories (tiff))
    sound = anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("GIMP would open only its thumbnail"));
  TIFFClose (tiff);
  return sound;
}
