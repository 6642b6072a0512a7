#include "plug-ins/gimp/common/versions.h"

/* Frees ITEMS. */
static GArray *
take_items (gint32 *items, int count)
{
  GArray *array = g_array_append_vals (
      g_array_new (FALSE, FALSE, sizeof (AnnealItemId)), items, count);
  g_free (items);
  return array;
}

GArray *
anneal_top_layers (AnnealImageId image)
{
  int count = 0;
  gint32 *layers = gimp_image_get_layers (image, &count);
  return take_items (layers, count);
}

GArray *
anneal_group_members (AnnealItemId group)
{
  int count = 0;
  gint32 *members = gimp_item_get_children (group, &count);
  return take_items (members, count);
}

gboolean
anneal_palette_is_grey (AnnealImageId image)
{
  int count = 0;
  g_autofree guint8 *palette = gimp_image_get_colormap (image, &count);
  for (int i = 0; i < 3 * count; i += 3)
    if (palette[i] != palette[i + 1] || palette[i] != palette[i + 2])
      return FALSE;
  return TRUE;
}

gboolean
anneal_has_live_filters (AnnealItemId layer G_GNUC_UNUSED)
{
  return FALSE;
}

GimpMetadata *
anneal_loaded_tags (AnnealImageId image)
{
  return gimp_image_get_metadata (image);
}

GBytes *
anneal_thumbnail_data (AnnealItemId drawable, int *width, int *height,
                       int *pixel_bytes)
{
  guint8 *data = gimp_drawable_get_thumbnail_data (drawable, width, height,
                                                   pixel_bytes);
  return data ? g_bytes_new_take (data, (gsize)*width * *height * *pixel_bytes)
              : NULL;
}

AnnealImageId
anneal_gimp_load (const char *path, const char *name)
{
  return gimp_file_load (GIMP_RUN_NONINTERACTIVE, path, name);
}

#define SAVE_ARGUMENTS                                            \
  GIMP_PDB_INT32, GIMP_RUN_NONINTERACTIVE, GIMP_PDB_IMAGE, image, \
      GIMP_PDB_DRAWABLE, gimp_image_get_active_drawable (image),  \
      GIMP_PDB_STRING, path, GIMP_PDB_STRING, path

/* Frees RESULTS. */
static gboolean
succeeded (GimpParam *results, int count)
{
  const gboolean is_success = results[0].data.d_status == GIMP_PDB_SUCCESS;
  gimp_destroy_params (results, count);
  return is_success;
}

gboolean
anneal_gimp_save (AnnealImageId image, const char *path)
{
  int count = 0;
  GimpParam *results = gimp_run_procedure ("gimp-file-save", &count,
                                           SAVE_ARGUMENTS, GIMP_PDB_END);
  return succeeded (results, count);
}

gboolean
anneal_gimp_save_webp (AnnealImageId image, const char *path,
                       gboolean lossless, double quality)
{
  int count = 0;
  GimpParam *results = gimp_run_procedure (
      "file-webp-save", &count, SAVE_ARGUMENTS, GIMP_PDB_INT32, 0 /* preset */,
      GIMP_PDB_INT32, lossless, GIMP_PDB_FLOAT, quality, GIMP_PDB_FLOAT,
      100.0 /* of alpha */, GIMP_PDB_INT32, FALSE /* animation */,
      GIMP_PDB_INT32, FALSE /* loop */, GIMP_PDB_INT32, FALSE /* minimise */,
      GIMP_PDB_INT32, 0 /* key frames */, GIMP_PDB_INT32, FALSE /* EXIF */,
      GIMP_PDB_INT32, FALSE /* IPTC */, GIMP_PDB_INT32, FALSE /* XMP */,
      GIMP_PDB_INT32, 0 /* delay */, GIMP_PDB_INT32, FALSE /* force it */,
      GIMP_PDB_END);
  return succeeded (results, count);
}

/* No older GIMP has run Anneal. */
void
anneal_inherit_presets (void)
{
}
