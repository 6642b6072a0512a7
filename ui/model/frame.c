#include "ui/model/frame.h"

#include "core/kernels/kernels.h"
#include "core/transform/packing.h"

#include <string.h>

AnnealFrame *
anneal_frame_new (AnnealRect rect, int factor, AnnealFormat format,
                  GError **error)
{
  g_autoptr (AnnealFrame) frame = g_atomic_rc_box_new (AnnealFrame);
  *frame = (AnnealFrame){ .rect = rect, .factor = factor, .format = format };
  if (!anneal_image_reserve (&frame->image, &frame->memory,
                             anneal_divide_up (rect.width, factor),
                             anneal_divide_up (rect.height, factor),
                             anneal_format_channels (format), error))
    return NULL;
  return g_steal_pointer (&frame);
}

AnnealFrame *
anneal_frame_copy (const AnnealFrame *frame, GError **error)
{
  AnnealFrame *copy
      = anneal_frame_new (frame->rect, frame->factor, frame->format, error);
  if (copy)
    anneal_image_copy (&frame->image, &copy->image);
  return copy;
}

AnnealFrame *
anneal_frame_patch (const AnnealFrame *frame, const AnnealFrame *patch,
                    GError **error)
{
  AnnealFrame *copy = anneal_frame_copy (frame, error);
  if (!copy)
    return NULL;
  const AnnealRect within = anneal_rect_within (patch->rect, frame->rect);
  const AnnealImage place = anneal_image_crop (
      &copy->image,
      (AnnealRect){ within.x / frame->factor, within.y / frame->factor,
                    patch->image.width, patch->image.height });
  anneal_image_copy (&patch->image, &place);
  return copy;
}

gboolean
anneal_frames_match (const AnnealFrame *a, const AnnealFrame *b)
{
  return a && b && a->factor == b->factor
         && memcmp (&a->rect, &b->rect, sizeof a->rect) == 0;
}

AnnealFrame *
anneal_frame_ref (AnnealFrame *frame)
{
  return g_atomic_rc_box_acquire (frame);
}

static void
clear_frame (gpointer frame)
{
  anneal_buffer_clear (&((AnnealFrame *)frame)->memory);
}

void
anneal_frame_unref (AnnealFrame *frame)
{
  if (frame)
    g_atomic_rc_box_release_full (frame, clear_frame);
}

/* Converts rows to packed floats in linear light, and back. */
typedef struct
{
  AnnealBuffer memory;
  AnnealImage planes;
  AnnealFormat light;
} Converter;

static void
clear_converter (Converter *converter)
{
  anneal_buffer_clear (&converter->memory);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Converter, clear_converter)

static gboolean
start_converter (Converter *converter, int width, AnnealFormat format,
                 GError **error)
{
  converter->light
      = (AnnealFormat){ ANNEAL_FLOAT, format.colours, format.alpha, TRUE };
  return anneal_image_reserve (&converter->planes, &converter->memory, width,
                               1, anneal_format_channels (format), error);
}

static void
load_light (const Converter *converter, const AnnealPixels *pixels, int x,
            int y, float *light)
{
  anneal_pixels_unpack (pixels, x, y, &converter->planes);
  anneal_kernels ()->pack (&converter->planes, converter->light,
                           (guint8 *)light, 0);
}

/* SUMS has, for each pixel of the frame's row, its colours weighted by alpha
   and then the sum of those weights. */
static void
add_row (const AnnealFrame *frame, const float *light, float *sums)
{
  const int colours = frame->format.colours, channels = frame->image.channels;
  for (int x = 0; x < frame->rect.width;
       x += frame->factor, sums += colours + 1)
    for (int i = x; i < MIN (x + frame->factor, frame->rect.width);
         i++, light += channels)
      {
        const float weight = frame->format.alpha ? light[colours] : 1;
        for (int c = 0; c < colours; c++)
          sums[c] += weight * light[c];
        sums[colours] += weight;
      }
}

static void
take_means (const AnnealFrame *frame, const float *sums, int rows,
            float *light)
{
  const int colours = frame->format.colours;
  for (int x = 0; x < frame->rect.width;
       x += frame->factor, sums += colours + 1, light += frame->image.channels)
    {
      for (int c = 0; c < colours; c++)
        light[c] = sums[colours] > 0 ? sums[c] / sums[colours] : 0;
      if (frame->format.alpha)
        light[colours]
            = sums[colours]
              / (float)(rows * MIN (frame->factor, frame->rect.width - x));
    }
}

gboolean
anneal_frame_add (AnnealFrame *frame, const AnnealPixels *pixels,
                  AnnealRect strip, GError **error)
{
  if (frame->factor == 1)
    {
      const AnnealImage part = anneal_image_crop (
          &frame->image, anneal_rect_within (strip, frame->rect));
      anneal_pixels_unpack (pixels, strip.x, strip.y, &part);
      return TRUE;
    }
  g_auto (Converter) converter = { 0 };
  if (!start_converter (&converter, strip.width, frame->format, error))
    return FALSE;
  g_autofree float *light
      = g_new0 (float, (gsize)strip.width * frame->image.channels);
  for (int top = strip.y; top < anneal_rect_bottom (strip);
       top += frame->factor)
    {
      const int rows = MIN (frame->factor, anneal_rect_bottom (strip) - top);
      g_autofree float *sums = g_new0 (
          float, (gsize)frame->image.width *(frame->format.colours + 1));
      for (int y = top; y < top + rows; y++)
        {
          load_light (&converter, pixels, strip.x, y, light);
          add_row (frame, light, sums);
        }
      take_means (frame, sums, rows, light);
      const AnnealImage row = anneal_image_crop (
          &frame->image,
          (AnnealRect){ 0, (top - frame->rect.y) / frame->factor,
                        frame->image.width, 1 });
      anneal_kernels ()->unpack ((guint8 *)light, 0, converter.light, &row);
    }
  return TRUE;
}

gboolean
anneal_blend_selection (const AnnealPixels *result,
                        const AnnealPixels *original, const AnnealPixels *mask,
                        AnnealRect strip, GError **error)
{
  g_auto (Converter) converter = { 0 };
  if (!start_converter (&converter, strip.width, result->format, error))
    return FALSE;
  const int channels = converter.planes.channels;
  const gsize samples = (gsize)strip.width * channels,
              bytes = anneal_format_bytes (result->format);
  g_autofree float *before = g_new0 (float, samples),
                   *after = g_new0 (float, samples);
  g_autofree guint8 *mixed = g_malloc0 (strip.width * bytes);
  g_autofree float *shares = g_new (float, strip.width + ANNEAL_PAD);
  for (int y = strip.y; y < anneal_rect_bottom (strip); y++)
    {
      const AnnealRect covered = anneal_rect_intersect (
          (AnnealRect){ strip.x, y, strip.width, 1 }, mask->rect);
      memset (shares, 0, sizeof (float) * strip.width);
      if (!anneal_rect_is_empty (covered))
        {
          anneal_pixels_unpack (mask, covered.x, y,
                                &(AnnealImage){ shares + covered.x - strip.x,
                                                covered.width, 1, 1, 0, 0 });
          const int end = anneal_rect_right (covered) - strip.x;
          memset (shares + end, 0, sizeof (float) * (strip.width - end));
        }
      load_light (&converter, original, strip.x, y, before);
      load_light (&converter, result, strip.x, y, after);
      for (gsize i = 0; i < samples; i++)
        after[i] = before[i] + shares[i / channels] * (after[i] - before[i]);
      anneal_kernels ()->unpack ((guint8 *)after, 0, converter.light,
                                 &converter.planes);
      anneal_kernels ()->pack (&converter.planes, result->format, mixed, 0);
      for (int x = 0; x < strip.width; x++)
        if (shares[x] < 1)
          memcpy (anneal_pixels_at (result, strip.x + x, y),
                  shares[x] > 0 ? mixed + x * bytes
                                : anneal_pixels_at (original, strip.x + x, y),
                  bytes);
    }
  return TRUE;
}
