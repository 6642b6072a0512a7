#include "plug-ins/gimp/common/subject.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/gimp/common/drawable.h"

#include <string.h>

#define DARK_CHECK 0x666666
#define LIGHT_CHECK 0x999999

typedef struct
{
  AnnealSubject subject;
  AnnealDrawable *picture;
} Subject;

static gboolean
is_current (const AnnealSubject *subject)
{
  const Subject *self = (const Subject *)subject;
  const AnnealItemId id = self->picture->id;
  AnnealRect selected;
  int x, y;
  return anneal_drawable_check_unchanged (self->picture, NULL)
         && anneal_selected_part (id, &selected, NULL)
         && memcmp (&selected, &subject->picture->selected, sizeof selected)
                == 0
         && gimp_drawable_get_offsets (id, &x, &y)
         && x == subject->picture->offset_x && y == subject->picture->offset_y;
}

static void
close_subject (AnnealSubject *subject)
{
  Subject *self = (Subject *)subject;
  anneal_drawable_close (self->picture);
  g_clear_object (&subject->profile);
  g_clear_object (&subject->thumbnail);
  g_free (self);
}

/* Libgimp's own pixbuf is too dark for a linear layer, and GIMP 3.0 makes none
   for one of more than 8 bits. */
static GdkPixbuf *
new_thumbnail (const AnnealDrawable *picture)
{
  static const char *const models[2][2]
      = { { "R'G'B'", "RGB" }, { "Y'", "Y" } };
  int width = ANNEAL_THUMBNAIL_WIDTH, height = ANNEAL_THUMBNAIL_HEIGHT,
      pixel_bytes = 0;
  g_autoptr (GBytes) data
      = anneal_thumbnail_data (picture->id, &width, &height, &pixel_bytes);
  const AnnealFormat format = picture->source.format;
  const gboolean is_in_bytes = pixel_bytes == anneal_format_channels (format);
  if (!data
      || (!is_in_bytes
          && pixel_bytes != babl_format_get_bytes_per_pixel (picture->stored)))
    return NULL;
  g_autofree char *name = g_strdup_printf (
      "%s%s %s", models[format.colours == 1][format.linear],
      format.alpha ? "A" : "",
      is_in_bytes ? "u8"
                  : babl_get_name (babl_format_get_type (picture->stored, 0)));
  g_autoptr (GdkPixbuf) clear
      = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, width, height);
  babl_process (babl_fish (babl_format (name), babl_format ("R'G'B'A u8")),
                g_bytes_get_data (data, NULL), gdk_pixbuf_get_pixels (clear),
                (long)width * height);
  return gdk_pixbuf_composite_color_simple (
      clear, width, height, GDK_INTERP_NEAREST, 255, GIMP_CHECK_SIZE_SM,
      DARK_CHECK, LIGHT_CHECK);
}

AnnealSubject *
anneal_subject_open (gpointer drawable, GError **error)
{
  const AnnealItemId id = ANNEAL_POINTER_TO_ID (drawable);
  if (!anneal_drawable_check_present (id, error)
      || !anneal_drawable_check_writable (id, error))
    return NULL;
  AnnealDrawable *picture = anneal_drawable_open_selected (id, error);
  if (!picture)
    return NULL;

  Subject *self = g_new0 (Subject, 1);
  self->picture = picture;
  self->subject = (AnnealSubject){
    .picture = &self->picture->source,
    .profile = anneal_drawable_profile (self->picture),
    .thumbnail = new_thumbnail (picture),
    .is_current = is_current,
    .close = close_subject,
  };
  return &self->subject;
}
