/* PNG, with the frames of an animated one as pages. */
#pragma once

#include "plug-ins/files/document.h"

gboolean anneal_png_read (AnnealDocument *document, GError **error);

/* Takes OUTPUT. */
AnnealWriter *anneal_png_writer_new (const AnnealTarget *target,
                                     AnnealOutput *output);

/* What follows is shared within this folder. */

#define ANNEAL_PNG_SIGNATURE "\x89PNG\r\n\x1a\n"
#define ANNEAL_PNG_SIGNATURE_BYTES 8
#define ANNEAL_PNG_HEADER_BYTES 13
#define ANNEAL_PNG_XMP_KEYWORD "XML:com.adobe.xmp"
#define ANNEAL_PNG_RAW_PREFIX "Raw profile type "

/* Which of a page's metadata was read from a chunk. */
typedef enum
{
  ANNEAL_CHUNK_OTHER,
  ANNEAL_CHUNK_EXIF,
  ANNEAL_CHUNK_XMP,
  ANNEAL_CHUNK_PHOTOSHOP
} AnnealChunkContent;

/* A document's `own' is an array of these, with the data after the end as a
 * last one that has no type. */
typedef struct
{
  char type[5];
  GBytes *data;
  AnnealChunkContent content;
  const AnnealPage *page; /* The frame whose pixels or place it holds. */
} AnnealChunk;

static inline gboolean
anneal_chunk_is (const AnnealChunk *chunk, const char *type)
{
  return g_str_equal (chunk->type, type);
}

/* The first of TYPE; or NULL. */
const AnnealChunk *anneal_png_find (const AnnealDocument *document,
                                    const char *type);

/* A page's `own' is an array of the GBytes of its compressed pixels. */
gboolean anneal_png_decode (const AnnealPage *page, AnnealRaster *raster,
                            GError **error);

/* Appends the compressed pixels to OUTPUT, without chunks around them. */
AnnealRowSink *anneal_png_encoder_new (const AnnealLayout *layout,
                                       AnnealOutput *output, GError **error);
int anneal_png_colour_type (const AnnealLayout *layout);

/* The keyword that a chunk of text or a profile starts with; or NULL. */
char *anneal_png_keyword (const AnnealChunk *chunk);

/* What follows that, inflated; or NULL.  A raw profile, which is ImageMagick's
 * way to hold bytes as text, is decoded. */
GBytes *anneal_png_unpack (const AnnealChunk *chunk);

/* The data of an iCCP or zTXt chunk, and of an iTXt chunk. */
GBytes *anneal_png_pack_deflated (const char *keyword, GBytes *content);
GBytes *anneal_png_pack_utf8 (const char *keyword, GBytes *content);
