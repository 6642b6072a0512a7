/* A picture file of any format: its pages, and the way to write them again. */
#pragma once

#include "plug-ins/files/formats.h"
#include "plug-ins/files/metadata/metadata.h"
#include "plug-ins/files/pixels/raster.h"
#include "plug-ins/files/pixels/rows.h"

typedef enum
{
  ANNEAL_PICTURE,   /* It is restored. */
  ANNEAL_REDUCED,   /* A thumbnail or a level of a pyramid; it is made anew. */
  ANNEAL_COMPANION, /* Infrared, a mask or a gain map; its values stay. */
  ANNEAL_DROPPED    /* The output cannot hold it. */
} AnnealRole;

typedef struct AnnealDocument AnnealDocument;
typedef struct AnnealPage AnnealPage;

struct AnnealPage
{
  const AnnealDocument *document;
  AnnealRole role;
  AnnealPage *parent;   /* The picture that it belongs to; or NULL. */
  AnnealLayout stored;  /* As it is decoded. */
  AnnealTurn turn;      /* What makes that upright. */
  gboolean linear;      /* Its values are proportional to light. */
  gboolean is_expanded; /* The file has a palette, or fewer than 8 bits. */
  gboolean
      is_unchanged; /* The recipe has been applied, and changed no pixel. */
  AnnealMetadata metadata;
  GPtrArray *extras; /* Names for what only its own format can hold. */

  /* Fills RASTER from the top.  NULL if the page cannot be read. */
  gboolean (*decode) (const AnnealPage *page, AnnealRaster *raster,
                      GError **error);
  AnnealStrips strips; /* With offsets, there is no need to decode. */

  gpointer own; /* The format's. */
  GDestroyNotify free_own;
};

struct AnnealDocument
{
  AnnealFileKind kind;
  AnnealInput input;
  GPtrArray *pages; /* In the file's order. */
  gpointer own;
  GDestroyNotify free_own;
};

/* Reads all but the pixels of a TIFF, JPEG or PNG. */
AnnealDocument *anneal_document_open (const char *path, GError **error);

/* The same for INPUT, which it takes. */
AnnealDocument *anneal_document_read (AnnealInput *input, GError **error);
void anneal_document_free (AnnealDocument *document);

int anneal_document_count (const AnnealDocument *document, AnnealRole role);
AnnealPage *anneal_document_first_picture (const AnnealDocument *document);

static inline AnnealLayout
anneal_page_upright (const AnnealPage *page)
{
  return anneal_turn_layout (page->turn, &page->stored);
}

/* For the readers: start a document, which takes INPUT; add its pages; and
 * have them turned and tied to each other. */
AnnealDocument *anneal_document_new (AnnealInput *input);
AnnealPage *anneal_document_add_page (AnnealDocument *document);
gboolean anneal_document_complete (AnnealDocument *document, GError **error);

/* Where a document is written to. */
typedef struct
{
  AnnealDocument *document;
  const char *path;
  const char *folder; /* For scratch files. */
  const AnnealFileFormat *format;
  int quality; /* Of JPEG and WebP; 0 loses no more than the input had. */
  int threads; /* As in a task. */
} AnnealTarget;

/* Whether the format stays, so that even what is not understood can. */
static inline gboolean
anneal_target_is_alike (const AnnealTarget *target)
{
  return target->document->kind == target->format->kind;
}

typedef struct AnnealWriter AnnealWriter;

struct AnnealWriter
{
  /* A sink for the new pixels of PAGE.  Several may be open at once. */
  AnnealRowSink *(*open_page) (AnnealWriter *writer, const AnnealPage *page,
                               const AnnealLayout *layout, GError **error);

  /* Writes the metadata that the pages have by now.  Those that were neither
   * opened nor dropped are copied. */
  gboolean (*finish) (AnnealWriter *writer, GError **error);
  void (*free) (AnnealWriter *writer);
};

/* For a TIFF, JPEG or PNG.  TARGET must outlive it. */
AnnealWriter *anneal_writer_new (const AnnealTarget *target, GError **error);

static inline void
anneal_writer_free (AnnealWriter *writer)
{
  if (writer)
    writer->free (writer);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealDocument, anneal_document_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealWriter, anneal_writer_free)
