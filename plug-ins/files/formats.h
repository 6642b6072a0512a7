/* The file formats, and what each can hold. */
#pragma once

#include <glib.h>

typedef enum
{
  ANNEAL_JPEG_FILE,
  ANNEAL_PNG_FILE,
  ANNEAL_TIFF_FILE,
  ANNEAL_WEBP_FILE,
  ANNEAL_XCF_FILE,
  ANNEAL_BMP_FILE,
  ANNEAL_FLOAT_FILE, /* Its values are proportional to light. */
  ANNEAL_OTHER_FILE
} AnnealFileKind;

/* The first four follow AnnealColourModel. */
enum
{
  ANNEAL_HOLDS_GREY = 1 << 0,
  ANNEAL_HOLDS_RGB = 1 << 1,
  ANNEAL_HOLDS_CMYK = 1 << 2,
  ANNEAL_HOLDS_LAB = 1 << 3,
  ANNEAL_HOLDS_ALPHA = 1 << 4,
  ANNEAL_HOLDS_PROFILE = 1 << 5,
  ANNEAL_HOLDS_METADATA = 1 << 6 /* EXIF and XMP. */
};

typedef struct
{
  const char *extensions; /* With a space before and after each. */
  AnnealFileKind kind;
  int bits; /* The most that a sample can have. */
  int holds;
} AnnealFileFormat;

/* Whether Anneal reads and writes it without GIMP. */
static inline gboolean
anneal_kind_is_native (AnnealFileKind kind)
{
  return kind <= ANNEAL_TIFF_FILE;
}

AnnealFileKind anneal_kind_of_content (GBytes *start);

/* Whether the file, whatever its name claims, is read without GIMP. */
gboolean anneal_file_is_native (const char *path);

/* Refuses an output that GIMP would save at a quality of its own. */
const AnnealFileFormat *anneal_output_format (const char *path,
                                              GError **error);

/* Whether a file found in a folder is meant to be restored. */
gboolean anneal_path_is_picture (const char *path);

/* In lower case and without its dot; empty if there is none. */
char *anneal_path_extension (const char *path);
