#include "plug-ins/files/pixels/view.h"

#include "plug-ins/files/pixels/profile.h"

#include <math.h>
#include <string.h>

/* So many pixels are converted at once, on the stack. */
#define RUN 128

/* What a float's rounding may do to a value that no filter changed. */
#define ROUNDING 3e-7F

static void
prepare_lab (AnnealView *view)
{
  cmsHPROFILE lab = cmsCreateLab4Profile (NULL),
              wide = anneal_profile_new_wide ();
  anneal_profile_expect_lab (wide, view->layout.white);
  view->from_lab
      = cmsCreateTransform (lab, TYPE_Lab_FLT, wide, TYPE_RGB_FLT,
                            INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOCACHE);
  view->to_lab
      = cmsCreateTransform (wide, TYPE_RGB_FLT, lab, TYPE_Lab_FLT,
                            INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOCACHE);
  cmsCloseProfile (lab);
  cmsCloseProfile (wide);
}

void
anneal_view_init (AnnealView *view, const AnnealLayout *layout,
                  gboolean linear)
{
  const gboolean is_light
      = layout->model == ANNEAL_GREY || layout->model == ANNEAL_RGB;
  const gboolean is_integer = layout->numbers == ANNEAL_UNSIGNED
                              && (layout->bits == 8 || layout->bits == 16);
  *view = (AnnealView){ *layout,
                        .format
                        = { ANNEAL_FLOAT, layout->model == ANNEAL_GREY ? 1 : 3,
                            layout->alpha > 0, linear && is_light } };
  view->is_direct
      = is_light && !layout->inverted && !layout->premultiplied
        && layout->channels == anneal_format_channels (view->format)
        && (is_integer
            || (layout->numbers == ANNEAL_FLOATING && layout->bits == 32));
  if (view->is_direct && is_integer)
    view->format.type = layout->bits == 8 ? ANNEAL_U8 : ANNEAL_U16;
  if (layout->model == ANNEAL_LAB)
    prepare_lab (view);
}

void
anneal_view_clear (AnnealView *view)
{
  g_clear_pointer (&view->from_lab, cmsDeleteTransform);
  g_clear_pointer (&view->to_lab, cmsDeleteTransform);
}

static void
transform (cmsHTRANSFORM way, const float *from, int from_step, float *to,
           int to_step, int count)
{
  float packed[3 * RUN];
  for (int x = 0; x < count; x++)
    memcpy (packed + 3 * x, from + x * from_step, 3 * sizeof (float));
  cmsDoTransform (way, packed, packed, count);
  for (int x = 0; x < count; x++)
    memcpy (to + x * to_step, packed + 3 * x, 3 * sizeof (float));
}

/* Each ink lets a share of its light through: R = (1 - C) (1 - K). */
static void
show_run (const AnnealView *view, const float *values, int count, float *shown)
{
  const AnnealLayout *layout = &view->layout;
  const int step = anneal_format_channels (view->format);
  for (int x = 0; x < count; x++)
    {
      const float *pixel = values + x * layout->channels;
      for (int c = 0; c < view->format.colours; c++)
        shown[x * step + c] = layout->model == ANNEAL_CMYK
                                  ? (1 - pixel[c]) * (1 - pixel[3])
                                  : pixel[c];
      if (layout->alpha)
        shown[x * step + step - 1] = pixel[layout->alpha];
    }
  if (layout->model == ANNEAL_LAB)
    transform (view->from_lab, shown, step, shown, step, count);
}

void
anneal_view_show (const AnnealView *view, const guint8 *stored, int count,
                  float *shown)
{
  const gsize size = anneal_layout_pixel_bytes (&view->layout),
              step = anneal_format_channels (view->format);
  float values[RUN * ANNEAL_MAX_CHANNELS];
  for (int x = 0; x < count; x += RUN)
    {
      anneal_layout_to_floats (&view->layout, stored + x * size,
                               MIN (RUN, count - x), values);
      show_run (view, values, MIN (RUN, count - x), shown + x * step);
    }
}

static float
darkness (const float *rgb)
{
  return CLAMP (1 - fmaxf (rgb[0], fmaxf (rgb[1], rgb[2])), 0, 1);
}

/* Many mixtures of INKS give the colour AFTER.  Black keeps the share of the
 * darkness that it had BEFORE, so that black text gains no coloured ink, and a
 * picture printed without black gains none of that. */
static void
separate (const float *before, const float *after, float *inks)
{
  const float share = darkness (before) > ROUNDING
                          ? MIN (inks[3] / darkness (before), 1)
                          : 1;
  inks[3] = share * darkness (after);
  for (int c = 0; c < 3 && inks[3] < 1 - 1e-3F; c++)
    inks[c] = 1 - after[c] / (1 - inks[3]);
}

static void
merge_run (const AnnealView *view, const guint8 *stored, const float *filtered,
           int count, guint8 *result)
{
  const AnnealLayout *layout = &view->layout;
  const int step = anneal_format_channels (view->format),
            size = anneal_layout_pixel_bytes (layout),
            colour_size = anneal_layout_colours (layout)
                          * anneal_layout_sample_bytes (layout);
  float values[RUN * ANNEAL_MAX_CHANNELS],
      shown[RUN * (ANNEAL_MAX_COLOURS + 1)] = { 0 };
  anneal_layout_to_floats (layout, stored, count, values);
  show_run (view, values, count, shown);
  if (layout->model == ANNEAL_LAB)
    transform (view->to_lab, filtered, step, values, layout->channels, count);
  for (int x = 0; x < count && layout->model != ANNEAL_LAB; x++)
    if (layout->model == ANNEAL_CMYK)
      separate (shown + x * step, filtered + x * step,
                values + x * layout->channels);
    else
      memcpy (values + x * layout->channels, filtered + x * step,
              view->format.colours * sizeof (float));
  anneal_layout_from_floats (layout, values, count, result);

  for (int x = 0; x < count; x++)
    {
      gboolean changed = FALSE;
      for (int c = 0; c < view->format.colours; c++)
        changed
            |= fabsf (filtered[x * step + c] - shown[x * step + c]) > ROUNDING;
      const int first = changed ? colour_size : 0;
      memcpy (result + x * size + first, stored + x * size + first,
              size - first);
    }
}

void
anneal_view_merge (const AnnealView *view, const guint8 *stored,
                   const float *filtered, int count, guint8 *result)
{
  const gsize size = anneal_layout_pixel_bytes (&view->layout),
              step = anneal_format_channels (view->format);
  for (int x = 0; x < count; x += RUN)
    merge_run (view, stored + x * size, filtered + x * step,
               MIN (RUN, count - x), result + x * size);
}
