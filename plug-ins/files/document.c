#include "plug-ins/files/document.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/jpeg/jpeg-file.h"
#include "plug-ins/files/pixels/profile.h"
#include "plug-ins/files/png/png-file.h"
#include "plug-ins/files/tiff/tiff-file.h"

#include <math.h>

/* A thumbnail of 4:3 may show a picture of 3:2, with bars. */
#define MOST_THUMBNAIL_STRETCH 1.15

static void
free_page (gpointer data)
{
  AnnealPage *page = data;
  if (page->own)
    page->free_own (page->own);
  anneal_metadata_clear (&page->metadata);
  g_ptr_array_unref (page->extras);
  g_free (page->strips.offsets);
  g_free (page);
}

AnnealDocument *
anneal_document_new (AnnealInput *input)
{
  AnnealDocument *document = g_new (AnnealDocument, 1);
  *document = (AnnealDocument){ anneal_kind_of_content (input->bytes), *input,
                                .pages
                                = g_ptr_array_new_with_free_func (free_page) };
  input->bytes = NULL;
  return document;
}

AnnealPage *
anneal_document_add_page (AnnealDocument *document)
{
  AnnealPage *page = g_new (AnnealPage, 1);
  *page = (AnnealPage){ document, ANNEAL_PICTURE,
                        .extras = anneal_texts_new () };
  g_ptr_array_add (document->pages, page);
  return page;
}

void
anneal_document_free (AnnealDocument *document)
{
  if (!document)
    return;
  g_ptr_array_unref (document->pages);
  if (document->own)
    document->free_own (document->own);
  anneal_input_clear (&document->input);
  g_free (document);
}

int
anneal_document_count (const AnnealDocument *document, AnnealRole role)
{
  int count = 0;
  for (guint i = 0; i < document->pages->len; i++)
    count += ((AnnealPage *)document->pages->pdata[i])->role == role;
  return count;
}

AnnealPage *
anneal_document_first_picture (const AnnealDocument *document)
{
  for (guint i = 0; i < document->pages->len; i++)
    if (((AnnealPage *)document->pages->pdata[i])->role == ANNEAL_PICTURE)
      return document->pages->pdata[i];
  return NULL;
}

/* A page that is marked as reduced may show something else, such as the label
 * of a microscope's slide. */
static gboolean
can_show_parent (const AnnealPage *page)
{
  const AnnealLayout small = anneal_page_upright (page),
                     large = anneal_page_upright (page->parent);
  if (!page->decode
      || (small.model != large.model && small.model != ANNEAL_GREY
          && small.model != ANNEAL_RGB))
    return FALSE;
  const double width = (double)large.width * small.height / large.height;
  return page->document->kind == ANNEAL_JPEG_FILE
         || fabs (width - small.width)
                <= 1 + (double)large.width / large.height
         || fabs (log (width / small.width)) < log (MOST_THUMBNAIL_STRETCH);
}

gboolean
anneal_document_complete (AnnealDocument *document, GError **error)
{
  AnnealPage *picture = anneal_document_first_picture (document);
  if (!picture)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        anneal_document_count (document, ANNEAL_REDUCED) > 0
                            ? _ ("it holds only a thumbnail")
                            : _ ("it holds no picture"));
  for (guint i = 0; i < document->pages->len; i++)
    {
      AnnealPage *page = document->pages->pdata[i];
      if (!page->parent)
        page->turn = anneal_metadata_orientation (&page->metadata);
      page->linear |= anneal_profile_is_linear (page->metadata.profile);
    }
  for (guint i = 0; i < document->pages->len; i++)
    {
      AnnealPage *page = document->pages->pdata[i];
      if (page->role == ANNEAL_PICTURE)
        picture = page;
      else if (!page->parent)
        page->parent = picture;
      if (page->parent)
        page->turn
            = anneal_tags_find (page->metadata.tags, TIFFTAG_ORIENTATION)
                  ? anneal_metadata_orientation (&page->metadata)
                  : page->parent->turn;
      if (page->role == ANNEAL_REDUCED && !can_show_parent (page))
        page->role = ANNEAL_COMPANION;
    }
  return TRUE;
}

AnnealDocument *
anneal_document_read (AnnealInput *input, GError **error)
{
  g_autoptr (AnnealDocument) document = anneal_document_new (input);
  const gboolean is_read = document->kind == ANNEAL_TIFF_FILE
                               ? anneal_tiff_read (document, error)
                           : document->kind == ANNEAL_JPEG_FILE
                               ? anneal_jpeg_read (document, error)
                           : document->kind == ANNEAL_PNG_FILE
                               ? anneal_png_read (document, error)
                               : anneal_fail (error, ANNEAL_ERROR_PICTURE,
                                              _ ("it holds no picture"));
  anneal_input_release (&document->input);
  return is_read && anneal_document_complete (document, error)
             ? g_steal_pointer (&document)
             : NULL;
}

AnnealDocument *
anneal_document_open (const char *path, GError **error)
{
  AnnealInput input;
  return anneal_input_open (&input, path, error)
             ? anneal_document_read (&input, error)
             : NULL;
}

AnnealWriter *
anneal_writer_new (const AnnealTarget *target, GError **error)
{
  const AnnealFileKind kind = target->format->kind;
  AnnealOutput *output = anneal_output_new_file (target->path, error);
  return !output                    ? NULL
         : kind == ANNEAL_TIFF_FILE ? anneal_tiff_writer_new (target, output)
         : kind == ANNEAL_JPEG_FILE ? anneal_jpeg_writer_new (target, output)
                                    : anneal_png_writer_new (target, output);
}
