#include "plug-ins/files/other/inspect.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/engine/source.h"
#include "plug-ins/files/formats.h"
#include "plug-ins/files/metadata/tags.h"

#include <tiff.h>

static gboolean
check_length (GBytes *file, double length, GError **error)
{
  return length <= (double)g_bytes_get_size (file)
         || anneal_fail_cut_short (error);
}

static gboolean
inspect_webp (GBytes *file, GError **error)
{
  return check_length (
      file, 8.0 + (double)anneal_bytes_number (file, 4, 4, FALSE), error);
}

static gboolean
inspect_bmp (GBytes *file, GError **error)
{
#define FIELD(offset, size) \
  ((gint64)anneal_bytes_number (file, offset, size, FALSE))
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
inspect_pnm (GBytes *file, GError **error)
{
  double numbers[3] = { 0 };
  gsize at = 2;
  for (int i = 0; i < 3; i++)
    {
      for (gboolean comment = FALSE;
           at < g_bytes_get_size (file)
           && (comment || !g_ascii_isdigit (anneal_bytes_data (file)[at]));
           at++)
        comment = anneal_bytes_data (file)[at] == '#'
                  || (comment && anneal_bytes_data (file)[at] != '\n');
      for (; at < g_bytes_get_size (file)
             && g_ascii_isdigit (anneal_bytes_data (file)[at]);
           at++)
        numbers[i] = MIN (
            10 * numbers[i]
                + g_ascii_digit_value ((char)anneal_bytes_data (file)[at]),
            G_MAXINT);
    }
  return anneal_check_size ((gint64)numbers[0], (gint64)numbers[1], error)
         && check_length (
             file,
             (double)at + 1
                 + numbers[0] * numbers[1]
                       * (anneal_bytes_data (file)[1] == '6' ? 3 : 1)
                       * (numbers[2] > 255 ? 2 : 1),
             error);
}

/* Without a converter for raw files, GIMP takes one for a TIFF. */
static gboolean
inspect_raw (GBytes *file, GError **error)
{
  g_auto (AnnealTagFile) tags = { 0 };
  if (!anneal_tag_file_read (&tags, file, error))
    return FALSE;
  for (guint i = 0; i < tags.chain->len; i++)
    if (!(anneal_tags_number (tags.chain->pdata[i], TIFFTAG_SUBFILETYPE, 0, 0)
          & FILETYPE_REDUCEDIMAGE))
      return TRUE;
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("GIMP would open only its thumbnail"));
}

gboolean
anneal_inspect (GBytes *file, GError **error)
{
  switch (anneal_kind_of_content (file))
    {
    case ANNEAL_TIFF_FILE:
      return inspect_raw (file, error);
    case ANNEAL_WEBP_FILE:
      return inspect_webp (file, error);
    case ANNEAL_XCF_FILE:
      return anneal_inspect_xcf (file, error);
    case ANNEAL_BMP_FILE:
      return inspect_bmp (file, error);
    default:
      return anneal_bytes_match (file, 0, "P5", 2)
                     || anneal_bytes_match (file, 0, "P6", 2)
                 ? inspect_pnm (file, error)
                 : check_length (file, 1, error);
    }
}
