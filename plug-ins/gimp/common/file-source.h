/* A file's picture as a batch would filter it, for a preview. */
#pragma once

#include "core/engine/source.h"

typedef struct
{
  AnnealSource *source; /* The first page, upright.  It calls no libgimp. */
  GBytes *profile;      /* Of the source's values; or NULL. */
  int pages;
} AnnealFileSource;

/* On the main thread, since GIMP may have to load it. */
AnnealFileSource *anneal_file_source_open (const char *path, GError **error);
void anneal_file_source_close (AnnealFileSource *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealFileSource, anneal_file_source_close)
