#include "plug-ins/files/restore.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/facts.h"
#include "plug-ins/files/fit.h"
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/jpeg/jpeg-codec.h"
#include "plug-ins/files/metadata/xmp.h"
#include "plug-ins/files/page-sink.h"
#include "plug-ins/files/panel-sink.h"

/* EXIF asks for 160 by 120. */
#define THUMBNAIL_SIDE 160
#define THUMBNAIL_QUALITY 75

#define COPIED_ROWS 128

typedef struct
{
  const AnnealTarget *target;
  const AnnealRestoring *restoring;
  AnnealOutcome *outcome;
  AnnealWorkplace workplace;
  AnnealWriter *writer;
  int pictures, done;
} Work;

static gboolean
tell_progress (const AnnealProgress *progress, gpointer data)
{
  const Work *work = data;
  return work->restoring->progress ((work->done + progress->fraction)
                                    / work->pictures);
}

static gboolean
show_life (gpointer work)
{
  return tell_progress (&(AnnealProgress){ 0 }, work);
}

/* Opens the pages that show PICTURE smaller, for OUTLETS. */
static gboolean
add_reduced_pages (const Work *work, const AnnealPage *picture,
                   GPtrArray *outlets, GError **error)
{
  const AnnealLayout large = anneal_page_upright (picture);
  for (guint i = 0; i < picture->document->pages->len; i++)
    {
      AnnealPage *page = picture->document->pages->pdata[i];
      if (page->parent != picture || page->role != ANNEAL_REDUCED)
        continue;
      AnnealLayout small = anneal_page_upright (page);
      const AnnealLayout size
          = anneal_fit_size (&large, small.width, small.height);
      small.width = size.width;
      small.height = size.height;
      AnnealRowSink *encoder
          = work->writer->open_page (work->writer, page, &small, error);
      if (!encoder)
        return FALSE;
      g_ptr_array_add (outlets, anneal_fit_reduction (
                                    picture, page->metadata.profile, encoder));
      anneal_metadata_turn (&page->metadata, page->turn, &page->stored);
    }
  return TRUE;
}

static AnnealLayout
thumbnail_layout (const AnnealPage *picture)
{
  const AnnealLayout large
      = anneal_page_upright (picture),
      size = anneal_fit_size (&large, THUMBNAIL_SIDE, THUMBNAIL_SIDE);
  return (AnnealLayout){ size.width, size.height, ANNEAL_RGB, .channels = 3,
                         .bits = 8 };
}

static gboolean
add_outlets (const Work *work, AnnealPage *picture, AnnealOutput *thumbnail,
             GPtrArray *outlets, GError **error)
{
  if (thumbnail)
    {
      const AnnealLayout small = thumbnail_layout (picture);
      AnnealRowSink *encoder = anneal_jpeg_encoder_new (
          &small,
          &(AnnealJpegStyle){ THUMBNAIL_QUALITY, .sampling = { 2, 1 } },
          thumbnail, error);
      if (!encoder)
        return FALSE;
      g_ptr_array_add (outlets, anneal_fit_reduction (picture, NULL, encoder));
    }
  AnnealRowSink *own
      = add_reduced_pages (work, picture, outlets, error)
            ? anneal_fit_page (picture, work->target, work->writer, error)
            : NULL;
  if (own)
    g_ptr_array_add (outlets, own);
  return own != NULL;
}

static void
update_metadata (const Work *work, AnnealPage *picture,
                 const AnnealOutput *thumbnail, const AnnealRecipe *resolved)
{
  AnnealMetadata *metadata = &picture->metadata;
  anneal_metadata_turn (metadata, picture->turn, &picture->stored);
  if (thumbnail)
    {
      const AnnealLayout small = thumbnail_layout (picture);
      g_autoptr (GBytes) jpeg = anneal_output_to_bytes (thumbnail);
      anneal_metadata_set_thumbnail (metadata, jpeg, small.width,
                                     small.height);
    }
  g_autofree char *recipe
      = anneal_recipe_to_string (resolved, ANNEAL_ALL_VALUES);
  GBytes *xmp = anneal_xmp_add_history (metadata->xmp, recipe);
  if (xmp)
    anneal_bytes_replace (&metadata->xmp, xmp);
  else
    anneal_texts_add (work->outcome->notes, "%s",
                      _ ("Its XMP is not well formed, so the recipe is not "
                         "recorded there."));
}

static gboolean
restore_picture (Work *work, AnnealPage *picture, GError **error)
{
  g_autoptr (AnnealPageSource) source
      = anneal_page_source_new (picture, &work->workplace, error);
  g_autoptr (AnnealOutput) thumbnail
      = anneal_metadata_has_thumbnail (&picture->metadata)
            ? anneal_output_new_memory ()
            : NULL;
  g_autoptr (GPtrArray) outlets
      = g_ptr_array_new_with_free_func ((GDestroyNotify)anneal_row_sink_free);
  if (!source || !add_outlets (work, picture, thumbnail, outlets, error))
    return FALSE;
  anneal_raster_watch (source->raster, show_life, work);

  g_auto (AnnealPageSink) sink = { 0 };
  anneal_page_sink_init (&sink, source, outlets);
  g_auto (AnnealPanelSink) panels = { 0 };
  anneal_panel_sink_init (&panels, &sink.sink, &source->source,
                          work->workplace.folder);
  g_autoptr (AnnealPipeline) pipeline
      = anneal_pipeline_new (work->restoring->recipe, &source->source, NULL);
  AnnealTask task = { .threads = work->workplace.threads,
                      .progress = tell_progress,
                      .progress_data = work };
  if (!anneal_pipeline_stream (pipeline, source->source.bounds, &panels.sink,
                               &task, error)
      || !anneal_page_sink_wait (&sink, error)
      || !anneal_page_source_wait (source, error))
    return FALSE;
  picture->is_unchanged = sink.is_unchanged;
  update_metadata (work, picture, thumbnail,
                   anneal_pipeline_recipe (pipeline));
  anneal_outcome_add (work->outcome, work->restoring->recipe,
                      anneal_pipeline_recipe (pipeline), work->pictures);
  work->done++;
  return TRUE;
}

/* A companion must lie as its picture does, and the frames of a PNG must all
 * be stored in one way. */
static gboolean
needs_rewriting (const AnnealPage *companion)
{
  return companion->decode
         && (anneal_turn_is_needed (companion->turn)
             || companion->document->kind == ANNEAL_PNG_FILE);
}

static gboolean
rewrite_companion (Work *work, AnnealPage *page, GError **error)
{
  const AnnealLayout upright = anneal_page_upright (page);
  g_autoptr (AnnealPageSource) source
      = anneal_page_source_new (page, &work->workplace, error);
  g_autoptr (AnnealRowSink) encoder
      = source ? work->writer->open_page (work->writer, page, &upright, error)
               : NULL;
  if (!encoder)
    return FALSE;
  anneal_raster_watch (source->raster, show_life, work);
  for (int y = 0; y < upright.height; y += COPIED_ROWS)
    {
      AnnealPixels rows;
      if (!anneal_raster_read (
              source->raster,
              (AnnealRect){ 0, y, upright.width,
                            MIN (COPIED_ROWS, upright.height - y) },
              &source->stored, &rows, error)
          || !encoder->write (encoder, rows.data, rows.rect.height, error))
        return FALSE;
      show_life (work);
    }
  anneal_metadata_turn (&page->metadata, page->turn, &page->stored);
  if (page->document->kind == ANNEAL_PNG_FILE)
    anneal_texts_add (
        work->outcome->notes, "%s",
        _ ("Frames that cover only a part of the picture are not restored."));
  return anneal_page_source_wait (source, error);
}

static gboolean
write_document (Work *work, const AnnealRoute *route, GError **error)
{
  const GPtrArray *pages = work->target->document->pages;
  g_autoptr (AnnealWriter) writer = work->writer
      = route->new_writer (work->target, error);
  if (!writer)
    return FALSE;
  for (guint i = 0; i < pages->len; i++)
    {
      AnnealPage *page = pages->pdata[i];
      if ((page->role == ANNEAL_PICTURE
           && !restore_picture (work, page, error))
          || (page->role == ANNEAL_COMPANION && needs_rewriting (page)
              && !rewrite_companion (work, page, error)))
        return FALSE;
    }
  return writer->finish (writer, error);
}

gboolean
anneal_verify_output (const AnnealTarget *target, const AnnealRoute *route,
                      const GArray *facts, int pictures,
                      AnnealOutcome *outcome, GError **error)
{
  g_autoptr (AnnealDocument) written = route->reopen (target, error);
  if (!written)
    {
      g_prefix_error (error, "%s", _ ("the result cannot be read back: "));
      return FALSE;
    }
  g_autoptr (GArray) found = anneal_facts_gather (written);
  return anneal_facts_compare (facts, found, pictures, target->format,
                               outcome->notes, error);
}

gboolean
anneal_restore_document (const AnnealTarget *target, const AnnealRoute *route,
                         const AnnealRestoring *restoring,
                         AnnealOutcome *outcome, GError **error)
{
  g_autoptr (GArray) facts = anneal_facts_gather (target->document);
  if (!anneal_fit_document (target, error))
    return FALSE;
  Work work = { target,
                restoring,
                outcome,
                { target->folder, target->threads, route->is_sequential },
                .pictures
                = anneal_document_count (target->document, ANNEAL_PICTURE) };
  return write_document (&work, route, error)
         && anneal_verify_output (target, route, facts, work.pictures, outcome,
                                  error);
}

static AnnealDocument *
reopen (const AnnealTarget *target, GError **error)
{
  return anneal_document_open (target->path, error);
}

const AnnealRoute anneal_native_route = { anneal_writer_new, reopen, FALSE };

void
anneal_outcome_add (AnnealOutcome *outcome, const AnnealRecipe *asked,
                    const AnnealRecipe *resolved, int count)
{
  g_autofree char *idle = anneal_recipe_explain_idle (resolved);
  if (idle)
    anneal_texts_add (outcome->notes, "%s", idle);
  if (!outcome->recipe)
    outcome->recipe = anneal_recipe_to_string (count == 1 ? resolved : asked,
                                               ANNEAL_ALL_VALUES);
}

void
anneal_outcome_clear (AnnealOutcome *outcome)
{
  g_clear_pointer (&outcome->recipe, g_free);
  g_clear_pointer (&outcome->notes, g_ptr_array_unref);
}
