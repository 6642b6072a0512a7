#include "plug-ins/files/inspect.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/engine/source.h"

#include <string.h>
#include <zlib.h>

gboolean
anneal_fail_cut_short (GError **error)
{
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("the file breaks off before the end of the picture"));
}

gboolean
anneal_fail_corrupt (const char *detail, GError **error)
{
  g_autofree char *readable = g_utf8_make_valid (detail, -1);
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("the file is corrupt: %s"), readable);
}

guint64
anneal_file_number (const AnnealFileView *file, guint64 offset, int size,
                    gboolean big_endian)
{
  guint64 number = 0;
  for (int i = 0;
       offset <= file->size && file->size - offset >= (gsize)size && i < size;
       i++)
    number
        = number << 8 | file->bytes[offset + (big_endian ? i : size - 1 - i)];
  return number;
}

static gboolean
check_length (const AnnealFileView *file, double length, GError **error)
{
  return length <= (double)file->size || anneal_fail_cut_short (error);
}

/* A chunk is its length, its type, its data and a checksum.  Those with a
   capital first letter hold the picture. */
static gboolean
inspect_png (const AnnealFileView *file, GError **error)
{
  if (!anneal_check_size ((gint64)anneal_file_number (file, 16, 4, TRUE),
                          (gint64)anneal_file_number (file, 20, 4, TRUE),
                          error))
    return FALSE;
  for (guint64 at = 8; at + 12 <= file->size;)
    {
      const guint8 *type = file->bytes + at + 4;
      const guint64 length = anneal_file_number (file, at, 4, TRUE);
      if (at + 12 + length > file->size)
        break;
      if (g_ascii_isupper (*type)
          && crc32_z (0, type, 4 + length)
                 != anneal_file_number (file, at + 8 + length, 4, TRUE))
        return anneal_fail_corrupt (_ ("a checksum is wrong"), error);
      /* Pixels a metre. */
      for (int i = 0; i < 2 && memcmp (type, "pHYs", 4) == 0 && length == 9
                      && type[12] == 1;
           i++)
        file->facts->resolution[i]
            = 0.0254
              * (double)anneal_file_number (file, at + 8 + 4 * i, 4, TRUE);
      if (memcmp (type, "IEND", 4) == 0)
        return TRUE;
      at += 12 + length;
    }
  return anneal_fail_cut_short (error);
}

static gboolean
inspect_webp (const AnnealFileView *file, GError **error)
{
  return check_length (
      file, 8.0 + (double)anneal_file_number (file, 4, 4, FALSE), error);
}

static gboolean
inspect_bmp (const AnnealFileView *file, GError **error)
{
#define FIELD(offset, size) \
  ((gint64)anneal_file_number (file, offset, size, FALSE))
  /* The oldest header, of 12 bytes, has narrower fields. */
  const gboolean is_old = FIELD (14, 4) == 12;
  const gint64 width = is_old ? FIELD (18, 2) : FIELD (18, 4),
               height
               = is_old ? FIELD (20, 2) : ABS ((gint64)(gint32)FIELD (22, 4));
  const gint64 row = (width * FIELD (is_old ? 24 : 28, 2) + 31) / 32 * 4;
  const gboolean has_runs
      = !is_old && (FIELD (30, 4) == 1 || FIELD (30, 4) == 2);
  return anneal_check_size (width, height, error)
         && check_length (file,
                          (double)FIELD (10, 4)
                              + (has_runs ? (double)FIELD (34, 4)
                                          : (double)row * (double)height),
                          error);
#undef FIELD
}

/* The binary PGM and PPM: a width, a height and a maximum, among comments. */
static gboolean
inspect_pnm (const AnnealFileView *file, GError **error)
{
  double numbers[3] = { 0 };
  gsize at = 2;
  for (int i = 0; i < 3; i++)
    {
      for (gboolean comment = FALSE;
           at < file->size && (comment || !g_ascii_isdigit (file->bytes[at]));
           at++)
        comment
            = file->bytes[at] == '#' || (comment && file->bytes[at] != '\n');
      for (; at < file->size && g_ascii_isdigit (file->bytes[at]); at++)
        numbers[i] = MIN (10 * numbers[i]
                              + g_ascii_digit_value ((char)file->bytes[at]),
                          G_MAXINT);
    }
  return anneal_check_size ((gint64)numbers[0], (gint64)numbers[1], error)
         && check_length (file,
                          (double)at + 1
                              + numbers[0] * numbers[1]
                                    * (file->bytes[1] == '6' ? 3 : 1)
                                    * (numbers[2] > 255 ? 2 : 1),
                          error);
}

gboolean
anneal_inspect (const char *path, AnnealFileFacts *facts, GError **error)
{
  static const struct
  {
    const char *signature;
    gboolean (*inspect) (const AnnealFileView *file, GError **error);
  } formats[] = {
    { "\xff\xd8\xff", anneal_inspect_jpeg },
    { "\x89PNG", inspect_png },
    { "II*", anneal_inspect_tiff },
    { "II+", anneal_inspect_tiff },
    { "MM", anneal_inspect_tiff },
    { "gimp xcf ", anneal_inspect_xcf },
    { "RIFF", inspect_webp },
    { "BM", inspect_bmp },
    { "P5", inspect_pnm },
    { "P6", inspect_pnm },
  };
  g_autoptr (GMappedFile) mapped = g_mapped_file_new (path, FALSE, error);
  if (!mapped)
    return FALSE;
  *facts = (AnnealFileFacts){ 0 };
  const AnnealFileView file
      = { (const guint8 *)g_mapped_file_get_contents (mapped),
          g_mapped_file_get_length (mapped), path, facts };
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (file.size >= strlen (formats[i].signature)
        && memcmp (file.bytes, formats[i].signature,
                   strlen (formats[i].signature))
               == 0)
      return formats[i].inspect (&file, error);
  return check_length (&file, 1, error);
}
