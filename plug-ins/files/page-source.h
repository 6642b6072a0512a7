/* A page as a source of the core: upright, and grey or RGB. */
#pragma once

#include "core/engine/source.h"
#include "plug-ins/files/document.h"
#include "plug-ins/files/pixels/view.h"

/* How the work on a file is done. */
typedef struct
{
  const char *folder;     /* For scratch files. */
  int threads;            /* As in a task. */
  gboolean is_sequential; /* Only the caller's thread may decode and encode. */
} AnnealWorkplace;

typedef struct
{
  AnnealSource source;
  AnnealView view;
  AnnealRaster *raster;
  AnnealWorkplace workplace;

  const AnnealPage *page;
  GThread *decoder;
  AnnealPixels pixels;
  AnnealBuffer stored, shown;
} AnnealPageSource;

/* Starts to decode PAGE, which must outlive it. */
AnnealPageSource *anneal_page_source_new (const AnnealPage *page,
                                          const AnnealWorkplace *workplace,
                                          GError **error);

/* Waits for the decoder, which may find damage after the last row. */
gboolean anneal_page_source_wait (AnnealPageSource *source, GError **error);
void anneal_page_source_free (AnnealPageSource *source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealPageSource, anneal_page_source_free)
