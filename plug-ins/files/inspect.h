/* Reads a file through before GIMP does.  GIMP opens many a damaged file as a
   success, with the missing part blank, and does not say what it converted. */
#pragma once

#include <glib.h>

typedef struct
{
  gboolean is_cmyk;
  /* Pixels an inch, across and down, by the format's own field; or 0.  GIMP
     prefers EXIF's, where tagging programs put 72. */
  double resolution[2];
  int thumbnails; /* Pages of a TIFF that only show another one smaller. */

  /* Of a JPEG: the lowest standard quality that is nowhere coarser than its
     own, and how many pixels across and down share a colour. */
  int quality, colour_width, colour_height;
  gboolean progressive;
} AnnealFileFacts;

/* Fails for a file that is cut short, corrupt, or too large.  The format is
   told by the content; one that is not known passes. */
gboolean anneal_inspect (const char *path, AnnealFileFacts *facts,
                         GError **error);

/* For the formats' own inspectors. */
typedef struct
{
  const guint8 *bytes;
  gsize size;
  const char *path;
  AnnealFileFacts *facts;
} AnnealFileView;

gboolean anneal_inspect_jpeg (const AnnealFileView *file, GError **error);
gboolean anneal_inspect_tiff (const AnnealFileView *file, GError **error);
gboolean anneal_inspect_xcf (const AnnealFileView *file, GError **error);

/* SIZE bytes at OFFSET as a number; 0 beyond the end. */
guint64 anneal_file_number (const AnnealFileView *file, guint64 offset,
                            int size, gboolean big_endian);

gboolean anneal_fail_cut_short (GError **error);
gboolean anneal_fail_corrupt (const char *detail, GError **error);
