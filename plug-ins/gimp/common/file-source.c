#include "plug-ins/gimp/common/file-source.h"

#include "plug-ins/files/page-source.h"
#include "plug-ins/files/pixels/profile.h"
#include "plug-ins/gimp/common/image-document.h"
#include "plug-ins/gimp/common/render.h"

typedef struct
{
  AnnealFileSource file;
  AnnealDocument *document;
  AnnealPageSource *page;
} OpenFile;

/* Of the perceptual values that the core sees. */
static GBytes *
find_profile (const AnnealPage *page)
{
  GBytes *own = page->metadata.profile;
  if (page->stored.model == ANNEAL_LAB)
    return anneal_profile_to_bytes (anneal_profile_new_wide ());
  if (!own || page->stored.model == ANNEAL_CMYK
      || (page->linear && page->stored.model == ANNEAL_GREY))
    return NULL;
  if (!page->linear)
    return g_bytes_ref (own);
  g_autoptr (GObject) linear
      = (GObject *)gimp_color_profile_new_from_icc_profile (
          anneal_bytes_data (own), g_bytes_get_size (own), NULL),
      curved
      = linear
            ? (GObject *)gimp_color_profile_new_srgb_trc_from_color_profile (
                (GimpColorProfile *)linear)
            : NULL;
  gsize size = 0;
  const guint8 *data = curved ? gimp_color_profile_get_icc_profile (
                           (GimpColorProfile *)curved, &size)
                              : NULL;
  return data ? g_bytes_new (data, size) : NULL;
}

AnnealFileSource *
anneal_file_source_open (const char *path, GError **error)
{
  const gboolean is_native = anneal_file_is_native (path);
  const AnnealWorkplace workplace
      = { g_get_tmp_dir (), anneal_gimp_threads (), !is_native };
  OpenFile *self = g_new0 (OpenFile, 1);
  g_autoptr (AnnealFileSource) file = &self->file;
  self->document
      = is_native
            ? anneal_document_open (path, error)
            : anneal_image_document_open (path, workplace.folder, TRUE, error);
  const AnnealPage *first
      = self->document ? anneal_document_first_picture (self->document) : NULL;
  self->page
      = first ? anneal_page_source_new (first, &workplace, error) : NULL;
  if (!self->page)
    return NULL;
  if (!is_native)
    anneal_image_document_unload (self->document);
  *file = (AnnealFileSource){ &self->page->source, find_profile (first),
                              anneal_document_count (self->document,
                                                     ANNEAL_PICTURE) };
  return g_steal_pointer (&file);
}

void
anneal_file_source_close (AnnealFileSource *file)
{
  OpenFile *self = (OpenFile *)file;
  if (!self)
    return;
  anneal_page_source_free (self->page);
  anneal_document_free (self->document);
  g_bytes_unref (file->profile);
  g_free (self);
}
