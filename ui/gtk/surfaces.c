#include "ui/gtk/surfaces.h"

#include "core/kernels/kernels.h"
#include "ui/model/views.h"

static const Babl *
byte_format (int colours)
{
  return babl_format (colours == 3 ? "R'G'B' u8" : "Y' u8");
}

GimpColorTransform *
anneal_surface_transform (GtkWidget *widget, const AnnealSubject *subject)
{
  GimpColorConfig *config
      = subject->profile ? gimp_get_color_configuration () : NULL;
  if (!config)
    return NULL;
  GimpColorTransform *transform = anneal_display_transform (
      widget, config, subject->profile,
      byte_format (subject->picture->format.colours), byte_format (3));
  g_object_unref (config);
  return transform;
}

static void
pack_row (const AnnealImage *image, int first, int count, int y, guint8 *bytes)
{
  const AnnealImage planes = anneal_image_channels (image, first, count);
  const AnnealImage row
      = anneal_image_crop (&planes, (AnnealRect){ 0, y, image->width, 1 });
  anneal_kernels ()->pack (
      &row, (AnnealFormat){ .type = ANNEAL_U8, .colours = count }, bytes, 0);
}

cairo_surface_t *
anneal_surface_picture (const AnnealFrame *frame,
                        GimpColorTransform *transform)
{
  const AnnealImage *image = &frame->image;
  const int colours = frame->format.colours, step = transform ? 3 : colours;
  const gboolean alpha = frame->format.alpha;
  cairo_surface_t *surface = cairo_image_surface_create (
      alpha ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24, image->width,
      image->height);
  g_autofree guint8 *bytes = g_malloc0_n (image->width, 3 + 3 + 1);
  guint8 *managed = bytes + 3 * image->width,
         *opacities = managed + 3 * image->width;
  for (int y = 0; y < cairo_image_surface_get_height (surface); y++)
    {
      pack_row (image, 0, colours, y, bytes);
      if (alpha)
        pack_row (image, colours, 1, y, opacities);
      if (transform)
        gimp_color_transform_process_pixels (transform, byte_format (colours),
                                             bytes, byte_format (3), managed,
                                             image->width);
      const guint8 *from = transform ? managed : bytes;
      guint8 *to = cairo_image_surface_get_data (surface)
                   + y * cairo_image_surface_get_stride (surface);
      for (int x = 0; x < image->width; x++, from += step, to += 4)
        if (alpha)
          GIMP_CAIRO_ARGB32_SET_PIXEL (to, from[0], from[step / 2],
                                       from[step - 1], opacities[x]);
        else
          GIMP_CAIRO_RGB24_SET_PIXEL (to, from[0], from[step / 2],
                                      from[step - 1]);
    }
  cairo_surface_mark_dirty (surface);
  return surface;
}

cairo_surface_t *
anneal_surface_tint (const AnnealFrame *mask)
{
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, mask->image.width, mask->image.height);
  for (int y = 0; y < cairo_image_surface_get_height (surface); y++)
    {
      guint8 *row = cairo_image_surface_get_data (surface)
                    + y * cairo_image_surface_get_stride (surface);
      for (int x = 0; x < mask->image.width; x++)
        if (anneal_mask_covers (mask, x, y))
          GIMP_CAIRO_ARGB32_SET_PIXEL (row + 4 * x, 255, 0, 255, 255);
    }
  cairo_surface_mark_dirty (surface);
  return surface;
}
