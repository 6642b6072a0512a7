#include "plug-ins/gimp/file-source.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/inspect.h"
#include "plug-ins/gimp/drawable.h"

typedef struct
{
  AnnealFileSource file;
  AnnealMemorySource memory;
  AnnealBuffer buffer;
} LoadedFile;

static gboolean
copy_first_layer (LoadedFile *self, gint32 image, GError **error)
{
  g_autoptr (GArray) layers = anneal_image_layers (image, FALSE);
  if (layers->len == 0)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("it has no layer with pixels"));
  g_autoptr (AnnealDrawable) layer
      = anneal_drawable_open (g_array_index (layers, gint32, 0));
  AnnealPixels pixels;
  if (!anneal_pixels_reserve (&pixels, &self->buffer, layer->source.bounds,
                              layer->source.format, error))
    return FALSE;
  gegl_buffer_get (layer->buffer, NULL, 1, layer->transfer, pixels.data,
                   (int)pixels.stride, GEGL_ABYSS_NONE);
  self->memory = anneal_memory_source (&pixels);
  double vertical = 0;
  gimp_image_get_resolution (image, &self->memory.source.resolution,
                             &vertical);
  GimpColorProfile *profile = gimp_image_get_color_profile (image);
  gsize size = 0;
  const guint8 *data
      = profile ? gimp_color_profile_get_icc_profile (profile, &size) : NULL;
  self->file = (AnnealFileSource){ &self->memory.source,
                                   data ? g_bytes_new (data, size) : NULL,
                                   (int)layers->len };
  g_clear_object (&profile);
  return TRUE;
}

AnnealFileSource *
anneal_file_source_open (const char *path, GError **error)
{
  AnnealFileFacts facts;
  if (!anneal_inspect (path, &facts, error))
    return NULL;
  const gint32 image = gimp_file_load (GIMP_RUN_NONINTERACTIVE, path, path);
  if (image == -1)
    {
      anneal_fail (error, ANNEAL_ERROR_PICTURE, _ ("GIMP cannot open it: %s"),
                   gimp_get_pdb_error ());
      return NULL;
    }
  LoadedFile *self = g_new0 (LoadedFile, 1);
  g_autoptr (AnnealFileSource) file = &self->file;
  const gboolean copied = copy_first_layer (self, image, error);
  gimp_image_delete (image);
  return copied ? g_steal_pointer (&file) : NULL;
}

void
anneal_file_source_close (AnnealFileSource *file)
{
  LoadedFile *self = (LoadedFile *)file;
  if (!self)
    return;
  anneal_source_forget (&self->memory.source);
  anneal_buffer_clear (&self->buffer);
  g_bytes_unref (file->profile);
  g_free (self);
}
