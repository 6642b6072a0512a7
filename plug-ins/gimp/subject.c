#include "plug-ins/gimp/subject.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/gimp/drawable.h"

#include <string.h>

typedef struct
{
  AnnealSubject subject;
  AnnealDrawable *picture;
} Subject;

static gboolean
is_current (const AnnealSubject *subject)
{
  const Subject *self = (const Subject *)subject;
  const gint32 id = self->picture->id;
  AnnealRect selected;
  int x, y;
  return anneal_drawable_check_unchanged (self->picture, NULL)
         && anneal_selected_part (id, &selected, NULL)
         && memcmp (&selected, &subject->picture->selected, sizeof selected)
                == 0
         && gimp_drawable_offsets (id, &x, &y)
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

AnnealSubject *
anneal_subject_open (gpointer drawable, GError **error)
{
  const gint32 id = GPOINTER_TO_INT (drawable);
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
    .thumbnail = gimp_drawable_get_thumbnail (id, ANNEAL_THUMBNAIL_WIDTH,
                                              ANNEAL_THUMBNAIL_HEIGHT,
                                              GIMP_PIXBUF_SMALL_CHECKS),
    .is_current = is_current,
    .close = close_subject,
  };
  return &self->subject;
}
