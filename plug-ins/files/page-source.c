#include "plug-ins/files/page-source.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/base/task.h"

static gpointer
decode (gpointer data)
{
  AnnealPageSource *self = data;
  GError *error = NULL;
  if (!self->page->decode (self->page, self->raster, &error))
    anneal_raster_abandon (self->raster, error);
  return NULL;
}

typedef struct
{
  const AnnealView *view;
  const AnnealPixels *stored, *shown;
} Showing;

static void
show_row (int y, int worker G_GNUC_UNUSED, gpointer data)
{
  const Showing *showing = data;
  anneal_view_show (
      showing->view, showing->stored->data + y * showing->stored->stride,
      showing->stored->rect.width,
      (float *)(showing->shown->data + y * showing->shown->stride));
}

static const AnnealPixels *
fetch (AnnealSource *source, AnnealRect rect, GError **error)
{
  AnnealPageSource *self = (AnnealPageSource *)source;
  AnnealPixels stored;
  if (!anneal_raster_read (self->raster, rect, &self->stored, &stored, error))
    return NULL;
  if (self->view.is_direct)
    {
      self->pixels = stored;
      self->pixels.format = source->format;
      return &self->pixels;
    }
  if (!anneal_pixels_reserve (&self->pixels, &self->shown, rect,
                              source->format, error))
    return NULL;
  anneal_parallel_for (&(AnnealTask){ .threads = self->workplace.threads },
                       rect.height, show_row,
                       &(Showing){ &self->view, &stored, &self->pixels });
  return &self->pixels;
}

AnnealPageSource *
anneal_page_source_new (const AnnealPage *page,
                        const AnnealWorkplace *workplace, GError **error)
{
  const AnnealLayout upright = anneal_page_upright (page);
  AnnealRaster *raster
      = page->strips.offsets ? anneal_raster_new_in_file (
            &page->stored, page->turn, &page->document->input, &page->strips)
                             : anneal_raster_new (&page->stored, page->turn,
                                                  workplace->folder, error);
  if (!raster)
    return NULL;
  AnnealPageSource *self = g_new (AnnealPageSource, 1);
  *self = (AnnealPageSource){ .raster = raster,
                              .workplace = *workplace,
                              .page = page };
  anneal_view_init (&self->view, &upright, page->linear);
  self->source
      = (AnnealSource){ { 0, 0, upright.width, upright.height },
                        self->view.format,
                        .resolution
                        = page->metadata.resolution[page->turn.transposes],
                        .fetch = fetch };
  if (page->strips.offsets)
    return self;
  self->decoder = workplace->is_sequential
                      ? NULL
                      : g_thread_try_new ("decoder", decode, self, NULL);
  if (!self->decoder)
    decode (self);
  return self;
}

gboolean
anneal_page_source_wait (AnnealPageSource *source, GError **error)
{
  g_clear_pointer (&source->decoder, g_thread_join);
  AnnealPixels ignored;
  return anneal_raster_read (source->raster, (AnnealRect){ 0, 0, 1, 1 },
                             &source->stored, &ignored, error);
}

void
anneal_page_source_free (AnnealPageSource *source)
{
  if (!source)
    return;
  anneal_raster_abandon (source->raster,
                         g_error_new_literal (ANNEAL_ERROR,
                                              ANNEAL_ERROR_CANCELLED,
                                              _ ("cancelled")));
  g_clear_pointer (&source->decoder, g_thread_join);
  anneal_raster_free (source->raster);
  anneal_source_forget (&source->source);
  anneal_view_clear (&source->view);
  anneal_buffer_clear (&source->stored);
  anneal_buffer_clear (&source->shown);
  g_free (source);
}
