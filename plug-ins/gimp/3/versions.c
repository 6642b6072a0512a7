#include "plug-ins/gimp/common/versions.h"

#include "ui/model/form.h"

/* Frees ITEMS, which end with NULL. */
static GArray *
take_items (gpointer items)
{
  GArray *array = g_array_new (FALSE, FALSE, sizeof (AnnealItemId));
  for (const AnnealItemId *item = items; item && *item; item++)
    g_array_append_val (array, *item);
  g_free (items);
  return array;
}

GArray *
anneal_top_layers (AnnealImageId image)
{
  return take_items (gimp_image_get_layers (image));
}

GArray *
anneal_group_members (AnnealItemId group)
{
  return take_items (gimp_item_get_children (group));
}

gboolean
anneal_palette_is_grey (AnnealImageId image)
{
  int count = 0;
  g_autofree guint8 *palette = gimp_palette_get_colormap (
      gimp_image_get_palette (image), babl_format ("R'G'B' u8"), &count, NULL);
  for (int i = 0; i < 3 * count; i += 3)
    if (palette[i] != palette[i + 1] || palette[i] != palette[i + 2])
      return FALSE;
  return TRUE;
}

gboolean
anneal_has_live_filters (AnnealItemId layer)
{
  g_autofree GimpDrawableFilter **filters = gimp_drawable_get_filters (layer);
  return filters && *filters;
}

/* GIMP 3 makes up these for a file that has none. */
#define MADE_UP_TAGS                                                       \
  "Exif\\.(Photo\\.ColorSpace|Image\\.(BitsPerSample|Image(Length|Width)|" \
  "ResolutionUnit|[XY]Resolution))"

GimpMetadata *
anneal_loaded_tags (AnnealImageId image)
{
  g_autoptr (GObject) tags = (GObject *)gimp_image_get_metadata (image);
  g_autofree char *list
      = tags ? gimp_metadata_serialize ((GimpMetadata *)tags) : NULL;
  return list
                 && g_regex_match_simple ("<tag name=\"(?!" MADE_UP_TAGS "\")",
                                          list, G_REGEX_RAW, 0)
             ? (GimpMetadata *)g_steal_pointer (&tags)
             : NULL;
}

GBytes *
anneal_thumbnail_data (AnnealItemId drawable, int *width, int *height,
                       int *pixel_bytes)
{
  return gimp_drawable_get_thumbnail_data (drawable, *width, *height, width,
                                           height, pixel_bytes);
}

AnnealImageId
anneal_gimp_load (const char *path, const char *name G_GNUC_UNUSED)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  return gimp_file_load (GIMP_RUN_NONINTERACTIVE, file);
}

gboolean
anneal_gimp_save (AnnealImageId image, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  return gimp_file_save (GIMP_RUN_NONINTERACTIVE, image, file, NULL);
}

gboolean
anneal_gimp_save_webp (AnnealImageId image, const char *path,
                       gboolean lossless, double quality)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  GimpProcedure *exporter
      = gimp_pdb_lookup_procedure (gimp_get_pdb (), "file-webp-export");
  if (!exporter)
    return FALSE;
  GimpValueArray *results = gimp_procedure_run (
      exporter, "run-mode", GIMP_RUN_NONINTERACTIVE, "image", image, "file",
      file, "lossless", lossless, "quality", quality, "alpha-quality", 100.0,
      "include-exif", FALSE, "include-iptc", FALSE, "include-xmp", FALSE,
      "include-thumbnail", FALSE, "include-color-profile", FALSE, NULL);
  const gboolean is_success
      = GIMP_VALUES_GET_ENUM (results, 0) == GIMP_PDB_SUCCESS;
  gimp_value_array_unref (results);
  return is_success;
}

/* GIMP reads a relative GIMP2_DIRECTORY from the home folder. */
static char *
find_older_profile (void)
{
  const char *chosen = g_getenv ("GIMP2_DIRECTORY");
  return chosen ? g_canonicalize_filename (chosen, g_get_home_dir ())
                : g_build_filename (g_get_user_config_dir (), "GIMP", "2.10",
                                    NULL);
}

/* GIMP copies the older profile only on its very first start. */
void
anneal_inherit_presets (void)
{
  g_autofree char *older = find_older_profile ();
  g_autoptr (GError) error = NULL;
  if (!anneal_settings_inherit (gimp_directory (), older, &error))
    gimp_message (error->message);
}
