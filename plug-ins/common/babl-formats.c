#include "plug-ins/common/babl-formats.h"

#include "core/transform/packing.h"

#include <string.h>

const Babl *
anneal_babl_working_format (const Babl *source)
{
  static const char *const models[]
      = { "RGB", "RGBA", "R'G'B'", "R'G'B'A", "R~G~B~", "R~G~B~A", "Y",
          "YA",  "Y'",   "Y'A",    "Y~",      "Y~A",    NULL };
  if (!source || babl_format_is_palette (source))
    return babl_format ("R'G'B'A float");
  const char *encoding = babl_format_get_encoding (source);
  g_autofree char *model = g_strndup (encoding, strcspn (encoding, " "));
  const gboolean known = g_strv_contains (models, model);
  if (known
      && (g_str_has_suffix (encoding, " u8")
          || g_str_has_suffix (encoding, " u16")))
    return source;
  g_autofree char *floats
      = g_strconcat (known ? model : "R'G'B'A", " float", NULL);
  return babl_format_with_space (
      floats,
      babl_space_is_cmyk (babl_format_get_space (source)) ? NULL : source);
}

AnnealFormat
anneal_babl_describe (const Babl *format)
{
  const char *encoding = babl_format_get_encoding (format);
  return (AnnealFormat){
    .type = g_str_has_suffix (encoding, " u8")    ? ANNEAL_U8
            : g_str_has_suffix (encoding, " u16") ? ANNEAL_U16
                                                  : ANNEAL_FLOAT,
    .colours = encoding[0] == 'Y' ? 1 : 3,
    .alpha = babl_format_has_alpha (format),
    .linear = !strpbrk (encoding, "'~"),
  };
}

void
anneal_babl_write_changes (const AnnealPixels *result, const Babl *stored,
                           guint8 *original)
{
  const Babl *working = anneal_babl_working_format (stored);
  const AnnealRect rect = result->rect;
  const gsize row_bytes
      = (gsize)rect.width * babl_format_get_bytes_per_pixel (stored);
  const gsize samples
      = (gsize)rect.width * anneal_format_channels (result->format),
      size = row_bytes / samples;
  g_autofree float *before = g_new (float, samples);
  g_autofree guint8 *converted = g_malloc (row_bytes);
  for (int y = 0; y < rect.height; y++)
    {
      guint8 *row = original + y * row_bytes;
      const float *after
          = (const float *)anneal_pixels_at (result, rect.x, rect.y + y);
      babl_process (babl_fish (stored, working), row, before, rect.width);
      anneal_pixels_round_trip ((guint8 *)before, rect.width, result->format);
      babl_process (babl_fish (working, stored), after, converted, rect.width);
      for (gsize i = 0; i < samples; i++)
        if (after[i] != before[i])
          memcpy (row + i * size, converted + i * size, size);
    }
}
