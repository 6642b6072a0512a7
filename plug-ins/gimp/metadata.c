#include "plug-ins/gimp/metadata.h"

#include "core/base/i18n.h"

#include <gexiv2/gexiv2.h>
#include <libgimp/gimp.h>

/* The tags that say how a TIFF's pixels are laid out, and its other pictures.
 */
#define LAYOUT                                                                \
  "^Exif\\.(SubImage.*|Image\\d.*|SubThumb.*|Image\\.(NewSubfileType|Image("  \
  "Width|Length)|BitsPerSample|Compression|PhotometricInterpretation|"        \
  "FillOrder|Strip.*|"                                                        \
  "SamplesPerPixel|RowsPerStrip|PlanarConfiguration|Predictor|ColorMap|Tile." \
  "*|SubIFDs|ExtraSamples|SampleFormat|Ink.*|JPEG.*|T[46]Options|"            \
  "InterColorProfile|XMLPacket|IPTCNAA|ImageResources))$"

/* NULL if it has none that can be read. */
static GExiv2Metadata *
read_tags (const char *path)
{
  gexiv2_initialize ();
  gexiv2_log_set_level (GEXIV2_LOG_LEVEL_MUTE);
  GExiv2Metadata *tags = gexiv2_metadata_new ();
  if (!gexiv2_metadata_open_path (tags, path, NULL)
      || !(gexiv2_metadata_has_exif (tags) || gexiv2_metadata_has_xmp (tags)
           || gexiv2_metadata_has_iptc (tags)))
    g_clear_object (&tags);
  return tags;
}

gboolean
anneal_metadata_exists (const char *path)
{
  g_autoptr (GExiv2Metadata) tags = read_tags (path);
  return tags != NULL;
}

static void
replace (GExiv2Metadata *tags, const char *name, long value)
{
  if (gexiv2_metadata_try_has_tag (tags, name, NULL))
    gexiv2_metadata_try_set_tag_long (tags, name, value, NULL);
}

/* GIMP turns a picture upright as it loads it, unless the user has told it
 * never to. */
static void
follow_rotation (GExiv2Metadata *tags, gint32 image)
{
  g_autoptr (GExiv2Metadata) loaded
      = (GExiv2Metadata *)gimp_image_get_metadata (image);
  if (!loaded
      || gexiv2_metadata_try_get_orientation (loaded, NULL)
             > GEXIV2_ORIENTATION_NORMAL
      || gexiv2_metadata_try_get_orientation (tags, NULL)
             <= GEXIV2_ORIENTATION_NORMAL)
    return;
  gexiv2_metadata_try_set_orientation (tags, GEXIV2_ORIENTATION_NORMAL, NULL);
  replace (tags, "Exif.Photo.PixelXDimension", gimp_image_width (image));
  replace (tags, "Exif.Photo.PixelYDimension", gimp_image_height (image));
  gexiv2_metadata_try_erase_exif_thumbnail (tags, NULL);
}

gboolean
anneal_metadata_copy (const char *from, gint32 image, const char *to,
                      GError **error)
{
  g_autoptr (GExiv2Metadata) tags = read_tags (from);
  if (!tags)
    return TRUE;
  g_auto (GStrv) names = gexiv2_metadata_get_exif_tags (tags);
  for (char **name = names; *name; name++)
    if (g_regex_match_simple (LAYOUT, *name, 0, 0))
      gexiv2_metadata_try_clear_tag (tags, *name, NULL);
  follow_rotation (tags, image);
  if (gexiv2_metadata_save_file (tags, to, error))
    return TRUE;
  g_prefix_error (error, "%s", _ ("its metadata cannot be saved: "));
  return FALSE;
}
