#include "plug-ins/files/pixels/conversion.h"

#include "core/base/memory.h"
#include "plug-ins/files/pixels/profile.h"

#define RUN 128
#define MOST_COLOURS 4

typedef struct
{
  AnnealRowSink sink;
  AnnealRowSink *next;
  gboolean through_rgb;
  cmsHTRANSFORM transform; /* To sRGB; or NULL. */
  AnnealBuffer rows;
} Conversion;

static cmsHTRANSFORM
new_transform (const AnnealLayout *layout, GBytes *profile)
{
  const AnnealColourModel model = layout->model;
  static const cmsUInt32Number types[] = { [ANNEAL_GREY] = TYPE_GRAY_FLT,
                                           [ANNEAL_RGB] = TYPE_RGB_FLT,
                                           [ANNEAL_CMYK] = TYPE_CMYK_FLT,
                                           [ANNEAL_LAB] = TYPE_Lab_FLT };
  cmsHPROFILE from = model == ANNEAL_LAB ? cmsCreateLab4Profile (NULL)
                                         : anneal_profile_open (profile);
  if (!from)
    return NULL;
  cmsHPROFILE to = cmsCreate_sRGBProfile ();
  anneal_profile_expect_lab (to, layout->white);
  cmsHTRANSFORM transform = cmsCreateTransform (
      from, types[model], to, TYPE_RGB_FLT, INTENT_RELATIVE_COLORIMETRIC,
      model == ANNEAL_CMYK ? cmsFLAGS_BLACKPOINTCOMPENSATION : 0);
  cmsCloseProfile (from);
  cmsCloseProfile (to);
  return transform;
}

static void
find_rgb (const Conversion *self, const float *values, int count, float *rgb)
{
  const AnnealLayout *from = &self->sink.layout;
  const int colours = anneal_layout_colours (from);
  /* Little CMS takes inks in per cent. */
  const float scale = from->model == ANNEAL_CMYK ? 100 : 1;
  float packed[RUN * MOST_COLOURS];
  for (int x = 0; x < count; x++, values += from->channels)
    {
      for (int c = 0; c < colours; c++)
        packed[x * colours + c] = values[c] * scale;
      for (int c = 0; c < 3; c++)
        rgb[3 * x + c] = from->model == ANNEAL_CMYK
                             ? (1 - values[c]) * (1 - values[3])
                             : values[c % colours];
    }
  if (self->transform)
    cmsDoTransform (self->transform, packed, rgb, count);
}

static void
convert_run (const Conversion *self, const guint8 *pixels, int count,
             guint8 *result)
{
  const AnnealLayout *from = &self->sink.layout, *to = &self->next->layout;
  const int colours = anneal_layout_colours (to);
  float values[RUN * ANNEAL_MAX_CHANNELS],
      converted[RUN * ANNEAL_MAX_CHANNELS], rgb[RUN * 3] = { 0 };
  anneal_layout_to_floats (from, pixels, count, values);
  if (self->through_rgb)
    find_rgb (self, values, count, rgb);
  for (int x = 0; x < count; x++)
    {
      const float *old = values + x * from->channels,
                  *colour = self->through_rgb ? rgb + 3 * x : old;
      float *made = converted + x * to->channels;
      const float alpha = from->alpha ? old[from->alpha] : 1;
      for (int c = 0; c < colours; c++)
        made[c] = colour[c];
      for (int c = colours; c < to->channels; c++)
        made[c] = c == to->alpha ? alpha : c < from->channels ? old[c] : 0;
      /* The weights of ITU-R BT.709. */
      if (self->through_rgb && colours == 1)
        made[0]
            = 0.2126F * colour[0] + 0.7152F * colour[1] + 0.0722F * colour[2];
      for (int c = 0; c < colours && from->alpha && !to->alpha; c++)
        {
          const float white = to->model == ANNEAL_CMYK  ? 0.0F
                              : to->model != ANNEAL_LAB ? 1.0F
                              : c == 0                  ? 100.0F
                                                        : 0.0F;
          made[c] = made[c] * alpha + white * (1 - alpha);
        }
    }
  anneal_layout_from_floats (to, converted, count, result);
}

/* The commonest conversion: a scan for a format of 8 bits. */
static gboolean
only_narrows (const Conversion *self)
{
  AnnealLayout narrow = self->sink.layout;
  narrow.bits = 8;
  return !self->through_rgb && self->sink.layout.bits == 16
         && narrow.numbers == ANNEAL_UNSIGNED
         && anneal_layout_same_pixels (&narrow, &self->next->layout);
}

static void
narrow_samples (const guint16 *from, gsize count, guint8 *to)
{
  for (gsize i = 0; i < count; i++)
    to[i] = (guint8)((from[i] + 128U) / 257);
}

static gboolean
write_rows (AnnealRowSink *sink, const guint8 *rows, int count, GError **error)
{
  Conversion *self = (Conversion *)sink;
  const gsize pixels = (gsize)count * sink->layout.width,
              from_size = anneal_layout_pixel_bytes (&sink->layout),
              to_size = anneal_layout_pixel_bytes (&self->next->layout);
  if (!anneal_buffer_reserve (&self->rows, pixels * to_size, error))
    return FALSE;
  if (only_narrows (self))
    narrow_samples ((const guint16 *)rows, pixels * to_size, self->rows.data);
  else
    for (gsize i = 0; i < pixels; i += RUN)
      convert_run (self, rows + i * from_size, (int)MIN (RUN, pixels - i),
                   self->rows.data + i * to_size);
  return self->next->write (self->next, self->rows.data, count, error);
}

static void
free_conversion (AnnealRowSink *sink)
{
  Conversion *self = (Conversion *)sink;
  g_clear_pointer (&self->transform, cmsDeleteTransform);
  anneal_buffer_clear (&self->rows);
  anneal_row_sink_free (self->next);
  g_free (self);
}

AnnealRowSink *
anneal_conversion_new (const AnnealLayout *layout, GBytes *profile,
                       gboolean to_srgb, AnnealRowSink *next)
{
  const gboolean through_rgb
      = layout->model != next->layout.model || (to_srgb && profile);
  if (!through_rgb && anneal_layout_same_pixels (layout, &next->layout))
    return next;
  Conversion *self = g_new (Conversion, 1);
  *self
      = (Conversion){ { *layout, write_rows, free_conversion },
                      next,
                      through_rgb,
                      .transform
                      = through_rgb ? new_transform (layout, profile) : NULL };
  return &self->sink;
}
