#include "plug-ins/gimp/common/image-writer.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/jpeg/jpeg-file.h"
#include "plug-ins/files/other/inspect.h"
#include "plug-ins/files/other/wrapping.h"

#include <glib/gstdio.h>
#include <string.h>

#define WEBP_EFFORT 90

typedef struct
{
  AnnealWriter writer;
  const AnnealTarget *target;
  AnnealImageId image; /* ANNEAL_NO_ID until the first page. */
  int layers;
} Writer;

typedef struct
{
  AnnealRowSink sink;
  GeglBuffer *buffer;
  const Babl *format;
  int y;
} LayerSink;

static gboolean
write_rows (AnnealRowSink *sink, const guint8 *rows, int count,
            GError **error G_GNUC_UNUSED)
{
  LayerSink *self = (LayerSink *)sink;
  gegl_buffer_set (self->buffer,
                   GEGL_RECTANGLE (0, self->y, sink->layout.width, count), 0,
                   self->format, rows, GEGL_AUTO_ROWSTRIDE);
  self->y += count;
  return TRUE;
}

static void
free_layer_sink (AnnealRowSink *sink)
{
  g_object_unref (((LayerSink *)sink)->buffer);
  g_free (sink);
}

/* For the other formats GIMP must pass the values on as they are, whatever
 * they mean. */
static gboolean
is_told_linear (const Writer *self, const AnnealPage *page)
{
  return page->linear
         && (self->target->format->kind == ANNEAL_XCF_FILE
             || self->target->format->kind == ANNEAL_FLOAT_FILE);
}

/* One that can hold all pictures, of which FIRST comes in LAYOUT. */
static AnnealImageId
new_image (const Writer *self, const AnnealPage *first,
           const AnnealLayout *layout)
{
  static const GimpPrecision precisions[][2]
      = { { GIMP_PRECISION_U8_NON_LINEAR, GIMP_PRECISION_U8_LINEAR },
          { GIMP_PRECISION_U16_NON_LINEAR, GIMP_PRECISION_U16_LINEAR },
          { GIMP_PRECISION_FLOAT_NON_LINEAR, GIMP_PRECISION_FLOAT_LINEAR } };
  AnnealLayout most = *layout;
  for (guint i = 0; i < first->document->pages->len; i++)
    {
      const AnnealPage *page = first->document->pages->pdata[i];
      const AnnealLayout upright = anneal_page_upright (page);
      if (page != first && page->role == ANNEAL_PICTURE)
        most = (AnnealLayout){ MAX (most.width, upright.width),
                               MAX (most.height, upright.height),
                               MAX (most.model, upright.model),
                               .bits = MAX (most.bits, upright.bits) };
    }
  const AnnealImageId image = gimp_image_new_with_precision (
      most.width, most.height,
      most.model == ANNEAL_GREY ? GIMP_GRAY : GIMP_RGB,
      precisions[(most.bits > 8) + (most.bits > 16)]
                [is_told_linear (self, first)]);
  gimp_image_undo_disable (image);
  return image;
}

static AnnealRowSink *
open_page (AnnealWriter *writer, const AnnealPage *page,
           const AnnealLayout *layout, GError **error)
{
  static const char *const models[2][2]
      = { { "R'G'B'", "RGB" }, { "Y'", "Y" } };
  Writer *self = (Writer *)writer;
  if (self->image == ANNEAL_NO_ID)
    self->image = new_image (self, page, layout);
  g_autofree char *name
      = g_strdup_printf ("%d", self->layers + 1),
      *format = g_strdup_printf (
          "%s%s %s",
          models[layout->model == ANNEAL_GREY][is_told_linear (self, page)],
          layout->alpha ? "A" : "",
          layout->bits == 8    ? "u8"
          : layout->bits == 16 ? "u16"
                               : "float");
  const GimpImageType type
      = gimp_image_get_base_type (self->image) == GIMP_GRAY
            ? (layout->alpha ? GIMP_GRAYA_IMAGE : GIMP_GRAY_IMAGE)
        : layout->alpha ? GIMP_RGBA_IMAGE
                        : GIMP_RGB_IMAGE;
  const AnnealItemId layer
      = gimp_layer_new (self->image, name, layout->width, layout->height, type,
                        100, GIMP_LAYER_MODE_NORMAL);
  if (layer == ANNEAL_NO_ID
      || !gimp_image_insert_layer (self->image, layer, 0, self->layers++))
    {
      anneal_fail (error, ANNEAL_ERROR_PICTURE, _ ("GIMP cannot save it: %s"),
                   anneal_pdb_error ());
      return NULL;
    }
  LayerSink *sink = g_new (LayerSink, 1);
  *sink = (LayerSink){ { *layout, write_rows, free_layer_sink },
                       gimp_drawable_get_buffer (layer),
                       .format = babl_format (format) };
  return &sink->sink;
}

/* GIMP takes EXIF, XMP and IPTC only from a file. */
static void
give_tags (const Writer *self, const AnnealMetadata *metadata)
{
  g_autofree char *path = g_strconcat (self->target->path, ".jpg", NULL);
  g_autoptr (GBytes) carrier = anneal_jpeg_new_carrier (metadata);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GObject) tags
      = g_file_set_contents (path, g_bytes_get_data (carrier, NULL),
                             (gssize)g_bytes_get_size (carrier), NULL)
            ? (GObject *)gimp_metadata_load_from_file (file, NULL)
            : NULL;
  if (tags)
    gimp_image_set_metadata (self->image, (GimpMetadata *)tags);
}

static void
give_metadata (const Writer *self, const AnnealMetadata *metadata)
{
  g_autoptr (GObject) profile
      = metadata->profile
            ? (GObject *)gimp_color_profile_new_from_icc_profile (
                anneal_bytes_data (metadata->profile),
                g_bytes_get_size (metadata->profile), NULL)
            : NULL;
  if (profile)
    gimp_image_set_color_profile (self->image, (GimpColorProfile *)profile);
  give_tags (self, metadata);
  if (metadata->resolution[0] > 0)
    gimp_image_set_resolution (self->image, metadata->resolution[0],
                               metadata->resolution[1]);
  gimp_image_detach_parasite (self->image, "gimp-comment");
  if (!metadata->comment)
    return;
  g_autofree char *text
      = g_utf8_make_valid ((const char *)anneal_bytes_data (metadata->comment),
                           (gssize)g_bytes_get_size (metadata->comment));
  GimpParasite *comment = gimp_parasite_new (
      "gimp-comment", GIMP_PARASITE_PERSISTENT, strlen (text) + 1, text);
  gimp_image_attach_parasite (self->image, comment);
  gimp_parasite_free (comment);
}

gboolean
anneal_image_save (AnnealImageId image, const AnnealTarget *target,
                   GError **error)
{
  const char *path = target->path;
  /* A WebP does not say at what quality it was saved, so unless one is chosen,
     nothing more is lost. */
  const gboolean is_saved
      = target->format->kind == ANNEAL_WEBP_FILE
            ? anneal_gimp_save_webp (image, path, target->quality == 0,
                                     target->quality ? target->quality
                                                     : WEBP_EFFORT)
            : anneal_gimp_save (image, path);
  if (!is_saved)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("GIMP cannot save it: %s"), anneal_pdb_error ());
  /* On a full disk, some of GIMP's savers report success. */
  g_auto (AnnealInput) saved = { 0 };
  return (anneal_input_open (&saved, path, NULL)
          && anneal_inspect (saved.bytes, NULL))
         || anneal_fail (
             error, ANNEAL_ERROR_PICTURE,
             _ ("the result was not written whole; the disk may be full"));
}

static gboolean
wrap (const AnnealTarget *target, const AnnealPage *page, GError **error)
{
  g_auto (AnnealInput) bare = { 0 };
  if (!anneal_input_open (&bare, target->path, error))
    return FALSE;
  /* It stays readable without its name. */
  g_unlink (target->path);
  g_autoptr (AnnealOutput) output
      = anneal_output_new_file (target->path, error);
  if (output)
    (target->format->kind == ANNEAL_WEBP_FILE
         ? anneal_webp_wrap
         : anneal_bmp_wrap) (page, bare.bytes, output);
  return output && anneal_output_check (output, error);
}

static gboolean
finish (AnnealWriter *writer, GError **error)
{
  const Writer *self = (Writer *)writer;
  const AnnealFileKind kind = self->target->format->kind;
  const AnnealPage *first
      = anneal_document_first_picture (self->target->document);
  if (kind == ANNEAL_XCF_FILE)
    give_metadata (self, &first->metadata);
  return anneal_image_save (self->image, self->target, error)
         && ((kind != ANNEAL_WEBP_FILE && kind != ANNEAL_BMP_FILE)
             || wrap (self->target, first, error));
}

static void
free_writer (AnnealWriter *writer)
{
  if (((Writer *)writer)->image != ANNEAL_NO_ID)
    gimp_image_delete (((Writer *)writer)->image);
  g_free (writer);
}

AnnealWriter *
anneal_image_writer_new (const AnnealTarget *target,
                         GError **error G_GNUC_UNUSED)
{
  Writer *self = g_new (Writer, 1);
  *self = (Writer){ { open_page, finish, free_writer },
                    .target = target,
                    .image = ANNEAL_NO_ID };
  return &self->writer;
}
