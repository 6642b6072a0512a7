/* The fields of Microsoft's BITMAPV5HEADER, as offsets in the file. */
#include "plug-ins/files/other/wrapping.h"

#include <math.h>

#define FILE_SIZE 2
#define HEADER 14
#define DENSITY (HEADER + 24)
#define COLOUR_SPACE (HEADER + 56)
#define INTENT (HEADER + 108)
#define PROFILE_OFFSET (HEADER + 112)
#define PROFILE_SIZE (HEADER + 116)
#define END_OF_HEADER (HEADER + 124)

#define CALIBRATED 0
#define EMBEDDED 0x4d424544
#define METRES_IN_INCH 0.0254

static guint64
field (GBytes *file, int offset)
{
  return anneal_bytes_number (file, offset, 4, FALSE);
}

static gboolean
reaches (GBytes *file, int offset)
{
  return HEADER + field (file, HEADER) >= (guint64)offset
         && anneal_bytes_hold (file, 0, offset);
}

static void
put_field (AnnealOutput *output, int offset, guint64 value)
{
  guint8 bytes[4];
  anneal_put_number (bytes, 4, FALSE, value);
  anneal_output_put (output, offset, bytes, sizeof bytes);
}

void
anneal_bmp_unwrap (AnnealPage *page)
{
  GBytes *file = page->document->input.bytes;
  for (int axis = 0; axis < 2 && reaches (file, DENSITY + 8); axis++)
    page->metadata.resolution[axis]
        = METRES_IN_INCH * (double)field (file, DENSITY + 4 * axis);
  if (reaches (file, END_OF_HEADER) && field (file, COLOUR_SPACE) == EMBEDDED
      && field (file, PROFILE_SIZE) > 0)
    page->metadata.profile
        = anneal_bytes_slice (file, HEADER + field (file, PROFILE_OFFSET),
                              field (file, PROFILE_SIZE));
}

void
anneal_bmp_wrap (const AnnealPage *page, GBytes *bare, AnnealOutput *output)
{
  GBytes *profile = page->metadata.profile,
         *original = page->document->input.bytes;
  anneal_output_append_bytes (output, bare);
  for (int axis = 0; axis < 2 && reaches (bare, DENSITY + 8); axis++)
    put_field (output, DENSITY + 4 * axis,
               llround (page->metadata.resolution[axis] / METRES_IN_INCH));
  if (!reaches (bare, END_OF_HEADER))
    return;
  if (profile)
    {
      put_field (output, COLOUR_SPACE, EMBEDDED);
      put_field (output, PROFILE_OFFSET,
                 anneal_output_append_bytes (output, profile) - HEADER);
      put_field (output, PROFILE_SIZE, g_bytes_get_size (profile));
      put_field (output, FILE_SIZE, output->size);
    }
  else if (page->document->kind == ANNEAL_BMP_FILE
           && reaches (original, INTENT)
           && field (original, COLOUR_SPACE) == CALIBRATED)
    anneal_output_put (output, COLOUR_SPACE,
                       anneal_bytes_data (original) + COLOUR_SPACE,
                       INTENT - COLOUR_SPACE);
}
