/* JPEG, with the further frames of the Multi-Picture Format (CIPA DC-007) as
 * pages. */
#pragma once

#include "plug-ins/files/jpeg/jpeg-codec.h"

gboolean anneal_jpeg_read (AnnealDocument *document, GError **error);

/* Takes OUTPUT. */
AnnealWriter *anneal_jpeg_writer_new (const AnnealTarget *target,
                                      AnnealOutput *output);

/* A JPEG of one pixel with METADATA, for libraries that take metadata only
 * from files. */
GBytes *anneal_jpeg_new_carrier (const AnnealMetadata *metadata);

/* What follows is shared within this folder. */

#define ANNEAL_JPEG_APP0 0xe0
#define ANNEAL_JPEG_COMMENT 0xfe

typedef enum
{
  ANNEAL_SEGMENT_JFIF,
  ANNEAL_SEGMENT_JFXX,
  ANNEAL_SEGMENT_EXIF,
  ANNEAL_SEGMENT_XMP,
  ANNEAL_SEGMENT_MORE_XMP,
  ANNEAL_SEGMENT_PROFILE,
  ANNEAL_SEGMENT_FRAMES,
  ANNEAL_SEGMENT_PHOTOSHOP,
  ANNEAL_SEGMENT_ADOBE,
  ANNEAL_SEGMENT_COMMENT,
  ANNEAL_SEGMENT_OTHER
} AnnealSegmentKind;

/* How a segment of each kind starts. */
typedef struct
{
  int marker;
  const char *text;
  gsize size;
} AnnealSegmentHeading;

extern const AnnealSegmentHeading
    anneal_segment_headings[ANNEAL_SEGMENT_OTHER];

typedef struct
{
  AnnealSegmentKind kind; /* "Other" for one that is only to be copied. */
  int marker;
  GBytes *data;     /* After the heading of its kind. */
  gsize start, end; /* Of all of it, within its frame. */
} AnnealSegment;

#define ANNEAL_FRAME_ENTRY_BYTES 16

/* A page's `own'. */
typedef struct
{
  GBytes *jpeg;
  GBytes *trailer; /* What follows it, up to the next frame or the end. */
  GArray *segments;
  AnnealJpegStyle style;
  gboolean keeps_more_xmp; /* It could not be joined to the first packet. */

  /* Where its entry is within the first frame's list of frames, and in which
   * byte order; or 0. */
  guint64 entry;
  gboolean big_endian;
} AnnealJpegFrame;
