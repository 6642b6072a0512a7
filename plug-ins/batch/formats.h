/* The file formats that the batch knows, by their extensions. */
#pragma once

#include <glib.h>

typedef enum
{
  ANNEAL_OTHER_FILE,
  ANNEAL_JPEG_FILE,
  ANNEAL_PNG_FILE,
  ANNEAL_TIFF_FILE,
  ANNEAL_WEBP_FILE,
  ANNEAL_XCF_FILE
} AnnealFileKind;

typedef struct
{
  const char *extensions; /* With a space before and after each. */
  AnnealFileKind kind;
  int bits; /* The most that a sample can have. */
  gboolean alpha, colour;
  gboolean metadata; /* EXIF, XMP, IPTC and a colour profile. */
} AnnealFileFormat;

/* Refuses an output that GIMP would save at a quality of its own. */
const AnnealFileFormat *anneal_output_format (const char *path,
                                              GError **error);

/* Whether a file found in a folder is meant to be restored. */
gboolean anneal_path_is_picture (const char *path);

/* In lower case and without its dot; empty if there is none. */
char *anneal_path_extension (const char *path);
