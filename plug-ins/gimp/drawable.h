/* A GIMP drawable as a source of pixels for the core. */
#pragma once

#include "core/engine/source.h"
#include "plug-ins/gimp/main-thread.h"

#include <libgimp/gimp.h>

typedef struct AnnealDrawable AnnealDrawable;

typedef struct
{
  AnnealDrawable *drawable;
  AnnealPixels pixels;
  AnnealBuffer memory;
  AnnealMainCall call;
  GError *error;
} AnnealInputStrip;

/* Open and close it on the main thread; fetch from any other. */
struct AnnealDrawable
{
  AnnealSource source;
  gint32 id;
  const Babl *stored;   /* As GIMP keeps the pixels. */
  const Babl *transfer; /* The same, or floats for a type the core lacks. */
  GeglBuffer *buffer;
  AnnealInputStrip
      strips[2]; /* One is being filtered while the other is read. */
  int current;
  AnnealDrawable *selection;
};

/* Starts GEGL, set up for streaming.  Call it once before the others. */
void anneal_gegl_init (void);

/* Fails if it, or its image, has gone since the call began. */
gboolean anneal_drawable_check_present (gint32 id, GError **error);

/* Refuses a drawable that cannot be read as RGB or grey. */
gboolean anneal_drawable_check_readable (gint32 id, GError **error);

/* Also refuses one that GIMP would not let the result be merged into. */
gboolean anneal_drawable_check_writable (gint32 id, GError **error);

AnnealDrawable *anneal_drawable_open (gint32 id);

/* Also gives its source the selection. */
AnnealDrawable *anneal_drawable_open_selected (gint32 id, GError **error);

/* The part of a drawable that the selection touches; empty if it misses. */
gboolean anneal_selected_part (gint32 drawable, AnnealRect *part,
                               GError **error);

void anneal_drawable_close (AnnealDrawable *drawable);

/* Fails if it was removed, resized or converted since it was opened. */
gboolean anneal_drawable_check_unchanged (const AnnealDrawable *drawable,
                                          GError **error);

/* Takes the PROFILE of pixels in FORMAT, and gives that of the perceptual
   values that the core makes of them. */
GimpColorProfile *anneal_perceptual_profile (GimpColorProfile *profile,
                                             AnnealFormat format);

/* Of the perceptual values that the core sees; NULL for a mask or channel. */
GimpColorProfile *anneal_drawable_profile (const AnnealDrawable *drawable);

/* The IDs of IMAGE's layers from the top down, with groups replaced by what
   they hold. */
GArray *anneal_image_layers (gint32 image, gboolean visible_only);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealDrawable, anneal_drawable_close)
