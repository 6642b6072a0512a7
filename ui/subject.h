/* The picture that a dialog previews, as its host offers it. */
#pragma once

#include "core/engine/source.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

typedef struct AnnealSubject AnnealSubject;

/* The sources are fetched from a worker thread; the rest is for the main one.
 */
struct AnnealSubject
{
  AnnealSource *picture;     /* With its selection. */
  GimpColorProfile *profile; /* Of its perceptual values; NULL for a mask. */
  GdkPixbuf *thumbnail;

  /* FALSE once it has been closed, resized, moved or converted. */
  gboolean (*is_current) (const AnnealSubject *subject);
  void (*close) (AnnealSubject *subject);
};

/* Opens the picture as it is now. */
typedef AnnealSubject *(*AnnealSubjectFunc) (gpointer data, GError **error);

#define ANNEAL_THUMBNAIL_WIDTH 160
#define ANNEAL_THUMBNAIL_HEIGHT 96
