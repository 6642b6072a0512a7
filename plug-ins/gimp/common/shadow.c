#include "plug-ins/gimp/common/shadow.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/transform/packing.h"
#include "plug-ins/common/babl-formats.h"

typedef struct
{
  AnnealShadow *shadow;
  AnnealPixels pixels;
  AnnealBuffer memory;
  AnnealMainCall call;
} Strip;

struct AnnealShadow
{
  AnnealSink sink;
  const AnnealDrawable *original;
  GeglBuffer *buffer;
  Strip strips[2]; /* One is being filled while the other is sent. */
  int current;
  AnnealBuffer stored;
  GError *error;
};

static GeglRectangle
to_gegl (AnnealRect rect)
{
  return (GeglRectangle){ rect.x, rect.y, rect.width, rect.height };
}

static void
write_changed_samples (AnnealShadow *shadow, const AnnealPixels *pixels)
{
  const AnnealDrawable *original = shadow->original;
  const GeglRectangle rect = to_gegl (pixels->rect);
  const gsize row_bytes
      = (gsize)rect.width * babl_format_get_bytes_per_pixel (original->stored);
  if (!anneal_buffer_reserve (&shadow->stored, row_bytes * rect.height,
                              &shadow->error))
    return;
  gegl_buffer_get (original->buffer, &rect, 1, original->stored,
                   shadow->stored.data, (int)row_bytes, GEGL_ABYSS_NONE);
  anneal_babl_write_changes (pixels, original->stored, shadow->stored.data);
  gegl_buffer_set (shadow->buffer, &rect, 0, original->stored,
                   shadow->stored.data, (int)row_bytes);
}

static void
write_strip (gpointer data)
{
  const Strip *strip = data;
  AnnealShadow *shadow = strip->shadow;
  const AnnealDrawable *original = shadow->original;
  const GeglRectangle rect = to_gegl (strip->pixels.rect);
  if (shadow->error
      || !anneal_drawable_check_unchanged (original, &shadow->error))
    return;
  if (original->transfer != original->stored
      || !anneal_format_is_exact (original->source.format))
    write_changed_samples (shadow, &strip->pixels);
  else
    gegl_buffer_set (shadow->buffer, &rect, 0, original->stored,
                     strip->pixels.data, (int)strip->pixels.stride);
}

static const AnnealPixels *
open_strip (AnnealSink *sink, AnnealRect rect, GError **error)
{
  AnnealShadow *shadow = (AnnealShadow *)sink;
  shadow->current = !shadow->current;
  Strip *strip = &shadow->strips[shadow->current];
  anneal_main_call_wait (&strip->call);
  return anneal_pixels_reserve (&strip->pixels, &strip->memory, rect,
                                shadow->original->source.format, error)
             ? &strip->pixels
             : NULL;
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect rect G_GNUC_UNUSED,
              GError **error G_GNUC_UNUSED)
{
  AnnealShadow *shadow = (AnnealShadow *)sink;
  Strip *strip = &shadow->strips[shadow->current];
  anneal_main_call_send (&strip->call, write_strip, strip);
  return TRUE;
}

AnnealShadow *
anneal_shadow_open (const AnnealDrawable *original, AnnealItemId target)
{
  AnnealShadow *shadow = g_new0 (AnnealShadow, 1);
  shadow->sink
      = (AnnealSink){ open_strip, commit_strip, .takes_panels = TRUE };
  shadow->original = original;
  shadow->buffer = gimp_drawable_get_shadow_buffer (target);
  shadow->strips[0].shadow = shadow->strips[1].shadow = shadow;
  return shadow;
}

AnnealSink *
anneal_shadow_sink (AnnealShadow *shadow)
{
  return &shadow->sink;
}

gboolean
anneal_shadow_close (AnnealShadow *shadow, GError **error)
{
  const gboolean written = !shadow->error;
  if (!written)
    g_propagate_error (error, shadow->error);
  g_object_unref (shadow->buffer);
  anneal_buffer_clear (&shadow->strips[0].memory);
  anneal_buffer_clear (&shadow->strips[1].memory);
  anneal_buffer_clear (&shadow->stored);
  g_free (shadow);
  return written;
}

gboolean
anneal_shadow_merge (AnnealItemId target, AnnealRect part, gboolean undoable,
                     GError **error)
{
  if (!gimp_drawable_merge_shadow (target, undoable))
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("GIMP did not accept the result: %s"),
                        anneal_pdb_error ());
  gimp_drawable_update (target, part.x, part.y, part.width, part.height);
  return TRUE;
}
