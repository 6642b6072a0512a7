#include "plug-ins/gimp/common/image-document.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/common/babl-formats.h"
#include "plug-ins/files/jpeg/jpeg-file.h"
#include "plug-ins/files/other/inspect.h"
#include "plug-ins/files/other/wrapping.h"
#include "plug-ins/gimp/common/drawable.h"

#include <glib/gstdio.h>
#include <string.h>
#include <tiff.h>

#define ROWS_AT_ONCE 128

/* Writes BYTES under a new name like PATTERN, and returns that. */
static char *
write_scratch (const char *folder, const char *pattern, GBytes *bytes,
               GError **error)
{
  g_autofree char *path = g_build_filename (folder, pattern, NULL);
  const int descriptor = g_mkstemp (path);
  if (descriptor >= 0)
    g_close (descriptor, NULL);
  g_autoptr (AnnealOutput) output = anneal_output_new_file (path, error);
  if (output)
    anneal_output_append_bytes (output, bytes);
  if (output && anneal_output_check (output, error))
    return g_steal_pointer (&path);
  g_unlink (path);
  return NULL;
}

static void
delete_image (gpointer image)
{
  gimp_image_delete (ANNEAL_POINTER_TO_ID (image));
}

AnnealImageId
anneal_image_document_id (const AnnealDocument *document)
{
  return ANNEAL_POINTER_TO_ID (document->own);
}

void
anneal_image_document_unload (AnnealDocument *document)
{
  g_clear_pointer (&document->own, delete_image);
}

static gboolean
load (AnnealDocument *document, const char *path, const char *folder,
      GError **error)
{
  AnnealPage *first = anneal_document_add_page (document);
  g_autoptr (GBytes) bare
      = document->kind == ANNEAL_WEBP_FILE ? anneal_webp_unwrap (first) : NULL;
  g_autofree char *copy
      = bare ? write_scratch (folder, "anneal-XXXXXX.webp", bare, error)
             : NULL;
  if (bare && !copy)
    return FALSE;
  if (document->kind == ANNEAL_BMP_FILE)
    anneal_bmp_unwrap (first);
  const AnnealImageId image = anneal_gimp_load (copy ? copy : path, path);
  if (copy)
    g_unlink (copy);
  if (image == ANNEAL_NO_ID)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("GIMP cannot open it: %s"), anneal_pdb_error ());
  document->own = ANNEAL_ID_TO_POINTER (image);
  document->free_own = delete_image;
  gimp_image_undo_disable (image);
  /* GIMP gives every WebP an alpha channel. */
  g_autoptr (GArray) layers = anneal_top_layers (image);
  if (bare && !anneal_webp_has_alpha (bare) && layers->len > 0)
    gimp_layer_flatten (g_array_index (layers, AnnealItemId, 0));
  return TRUE;
}

static void
leave_palette (AnnealImageId image, gboolean has_own_profile)
{

  /* Going to grey would not suit an RGB profile. */
  g_autoptr (GObject) profile
      = (GObject *)gimp_image_get_color_profile (image);
  if (anneal_palette_is_grey (image) && !profile && !has_own_profile)
    gimp_image_convert_grayscale (image);
  else
    gimp_image_convert_rgb (image);
}

static gboolean
is_plain (AnnealImageId image, AnnealItemId layer)
{
  int x = 0, y = 0;
  gimp_drawable_get_offsets (layer, &x, &y);
  return x == 0 && y == 0
         && gimp_drawable_get_width (layer) == gimp_image_get_width (image)
         && gimp_drawable_get_height (layer) == gimp_image_get_height (image)
         && !gimp_item_is_group (layer)
         && gimp_layer_get_mask (layer) == ANNEAL_NO_ID
         && !anneal_has_live_filters (layer)
         && gimp_layer_get_opacity (layer) == 100;
}

static gboolean
lay_out (AnnealImageId image, GError **error)
{
  g_autoptr (GArray) top = anneal_top_layers (image);
  const AnnealItemId *layers = (const AnnealItemId *)top->data;
  const int count = (int)top->len;
  if (count > 1)
    return anneal_fail (
        error, ANNEAL_ERROR_PICTURE,
        _ ("it has %d pages or layers, which only an .xcf output would keep"),
        count);
  if (count == 0 || is_plain (image, layers[0]))
    return TRUE;
  /* GIMP merges a single layer into itself, so it gets an empty one below it.
   */
  gimp_item_set_visible (layers[0], TRUE);
  const AnnealItemId canvas = gimp_layer_new (
      image, "", gimp_image_get_width (image), gimp_image_get_height (image),
      gimp_image_get_base_type (image) == GIMP_GRAY ? GIMP_GRAYA_IMAGE
                                                    : GIMP_RGBA_IMAGE,
      100, GIMP_LAYER_MODE_NORMAL);
  gimp_image_insert_layer (image, canvas, 0, 1);
  return gimp_image_merge_visible_layers (image, GIMP_CLIP_TO_IMAGE)
             != ANNEAL_NO_ID
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("GIMP cannot open it: %s"), anneal_pdb_error ());
}

static gboolean
decode (const AnnealPage *page, AnnealRaster *raster, GError **error)
{
  const AnnealItemId layer = *(const AnnealItemId *)page->own;
  g_autoptr (GObject) buffer = (GObject *)gimp_drawable_get_buffer (layer);
  for (int y = 0; y < page->stored.height; y += ROWS_AT_ONCE)
    {
      const int count = MIN (ROWS_AT_ONCE, page->stored.height - y);
      guint8 *rows = anneal_raster_open_rows (raster, count, error);
      if (rows)
        gegl_buffer_get ((GeglBuffer *)buffer,
                         GEGL_RECTANGLE (0, y, page->stored.width, count), 1,
                         gimp_drawable_get_format (layer), rows,
                         GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
      if (!rows || !anneal_raster_commit_rows (raster, count, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
describe_layer (AnnealPage *page, AnnealItemId layer, GError **error)
{
  const Babl *format = gimp_drawable_get_format (layer);
  const AnnealFormat seen
      = anneal_babl_describe (anneal_babl_working_format (format));
  const int channels = anneal_format_channels (seen);
  page->stored = (AnnealLayout){
    gimp_drawable_get_width (layer),
    gimp_drawable_get_height (layer),
    seen.colours == 1 ? ANNEAL_GREY : ANNEAL_RGB,
    channels,
    seen.alpha ? seen.colours : 0,
    8 * babl_format_get_bytes_per_pixel (format) / channels,
    .numbers = *babl_get_name (babl_format_get_type (format, 0)) == 'u'
                   ? ANNEAL_UNSIGNED
                   : ANNEAL_FLOATING
  };
  page->linear = seen.linear;
  page->decode = decode;
  page->own = g_new (AnnealItemId, 1);
  *(AnnealItemId *)page->own = layer;
  page->free_own = g_free;
  return anneal_check_sides (page->stored.width, page->stored.height, error);
}

/* GIMP gives out its EXIF, XMP and IPTC only by writing them into a file. */
static void
take_tags (AnnealMetadata *metadata, AnnealImageId image, const char *folder)
{
  g_autoptr (GObject) tags = (GObject *)anneal_loaded_tags (image);
  g_autoptr (GBytes) empty
      = tags ? anneal_jpeg_new_carrier (&(AnnealMetadata){ 0 }) : NULL;
  g_autofree char *path
      = empty ? write_scratch (folder, "anneal-XXXXXX.jpg", empty, NULL)
              : NULL;
  if (!path)
    return;
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (AnnealDocument) carrier
      = gimp_metadata_save_to_file ((GimpMetadata *)tags, file, NULL)
            ? anneal_document_open (path, NULL)
            : NULL;
  g_unlink (path);
  if (!carrier)
    return;
  AnnealMetadata *carried = &anneal_document_first_picture (carrier)->metadata;
  *metadata = *carried;
  *carried = (AnnealMetadata){ 0 };
}

static void
take_metadata (AnnealPage *page, const char *path, const char *folder)
{
  const AnnealImageId image = anneal_image_document_id (page->document);
  const gboolean is_xcf = page->document->kind == ANNEAL_XCF_FILE;
  AnnealMetadata *metadata = &page->metadata;
  take_tags (metadata, image, folder);
  /* An XCF is upright, whatever tag it has from the file that it began as. */
  if (is_xcf)
    anneal_tags_change (metadata->tags, TIFFTAG_ORIENTATION, 0,
                        ORIENTATION_TOPLEFT);
  /* For other formats, GIMP makes up a resolution and a comment. */
  g_autofree char *extension = anneal_path_extension (path);
  if (is_xcf || g_str_equal (extension, "psd")
      || g_str_equal (extension, "pcx"))
    gimp_image_get_resolution (image, &metadata->resolution[0],
                               &metadata->resolution[1]);
  GimpParasite *comment
      = is_xcf ? gimp_image_get_parasite (image, "gimp-comment") : NULL;
  guint32 room = 0;
  const char *text = comment ? gimp_parasite_get_data (comment, &room) : NULL;
  const gsize length = text ? strnlen (text, room) : 0;
  if (length > 0)
    anneal_bytes_replace (&metadata->comment, g_bytes_new (text, length));
  g_clear_pointer (&comment, gimp_parasite_free);

  g_autoptr (GObject) profile
      = (GObject *)gimp_image_get_color_profile (image);
  gsize size = 0;
  const guint8 *data = profile ? gimp_color_profile_get_icc_profile (
                           (GimpColorProfile *)profile, &size)
                               : NULL;
  if (data)
    anneal_bytes_replace (&metadata->profile, g_bytes_new (data, size));
}

static gboolean
describe (AnnealDocument *document, GError **error)
{
  g_autoptr (GArray) layers
      = anneal_image_layers (anneal_image_document_id (document), FALSE);
  const AnnealMetadata *shared
      = &((AnnealPage *)document->pages->pdata[0])->metadata;
  for (guint i = 0; i < layers->len; i++)
    {
      AnnealPage *page = i == 0 ? document->pages->pdata[0]
                                : anneal_document_add_page (document);
      if (i > 0)
        page->metadata = (AnnealMetadata){
          .profile = anneal_bytes_share (shared->profile),
          .resolution = { shared->resolution[0], shared->resolution[1] }
        };
      if (!describe_layer (page, g_array_index (layers, AnnealItemId, i),
                           error))
        return FALSE;
    }
  return layers->len > 0
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("it has no layer with pixels"));
}

AnnealDocument *
anneal_image_document_open (const char *path, const char *folder,
                            gboolean keeps_layers, GError **error)
{
  g_auto (AnnealInput) input = { 0 };
  if (!anneal_input_open (&input, path, error)
      || !anneal_inspect (input.bytes, error))
    return NULL;
  g_autoptr (AnnealDocument) document = anneal_document_new (&input);
  /* A raw file is no TIFF to the writers. */
  if (anneal_kind_is_native (document->kind))
    document->kind = ANNEAL_OTHER_FILE;
  if (!load (document, path, folder, error))
    return NULL;
  const AnnealImageId image = anneal_image_document_id (document);
  AnnealPage *first = document->pages->pdata[0];
  first->is_expanded = gimp_image_get_base_type (image) == GIMP_INDEXED;
  if (first->is_expanded)
    leave_palette (image, first->metadata.profile != NULL);
  if (document->kind != ANNEAL_WEBP_FILE && document->kind != ANNEAL_BMP_FILE)
    take_metadata (first, path, folder);
  return (keeps_layers || lay_out (image, error)) && describe (document, error)
                 && anneal_document_complete (document, error)
             ? g_steal_pointer (&document)
             : NULL;
}
