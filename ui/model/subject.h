/* The picture that a dialog previews, as its host offers it. */
#pragma once

#include "core/engine/source.h"

#define ANNEAL_THUMBNAIL_WIDTH 160
#define ANNEAL_THUMBNAIL_HEIGHT 96

typedef struct AnnealSubject AnnealSubject;

/* A worker thread fetches from the sources.  The rest is the main thread's. */
struct AnnealSubject
{
  AnnealSource *picture; /* With its selection. */

  /* Of the same size, to be shown in place of the recipe's result; or NULL. */
  AnnealSource *result;

  /* Only the widgets look into these two, and either may be NULL. */
  gpointer profile;   /* A GimpColorProfile, of its perceptual values. */
  gpointer thumbnail; /* A GdkPixbuf. */

  /* FALSE once it has been closed, resized, moved or converted.  Optional. */
  gboolean (*is_current) (const AnnealSubject *subject);
  void (*close) (AnnealSubject *subject);
};

/* Opens the picture as it is now. */
typedef AnnealSubject *(*AnnealSubjectFunc) (gpointer data, GError **error);
